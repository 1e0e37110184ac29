#include "grover/prove/parity-equations.h"
#include "grover/prove/parity.h"

/* Says that the parity has the values of the table. */
typedef struct {
    QissParity *parity;
    guint64 *table;
} Equation;

static void free_equation(gpointer data)
{
    Equation *equation = data;
    g_array_unref(equation->parity);
    g_free(equation->table);
    g_free(equation);
}

void qiss_equations_init(QissParityEquations *equations, const QissXag *xag, QissSignal marked,
                         gint64 cases)
{
    qiss_truth_init(&equations->truth, xag, marked);
    qiss_truth_begin_stage(&equations->truth, cases);
    equations->by_last_node = g_hash_table_new_full(NULL, NULL, NULL, free_equation);
    equations->impossible = qiss_truth_new_table(&equations->truth);
}

void qiss_equations_clear(QissParityEquations *equations)
{
    qiss_truth_clear(&equations->truth);
    g_hash_table_unref(equations->by_last_node);
    g_free(equations->impossible);
}

static void xor_into(const QissTruthTables *truth, guint64 *table, const guint64 *other)
{
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++)
        table[chunk] ^= other[chunk];
}

/* Eliminates the last node of @parity, or returns FALSE if it cannot. The values of whatever is
 * XORed into the parity are XORed into @table too. So (parity XOR table) stays the same function of
 * the schedule. */
static gboolean eliminate_last_node(const QissParityEquations *equations, QissParity *parity,
                                    guint64 *table)
{
    const QissTruthTables *truth = &equations->truth;
    guint last = qiss_parity_last(parity);
    if (last == 0)
        return FALSE;
    const Equation *known = g_hash_table_lookup(equations->by_last_node, GUINT_TO_POINTER(last));
    if (known) {
        qiss_parity_merge(parity, known->parity);
        xor_into(truth, table, known->table);
        return TRUE;
    }
    if (qiss_parity_expand_last(truth->xag, parity))
        return TRUE;
    if (!truth->tables[last])
        return FALSE;
    qiss_parity_drop_last(parity);
    xor_into(truth, table, truth->tables[last]);
    return TRUE;
}

/* Reduces the pair of @signal and @table as far as it goes, and takes the table over. The parity of
 * the result has no constant. Its XOR with the result's table is that of the pair that was
 * given. */
static Equation *reduce(const QissParityEquations *equations, QissSignal signal, guint64 *table)
{
    const QissTruthTables *truth = &equations->truth;
    QissParity *parity = qiss_parity_new(truth->xag, signal);
    while (eliminate_last_node(equations, parity, table))
        continue;
    if (QISS_CONSTANT_TERM(parity) != 0) {
        QISS_CONSTANT_TERM(parity) = 0;
        xor_into(truth, table, truth->constants[1]);
    }
    Equation *equation = g_new(Equation, 1);
    *equation = (Equation){parity, table};
    return equation;
}

guint qiss_equations_add(QissParityEquations *equations, QissSignal signal, guint64 *table)
{
    Equation *equation = reduce(equations, signal, table);
    guint last = qiss_parity_last(equation->parity);
    if (last != 0) {
        g_hash_table_insert(equations->by_last_node, GUINT_TO_POINTER(last), equation);
        return last;
    }
    /* The equation now says that its table is zero. No schedule is in a case where it is not. */
    for (gint64 chunk = 0; chunk < equations->truth.table_length; chunk++)
        equations->impossible[chunk] |= equation->table[chunk];
    free_equation(equation);
    return 0;
}

void qiss_equations_evaluate(QissParityEquations *equations, guint node)
{
    QissTruthTables *truth = &equations->truth;
    QissSignal signal = qiss_xag_signal(truth->xag, node);
    qiss_truth_evaluate(truth, node);
    if (!truth->tables[node]) {
        /* Starting from a table of zeros, the node is the XOR of the parity and the table that come
         * out. If that parity is empty, the table is the node's own. */
        Equation *equation = reduce(equations, signal, qiss_truth_new_table(truth));
        if (qiss_parity_last(equation->parity) == 0)
            qiss_truth_set_table(truth, node, g_steal_pointer(&equation->table));
        free_equation(equation);
    } else if (g_hash_table_contains(equations->by_last_node, GUINT_TO_POINTER(node))) {
        /* The node is known both from its operands and as the last node of an equation. The two
         * together give an equation about older nodes, or show that some cases are impossible. */
        gsize bytes = truth->table_length * sizeof(guint64);
        qiss_equations_add(equations, signal, g_memdup2(truth->tables[node], bytes));
    }
}
