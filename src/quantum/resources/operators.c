#include "quantum/resources/operators.h"

/* Returns where the operator @block goes in the table. Those that are named here come first, by the
 * start of their names. All others follow, and the diffuser comes last. */
static int table_position(const QissBlock *block)
{
    static const char *const first[] = {
        "Output init.",  "Superposition for shops",
        "Superposition", "CU(X)",
        "U(X)",          "S(X)",
        "QFT",           "IQFT",
        "MAX(0,B)",
    };
    const int n_first = G_N_ELEMENTS(first);
    for (int i = 0; i < n_first; i++)
        if (g_str_has_prefix(block->operator_name, first[i]))
            return i;
    return g_str_equal(block->operator_name, "Diffuser") ? n_first + 1 : n_first;
}

/* Orders operators by their position in the table, then by name, and then by size. */
static int compare_operators(gconstpointer left, gconstpointer right)
{
    const QissBlock *a = *(const QissBlock *const *)left;
    const QissBlock *b = *(const QissBlock *const *)right;
    int by_position = table_position(a) - table_position(b);
    if (by_position != 0)
        return by_position;
    int by_name = g_strcmp0(a->operator_name, b->operator_name);
    if (by_name != 0)
        return by_name;
    return (a->arguments > b->arguments) - (a->arguments < b->arguments);
}

/* Returns a text that two operators have in common just if they share a row. */
static char *row_key(QissCounter *counter, const QissBlock *block)
{
    const QissGateCounts *counts = qiss_counter_block(counter, block);
    GString *key = g_string_new(block->operator_name);
    g_string_append_printf(key, " %" G_GINT64_FORMAT, block->arguments);
    for (int gate = 0; gate < QISS_N_GATES; gate++)
        g_string_append_printf(key, " %" G_GINT64_FORMAT, counts->of[gate]);
    return g_string_free(key, FALSE);
}

/* Returns one block for each row, in the order of the table. It starts from the root of the paper's
 * accounting, which reaches the operators of the preparation too. */
static GPtrArray *distinct_operators(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&program->roots[QISS_ROOT_TABLE], 1);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *operators = g_ptr_array_new();
    for (guint i = 0; i < blocks->len; i++) {
        QissBlock *block = blocks->pdata[i];
        if (!block->operator_name)
            continue;
        gboolean is_new = g_hash_table_add(seen, row_key(counter, block));
        if (is_new)
            g_ptr_array_add(operators, block);
    }
    g_ptr_array_sort(operators, compare_operators);
    return operators;
}

GArray *qiss_operators_list(const QissProgram *program)
{
    g_autoptr(GPtrArray) whole = distinct_operators(program);
    g_autoptr(GPtrArray) decomposed = g_ptr_array_copy(whole, NULL, NULL);
    qiss_rewrite((QissBlock **)decomposed->pdata, (int)decomposed->len, QISS_RULES_DECOMPOSE);
    /* The counter is made after the rewriting, so that it knows the new blocks. */
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(QissOperator));
    for (guint i = 0; i < whole->len; i++) {
        const QissBlock *block = whole->pdata[i];
        QissOperator row = {.name = block->operator_name,
                            .qubits = block->arguments - block->idle_arguments,
                            .counts = *qiss_counter_block(counter, block)};
        g_array_append_val(list, row);
        /* Rewriting returns the same block if it changes nothing. */
        if (decomposed->pdata[i] != block) {
            row.decomposed = TRUE;
            row.counts = *qiss_counter_block(counter, decomposed->pdata[i]);
            g_array_append_val(list, row);
        }
    }
    return list;
}
