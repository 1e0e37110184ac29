/* One stage for each shift, whose cases are the machine's steps. A node that the state after a
 * shift decides is known in the next, so the circuit's levels need not be named. */
#include "base/memory.h"
#include "grover/prove/stages.h"

typedef struct {
    QissStages *stages;
    GPtrArray *nodes_by_shift;   /* the nodes */
    guint *last_use;             /* by node: a shift */
    guint8 *is_in_claim;         /* by node: by a claim */
    GHashTable *distinct_tables; /* the distinct tables among the locals */
} ShiftStages;

static void index_nodes(ShiftStages *run)
{
    const QissXag *xag = run->stages->xag;
    while (run->nodes_by_shift->len < run->stages->machine->problem->shifts)
        g_ptr_array_add(run->nodes_by_shift, g_array_new(FALSE, FALSE, sizeof(guint)));
    for (guint node = 0; node < xag->nodes->len; node++) {
        const QissNode *own = qiss_xag_node(xag, node);
        g_array_append_val(run->nodes_by_shift->pdata[own->shift], node);
        for (guint i = 0; i < (own->angle ? own->angle->len : 2); i++) {
            guint used =
                qiss_signal_node(own->angle ? QISS_TERM(own->angle, i).signal : own->operands[i]);
            run->last_use[used] = MAX(run->last_use[used], own->shift);
        }
    }
    run->is_in_claim[0] = TRUE;
    for (int index = 0; index < (int)run->stages->claims->len; index++) {
        const QissClaim *claim = qiss_claim_at(run->stages->claims, index);
        for (guint i = 0; i < claim->digits->len; i++)
            run->is_in_claim[qiss_signal_node(QISS_DIGIT(claim, i))] = TRUE;
        for (guint i = 0; i < claim->operands->len; i++)
            run->is_in_claim[qiss_signal_node(
                g_array_index(claim->operands, QissOperand, i).signal)] = TRUE;
    }
}

static void save_local_table(ShiftStages *run, guint node)
{
    const QissTruthTables *truth = run->stages->truth;
    GBytes *table = g_bytes_new(truth->tables[node], truth->table_length * sizeof(guint64));
    GBytes *same = g_hash_table_lookup(run->distinct_tables, table);
    if (same)
        g_bytes_unref(table);
    else
        g_hash_table_add(run->distinct_tables, same = table);
    g_hash_table_insert(run->stages->local_tables, GUINT_TO_POINTER(node), g_bytes_ref(same));
}

static void evaluate_nodes(ShiftStages *run, const GArray *nodes)
{
    const QissMachine *machine = run->stages->machine;
    QissTruthTables *truth = run->stages->truth;
    for (guint i = 0; i < nodes->len; i++) {
        guint node = g_array_index(nodes, guint, i);
        if (qiss_xag_node(truth->xag, node)->kind == QISS_NODE_INPUT) {
            guint64 *table = qiss_truth_new_table(truth);
            guint bit = (node - 1) % machine->code_bits;
            for (guint step = 0; step < machine->n_steps; step++)
                qiss_case_set(table, step, (step >> bit & 1) != 0);
            qiss_truth_set_table(truth, node, table);
        }
        qiss_truth_evaluate(truth, node);
        if (truth->tables[node] && run->is_in_claim[node])
            save_local_table(run, node);
    }
}

/* The table for the next shift, or NULL if the state after this one does not decide it. */
static guint64 *table_by_next_state(const ShiftStages *run, gint64 shift, const guint64 *table)
{
    const QissMachine *machine = run->stages->machine;
    g_autofree guint8 *seen = g_new0(guint8, machine->n_states);
    QISS_FOR_LEGAL_STEPS (machine, shift)
        if ((seen[qiss_machine_next(machine, *step)] |= 1 << qiss_case_in(table, *step)) == 3)
            return NULL;
    guint64 *next = qiss_truth_new_table(run->stages->truth);
    for (guint step = 0; step < machine->n_steps; step++)
        qiss_case_set(next, step, seen[step >> machine->code_bits] == 2);
    return next;
}

static void begin_next_shift(const ShiftStages *run, gint64 shift)
{
    QissTruthTables *truth = run->stages->truth;
    g_autoptr(GArray) nodes = g_array_copy(truth->stage_nodes);
    g_autofree guint64 **tables = g_new0(guint64 *, nodes->len);
    for (guint i = 0; i < nodes->len; i++)
        if (run->last_use[g_array_index(nodes, guint, i)] > shift)
            tables[i] =
                table_by_next_state(run, shift, truth->tables[g_array_index(nodes, guint, i)]);
    qiss_truth_begin_stage(truth, run->stages->machine->n_steps);
    for (guint i = 0; i < nodes->len; i++)
        if (tables[i])
            qiss_truth_set_table(truth, g_array_index(nodes, guint, i), tables[i]);
}

static gboolean check_shift(ShiftStages *run, gint64 shift, GError **error)
{
    QissStages *stages = run->stages;
    const QissMachine *machine = stages->machine;
    QissTruthTables *truth = stages->truth;
    const GArray *nodes = run->nodes_by_shift->pdata[shift];
    if (!qiss_memory_check(16.0 * nodes->len * (double)truth->table_length, "the proof", error))
        return FALSE;
    evaluate_nodes(run, nodes);

    g_autofree guint8 *is_reached = qiss_machine_reachable_states(machine, shift);
    g_autofree guint64 *legal = qiss_truth_new_table(truth);
    g_autofree guint64 *illegal = qiss_truth_new_table(truth);
    for (guint step = 0; step < machine->n_steps; step++)
        qiss_case_set(qiss_machine_next(machine, step) == QISS_ILLEGAL_STEP ? illegal : legal, step,
                      is_reached[step >> machine->code_bits]);
    gint64 missed = qiss_truth_find_case(truth, illegal, TRUE);
    gint64 suspect = missed >= 0 ? missed : qiss_truth_find_case(truth, legal, FALSE);
    if (missed >= 0 || (suspect >= 0 && stages->gap->shift < 0))
        *stages->gap = (QissProofGap){shift, suspect, -1, 0};
    if (missed >= 0)
        return QISS_FAIL(
            error, FAILED,
            "it could not be shown that an overflow or an unused code in shift %" G_GINT64_FORMAT
            " "
            "leaves the schedule unmarked",
            shift + 1);
    stages->none_is_valid = qiss_machine_legal_steps(machine, shift)->len == 0;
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
    ShiftStages run = {stages, nodes_by_shift, last_use, is_in_claim, distinct_tables};
    index_nodes(&run);
    qiss_truth_begin_stage(stages->truth, stages->machine->n_steps);
    for (gint64 shift = 0; shift < shifts && !stages->none_is_valid; shift++) {
        qiss_progress_report(progress, "proving the shifts", (double)shift, (double)shifts);
        if (!check_shift(&run, shift, error))
            return FALSE;
    }
    qiss_truth_begin_stage(stages->truth, 1);
    return TRUE;
}
