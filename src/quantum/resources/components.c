#include "quantum/resources/components.h"

/* One row may stand for calls of several blocks, such as one gate with different angles. */
typedef struct {
    const QissBlock *block;
    gint64 times;
    gboolean inverted;
} Use;

/* How often each unlabelled block runs within one labelled call. Following every path instead
 * would take as long as the circuit is. */
typedef struct {
    QissCounter *counter;
    GPtrArray *order;       /* the unlabelled blocks, callees first */
    GPtrArray *first_calls; /* for each row, its first call */
    GPtrArray *uses;        /* for each row, its Uses if it opens, or else NULL */
    GHashTable *row_of;     /* from a label to its row's number + 1 */
    gboolean *seen;
    gint64 (*runs)[2]; /* by block: forwards, inverted */
} RowFinder;

static void discover(RowFinder *finder, const QissBlock *block)
{
    if (finder->seen[block->id])
        return;
    finder->seen[block->id] = TRUE;
    for (guint i = 0; i < block->n_ops; i++) {
        QissCall *call = block->ops[i].call;
        if (!call || block->ops[i].repeat.value == 0)
            continue;
        if (!call->label) {
            discover(finder, call->callee);
        } else if (!g_hash_table_contains(finder->row_of, call->label)) {
            g_ptr_array_add(finder->first_calls, call);
            g_ptr_array_add(finder->uses, call->lists_parts && call->callee->has_calls
                                              ? g_array_new(FALSE, FALSE, sizeof(Use))
                                              : NULL);
            g_hash_table_insert(finder->row_of, (gpointer)call->label,
                                GUINT_TO_POINTER(finder->first_calls->len));
        }
    }
    g_ptr_array_add(finder->order, (gpointer)block);
}

static void propagate_runs(RowFinder *finder, const QissBlock *block, int inverted,
                           QissComponent *rows)
{
    gint64 runs = finder->runs[block->id][inverted];
    for (guint i = 0; runs > 0 && i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        gint64 times = runs * block->ops[i].repeat.value;
        if (!call || times == 0)
            continue;
        gboolean backwards = inverted != call->inverted;
        if (!call->label) {
            finder->runs[call->callee->id][backwards] += times;
            continue;
        }
        guint number = GPOINTER_TO_UINT(g_hash_table_lookup(finder->row_of, call->label)) - 1;
        QissComponent *row = &rows[number];
        if (finder->uses->pdata[number])
            g_array_append_vals(finder->uses->pdata[number], &(Use){call->callee, times, backwards},
                                1);
        row->calls += times;
        qiss_gate_counts_add(&row->counts, qiss_counter_block(finder->counter, call->callee), times,
                             backwards);
    }
}

/* Gates that stand beside the calls get a row too, so that the parts add up to the whole. */
static void list_rest(QissDag *dag, const QissComponent *whole, const QissComponent *rows,
                      guint count, GArray *list)
{
    QissComponent rest = *whole;
    rest.name = whole->name ? qiss_dag_printf(dag, "Rest of %s", whole->name)
                : count     ? "Other gates"
                            : "Gates";
    rest.depth++;
    for (guint i = 0; i < count; i++)
        qiss_gate_counts_add(&rest.counts, &rows[i].counts, -1, FALSE);
    if (qiss_gate_counts_total(&rest.counts) > 0 && (count > 0 || rest.depth == 0))
        g_array_append_val(list, rest);
}

static void list_parts(QissCounter *counter, const QissComponent *whole, const Use *uses,
                       guint n_uses, GArray *list)
{
    guint size = qiss_dag_n_blocks(uses->block->dag);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    g_autoptr(GPtrArray) first_calls = g_ptr_array_new();
    g_autoptr(GPtrArray) inner = g_ptr_array_new();
    g_autoptr(GHashTable) row_of = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree gboolean *seen = g_new0(gboolean, size);
    g_autofree gpointer runs = g_new0(gint64, 2 * (gsize)size);
    RowFinder finder = {counter, order, first_calls, inner, row_of, seen, runs};
    for (const Use *use = uses; use < uses + n_uses; use++) {
        discover(&finder, use->block);
        finder.runs[use->block->id][use->inverted] += use->times;
    }

    g_autofree QissComponent *rows = g_new0(QissComponent, first_calls->len + 1);
    for (guint i = order->len; i > 0; i--) {
        propagate_runs(&finder, order->pdata[i - 1], FALSE, rows);
        propagate_runs(&finder, order->pdata[i - 1], TRUE, rows);
    }
    for (guint i = 0; i < first_calls->len; i++) {
        const QissCall *first = first_calls->pdata[i];
        g_autoptr(GArray) parts = inner->pdata[i];
        rows[i].name = first->label;
        rows[i].depth = whole->depth + 1;
        rows[i].repeated = TRUE;
        rows[i].is_uncompute = first->is_uncompute;
        rows[i].is_from_file = whole->is_from_file;
        g_array_append_val(list, rows[i]);
        if (parts)
            list_parts(counter, &rows[i], (const Use *)parts->data, parts->len, list);
    }
    if (whole->is_from_file)
        list_rest(uses->block->dag, whole, rows, first_calls->len, list);
}

static void list_root(QissCounter *counter, const char *name, const QissBlock *root, GArray *list)
{
    QissComponent row = {.name = name, .calls = 1, .counts = *qiss_counter_block(counter, root)};
    g_array_append_val(list, row);
}

GArray *qiss_components_list(QissCounter *counter, const QissProgram *program,
                             QissAccounting accounting, gboolean has_rotations)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(QissComponent));
    QissBlock *const *roots = program->roots;
    const QissBlock *rotation =
        roots[accounting == QISS_AS_TABLED ? QISS_ROOT_TABLE : QISS_ROOT_ROTATION];
    QissComponent whole = {.depth = -1,
                           .repeated = TRUE,
                           .is_from_file = program->file != NULL,
                           .calls = 1,
                           .counts = *qiss_counter_block(counter, rotation)};
    if (accounting == QISS_AS_EXECUTED && !program->file)
        list_root(counter, "Preparation", roots[QISS_ROOT_PREPARE], list);
    if (has_rotations)
        list_parts(counter, &whole, &(Use){rotation, 1, FALSE}, 1, list);
    list_root(counter, "Measurement", roots[QISS_ROOT_MEASURE], list);
    return list;
}

static int table_position(const QissBlock *block)
{
    static const char *const order[] = {"Output init.",  "Superposition for shops",
                                        "Superposition", "CU(X)",
                                        "U(X)",          "S(X)",
                                        "QFT",           "IQFT",
                                        "MAX(0,B)"};
    for (gsize i = 0; i < G_N_ELEMENTS(order); i++)
        if (g_str_has_prefix(block->operator_name, order[i]))
            return (int)i;
    return (int)G_N_ELEMENTS(order) + g_str_equal(block->operator_name, "Diffuser");
}

static int compare_operators(gconstpointer left, gconstpointer right)
{
    const QissBlock *a = *(const QissBlock *const *)left;
    const QissBlock *b = *(const QissBlock *const *)right;
    int by_name = table_position(a) != table_position(b)
                      ? table_position(a) - table_position(b)
                      : g_strcmp0(a->operator_name, b->operator_name);
    return by_name ? by_name : (a->arguments > b->arguments) - (a->arguments < b->arguments);
}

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
        GString *key = g_string_new(block->operator_name);
        g_string_append_printf(key, " %" G_GINT64_FORMAT, block->arguments);
        for (int gate = 0; gate < QISS_N_GATES; gate++)
            g_string_append_printf(key, " %" G_GINT64_FORMAT,
                                   qiss_counter_block(counter, block)->of[gate]);
        if (g_hash_table_add(seen, g_string_free(key, FALSE)))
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
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(QissOperator));
    for (guint i = 0; i < whole->len; i++) {
        const QissBlock *block = whole->pdata[i];
        for (int form = 0; form <= (decomposed->pdata[i] != block); form++) {
            QissOperator row = {block->operator_name, form,
                                block->arguments - block->idle_arguments,
                                *qiss_counter_block(counter, form ? decomposed->pdata[i] : block)};
            g_array_append_val(list, row);
        }
    }
    return list;
}
