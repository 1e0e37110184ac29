#include "quantum/resources/components.h"

/* A block that runs so many @times, in one direction, as part of a row. One row may have several of
 * these, such as adders of different constants. */
typedef struct {
    const QissBlock *block;
    gint64 times;
    gboolean inverted;
} Use;

/* One row that is being found. */
typedef struct {
    QissComponent component;
    GArray *uses; /* Its Uses if it lists its own parts, or else NULL. */
} Row;

/* How often a block runs in each direction. */
typedef struct {
    gint64 forwards;
    gint64 backwards;
} Runs;

/* Finds the rows directly below one row, or below the whole Grover rotation.
 *
 * That needs the number of times that each labelled call runs. Following every path to it would
 * take as long as the circuit is. So this counts paths by dynamic programming instead: it visits
 * the unlabelled blocks in topological order, and each passes its number of runs to its callees. */
typedef struct {
    QissCounter *counter;
    GPtrArray *order;   /* The blocks that are reached without passing a label, callees first. */
    GArray *rows;       /* The Rows, in the order in which their labels first occur. */
    GHashTable *row_of; /* Maps a label to the index of its row. */
    gboolean *seen;     /* These two are indexed by the block's id. */
    Runs *runs;
} RowFinder;

static void add_row(RowFinder *finder, const QissCall *call)
{
    Row row = {.component = {.name = call->label, .is_uncompute = call->is_uncompute}};
    if (call->lists_parts && call->callee->has_calls)
        row.uses = g_array_new(FALSE, FALSE, sizeof(Use));
    g_hash_table_insert(finder->row_of, (gpointer)call->label, GUINT_TO_POINTER(finder->rows->len));
    g_array_append_val(finder->rows, row);
}

/* Searches depth first from @block. It stops at labelled calls, and makes a row for each label. */
static void discover(RowFinder *finder, const QissBlock *block)
{
    if (finder->seen[block->id])
        return;
    finder->seen[block->id] = TRUE;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        if (!call || block->ops[i].repeat.value == 0)
            continue;
        if (!call->label)
            discover(finder, call->callee);
        else if (!g_hash_table_contains(finder->row_of, call->label))
            add_row(finder, call);
    }
    g_ptr_array_add(finder->order, (gpointer)block);
}

static void add_runs(RowFinder *finder, Use use)
{
    Runs *runs = &finder->runs[use.block->id];
    if (use.inverted)
        runs->backwards += use.times;
    else
        runs->forwards += use.times;
}

static void add_to_row(RowFinder *finder, const char *label, Use use)
{
    guint index = GPOINTER_TO_UINT(g_hash_table_lookup(finder->row_of, label));
    Row *row = &g_array_index(finder->rows, Row, index);
    if (row->uses)
        g_array_append_val(row->uses, use);
    row->component.calls += use.times;
    qiss_gate_counts_add(&row->component.counts, qiss_counter_block(finder->counter, use.block),
                         use.times, use.inverted);
}

/* Passes the @runs of @block in one direction on to its calls: to the row of a labelled one, and to
 * the callee of any other. */
static void propagate_runs(RowFinder *finder, const QissBlock *block, gint64 runs,
                           gboolean inverted)
{
    if (runs <= 0)
        return;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (!op->call || op->repeat.value == 0)
            continue;
        Use use = {.block = op->call->callee,
                   .times = runs * op->repeat.value,
                   .inverted = inverted != op->call->inverted};
        if (op->call->label)
            add_to_row(finder, op->call->label, use);
        else
            add_runs(finder, use);
    }
}

/* Returns the Rows of the labelled calls within @uses, with their calls and gates counted. */
static GArray *find_rows(QissCounter *counter, const Use *uses, guint n_uses)
{
    guint n_blocks = qiss_dag_n_blocks(uses[0].block->dag);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    g_autoptr(GHashTable) row_of = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree gboolean *seen = g_new0(gboolean, n_blocks);
    g_autofree Runs *runs = g_new0(Runs, n_blocks);
    RowFinder finder = {.counter = counter,
                        .order = order,
                        .rows = g_array_new(FALSE, FALSE, sizeof(Row)),
                        .row_of = row_of,
                        .seen = seen,
                        .runs = runs};
    for (guint i = 0; i < n_uses; i++) {
        discover(&finder, uses[i].block);
        add_runs(&finder, uses[i]);
    }
    /* Callers come first here, so a block's runs are complete before it passes them on. */
    for (guint i = order->len; i > 0; i--) {
        const QissBlock *block = order->pdata[i - 1];
        propagate_runs(&finder, block, runs[block->id].forwards, FALSE);
        propagate_runs(&finder, block, runs[block->id].backwards, TRUE);
    }
    return finder.rows;
}

/* In a user's circuit, gates may stand beside the labelled calls. Those get a row too, so that the
 * @rows add up to the @whole. A named whole without any parts needs none. */
static void list_rest(QissDag *dag, const QissComponent *whole, const GArray *rows, GArray *list)
{
    QissComponent rest = *whole;
    rest.depth++;
    if (whole->name)
        rest.name = qiss_dag_printf(dag, "Rest of %s", whole->name);
    else
        rest.name = rows->len > 0 ? "Other gates" : "Gates";
    for (guint i = 0; i < rows->len; i++)
        qiss_gate_counts_add(&rest.counts, &g_array_index(rows, Row, i).component.counts, -1,
                             FALSE);
    if (qiss_gate_counts_total(&rest.counts) > 0 && (rows->len > 0 || rest.depth == 0))
        g_array_append_val(list, rest);
}

/* Appends to @list the rows below @whole, which consists of @uses. Each is followed by its own. */
static void list_parts(QissCounter *counter, const QissComponent *whole, const Use *uses,
                       guint n_uses, GArray *list)
{
    g_assert(n_uses > 0);
    g_autoptr(GArray) rows = find_rows(counter, uses, n_uses);
    for (guint i = 0; i < rows->len; i++) {
        Row *row = &g_array_index(rows, Row, i);
        QissComponent *part = &row->component;
        part->depth = whole->depth + 1;
        part->repeated = TRUE;
        part->is_from_file = whole->is_from_file;
        g_array_append_vals(list, part, 1);
        if (row->uses) {
            list_parts(counter, part, (const Use *)row->uses->data, row->uses->len, list);
            g_array_unref(row->uses);
        }
    }
    if (whole->is_from_file)
        list_rest(uses[0].block->dag, whole, rows, list);
}

/* Appends one row for a @root that runs once in a search. */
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
    /* The Grover rotation is the root of the tree. It has no name, and is not listed itself. */
    QissComponent whole = {.depth = -1,
                           .repeated = TRUE,
                           .is_from_file = program->file != NULL,
                           .calls = 1,
                           .counts = *qiss_counter_block(counter, rotation)};
    if (accounting == QISS_AS_EXECUTED && !program->file)
        list_root(counter, "Preparation", roots[QISS_ROOT_PREPARE], list);
    if (has_rotations)
        list_parts(counter, &whole, &(Use){.block = rotation, .times = 1}, 1, list);
    list_root(counter, "Measurement", roots[QISS_ROOT_MEASURE], list);
    return list;
}
