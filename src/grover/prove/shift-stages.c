#include "grover/prove/shift-stages.h"
#include "base/memory.h"

typedef struct {
    QissStages *stages;
    GPtrArray *nodes_by_shift; /* By shift, a GArray of its nodes in ascending order. */
    guint *last_use;           /* By node, the last shift of a node that is built from it. */
    guint8 *is_in_claim;       /* By node, whether it is a digit or an operand of a claim. */
    /* The set of the local tables. Shifts are alike, so many nodes share each of them. */
    GHashTable *distinct_tables;
} ShiftStages;

static void note_use(ShiftStages *run, QissSignal signal, guint shift)
{
    guint node = qiss_signal_node(signal);
    run->last_use[node] = MAX(run->last_use[node], shift);
}

/* Fills in nodes_by_shift and last_use. */
static void index_nodes(ShiftStages *run)
{
    const QissXag *xag = run->stages->xag;
    while (run->nodes_by_shift->len < run->stages->machine->problem->shifts)
        g_ptr_array_add(run->nodes_by_shift, g_array_new(FALSE, FALSE, sizeof(guint)));
    for (guint number = 0; number < xag->nodes->len; number++) {
        const QissNode *node = qiss_xag_node(xag, number);
        g_array_append_val(run->nodes_by_shift->pdata[node->shift], number);
        if (node->kind == QISS_NODE_READOUT) {
            for (guint i = 0; i < node->angle->len; i++)
                note_use(run, QISS_TERM(node->angle, i).signal, node->shift);
        } else {
            note_use(run, node->operands[0], node->shift);
            note_use(run, node->operands[1], node->shift);
        }
    }
}

static void find_nodes_in_claims(ShiftStages *run)
{
    /* word-sums.c writes a constant as a weight on QISS_SIGNAL_TRUE, which is node 0 negated. */
    run->is_in_claim[0] = TRUE;
    for (int index = 0; index < (int)run->stages->claims->len; index++) {
        const QissClaim *claim = qiss_claim_at(run->stages->claims, index);
        for (guint i = 0; i < claim->digits->len; i++)
            run->is_in_claim[qiss_signal_node(QISS_DIGIT(claim, i))] = TRUE;
        for (guint i = 0; i < claim->operands->len; i++)
            run->is_in_claim[qiss_signal_node(QISS_OPERAND(claim, i).signal)] = TRUE;
    }
}

static void save_local_table(ShiftStages *run, guint node)
{
    const QissTruthTables *truth = run->stages->truth;
    g_autoptr(GBytes) table =
        g_bytes_new(truth->tables[node], truth->table_length * sizeof(guint64));
    GBytes *shared = g_hash_table_lookup(run->distinct_tables, table);
    if (!shared) {
        shared = g_steal_pointer(&table);
        g_hash_table_add(run->distinct_tables, shared);
    }
    g_hash_table_insert(run->stages->local_tables, GUINT_TO_POINTER(node), g_bytes_ref(shared));
}

/* The low bits of a step's number are the shift's qubits, so an input's value in a step is one
 * bit of that number. */
static guint64 *input_table(const QissStages *stages, guint node)
{
    guint64 *table = qiss_truth_new_table(stages->truth);
    guint bit = (node - 1) % stages->machine->code_bits;
    for (guint step = 0; step < stages->machine->n_steps; step++)
        qiss_case_set(table, step, ((step >> bit) & 1) != 0);
    return table;
}

/* Gives a table to each of the shift's @nodes that the step determines. A node that depends on more
 * of the past than the state, as a running total does, gets none. */
static void evaluate_nodes(ShiftStages *run, const GArray *nodes)
{
    QissTruthTables *truth = run->stages->truth;
    for (guint i = 0; i < nodes->len; i++) {
        guint node = g_array_index(nodes, guint, i);
        if (qiss_xag_node(truth->xag, node)->kind == QISS_NODE_INPUT)
            qiss_truth_set_table(truth, node, input_table(run->stages, node));
        else
            qiss_truth_evaluate(truth, node);
        if (truth->tables[node] && run->is_in_claim[node])
            save_local_table(run, node);
    }
}

/* Turns a node's @table in @shift into its table in the next shift, or returns NULL. If all legal
 * steps into a state agree on the node's value, then that state determines the value, however the
 * schedule got there. The next shift's step includes that state. */
static guint64 *table_by_next_state(const QissStages *stages, gint64 shift, const guint64 *table)
{
    enum {
        SEEN_ZERO = 1,
        SEEN_ONE = 2,
    };
    const QissMachine *machine = stages->machine;
    g_autofree guint8 *seen = g_new0(guint8, machine->n_states);
    QISS_FOR_LEGAL_STEPS (machine, shift) {
        int state = qiss_machine_next(machine, *step);
        seen[state] |= qiss_case_in(table, *step) ? SEEN_ONE : SEEN_ZERO;
        if (seen[state] == (SEEN_ZERO | SEEN_ONE))
            return NULL;
    }
    guint64 *next = qiss_truth_new_table(stages->truth);
    for (guint step = 0; step < machine->n_steps; step++)
        qiss_case_set(next, step, seen[qiss_machine_state(machine, step)] == SEEN_ONE);
    return next;
}

/* Ends the stage of @shift, and carries over the nodes that a later shift uses and that the next
 * state determines. Forgetting the others is always sound. */
static void begin_next_shift(const ShiftStages *run, gint64 shift)
{
    QissTruthTables *truth = run->stages->truth;
    g_autoptr(GArray) nodes = g_array_copy(truth->stage_nodes);
    g_autofree guint64 **carried = g_new0(guint64 *, nodes->len);
    for (guint i = 0; i < nodes->len; i++) {
        guint node = g_array_index(nodes, guint, i);
        if (run->last_use[node] > shift)
            carried[i] = table_by_next_state(run->stages, shift, truth->tables[node]);
    }
    qiss_truth_begin_stage(truth, run->stages->machine->n_steps);
    for (guint i = 0; i < nodes->len; i++)
        if (carried[i])
            qiss_truth_set_table(truth, g_array_index(nodes, guint, i), carried[i]);
}

/* Sorts the steps that a schedule under consideration can take in @shift into two sets of cases. A
 * step from a state that cannot be reached is in neither, so the circuit may do anything there. */
static void classify_steps(const QissMachine *machine, gint64 shift, guint64 *legal,
                           guint64 *illegal)
{
    g_autofree guint8 *is_reached = qiss_machine_reachable_states(machine, shift);
    for (guint step = 0; step < machine->n_steps; step++) {
        guint64 *set = qiss_machine_next(machine, step) == QISS_ILLEGAL_STEP ? illegal : legal;
        qiss_case_set(set, step, is_reached[qiss_machine_state(machine, step)]);
    }
}

static gboolean check_shift(ShiftStages *run, gint64 shift, GError **error)
{
    QissStages *stages = run->stages;
    QissTruthTables *truth = stages->truth;
    const GArray *nodes = run->nodes_by_shift->pdata[shift];
    /* There must be room for each node's table, and for a copy that is carried over or saved. */
    double table_bytes = (double)truth->table_length * sizeof(guint64);
    if (!qiss_memory_check(2 * table_bytes * nodes->len, "the proof", error))
        return FALSE;
    evaluate_nodes(run, nodes);

    g_autofree guint64 *legal = qiss_truth_new_table(truth);
    g_autofree guint64 *illegal = qiss_truth_new_table(truth);
    classify_steps(stages->machine, shift, legal, illegal);
    gint64 unrefuted = qiss_truth_find_case(truth, illegal, TRUE);
    if (unrefuted >= 0) {
        *stages->gap = (QissProofGap){.shift = shift, .step = unrefuted, .total = -1};
        return QISS_FAIL(error, FAILED,
                         "it could not be shown that an overflow or an unused code in shift "
                         "%" G_GINT64_FORMAT " leaves the schedule unmarked",
                         shift + 1);
    }
    /* A legal step that is never marked is a fault only if some valid schedule takes it. So the
     * proof goes on, and the first such step is remembered in case it fails later. */
    gint64 rejected = qiss_truth_find_case(truth, legal, FALSE);
    if (rejected >= 0 && stages->gap->shift < 0)
        *stages->gap = (QissProofGap){.shift = shift, .step = rejected, .total = -1};

    stages->none_is_valid = qiss_machine_legal_steps(stages->machine, shift)->len == 0;
    if (stages->none_is_valid)
        return TRUE;
    qiss_truth_assume(truth, legal);
    begin_next_shift(run, shift);
    return TRUE;
}

gboolean qiss_stages_check_shifts(QissStages *stages, const QissProgress *progress, GError **error)
{
    gint64 shifts = stages->machine->problem->shifts;
    g_autoptr(GPtrArray) nodes_by_shift =
        g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree guint *last_use = g_new0(guint, stages->xag->nodes->len);
    g_autofree guint8 *is_in_claim = g_new0(guint8, stages->xag->nodes->len);
    g_autoptr(GHashTable) distinct_tables =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    ShiftStages run = {.stages = stages,
                       .nodes_by_shift = nodes_by_shift,
                       .last_use = last_use,
                       .is_in_claim = is_in_claim,
                       .distinct_tables = distinct_tables};
    index_nodes(&run);
    find_nodes_in_claims(&run);

    qiss_truth_begin_stage(stages->truth, stages->machine->n_steps);
    for (gint64 shift = 0; shift < shifts && !stages->none_is_valid; shift++) {
        qiss_progress_report(progress, "proving the shifts", (double)shift, (double)shifts);
        if (!check_shift(&run, shift, error))
            return FALSE;
    }
    /* Only the known constants are handed on. */
    qiss_truth_begin_stage(stages->truth, 1);
    return TRUE;
}
