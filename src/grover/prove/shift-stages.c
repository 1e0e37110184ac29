/* One stage for each shift, whose cases are the machine's steps. A node that the state after a
 * shift decides is known in the next, so the circuit's levels need not be named. */
#include "base/memory.h"
#include "grover/prove/stages.h"

typedef struct {
    QissStages *stages;
    GPtrArray *by_shift; /* the nodes */
    guint *last_use;     /* by node: a shift */
    guint8 *is_named;    /* by node: by a claim */
    GHashTable *kept;    /* the distinct tables among the locals */
} Line;

static void sort_nodes(Line *line)
{
    const QissXag *net = line->stages->xag;
    while (line->by_shift->len < line->stages->machine->problem->shifts)
        g_ptr_array_add(line->by_shift, g_array_new(FALSE, FALSE, sizeof(guint)));
    for (guint node = 0; node < net->nodes->len; node++) {
        const QissNode *own = qiss_xag_node(net, node);
        g_array_append_val(line->by_shift->pdata[own->shift], node);
        for (guint i = 0; i < (own->angle ? own->angle->len : 2); i++) {
            guint used =
                qiss_signal_node(own->angle ? QISS_TERM(own->angle, i).signal : own->operands[i]);
            line->last_use[used] = MAX(line->last_use[used], own->shift);
        }
    }
    line->is_named[0] = TRUE;
    for (int index = 0; index < (int)line->stages->claims->len; index++) {
        const QissClaim *claim = qiss_claim_at(line->stages->claims, index);
        for (guint i = 0; i < claim->digits->len; i++)
            line->is_named[qiss_signal_node(QISS_DIGIT(claim, i))] = TRUE;
        for (guint i = 0; i < claim->operands->len; i++)
            line->is_named[qiss_signal_node(
                g_array_index(claim->operands, QissOperand, i).signal)] = TRUE;
    }
}

static void keep(Line *line, guint node)
{
    const QissTruthTables *truth = line->stages->truth;
    GBytes *table = g_bytes_new(truth->tables[node], truth->table_length * sizeof(guint64));
    GBytes *same = g_hash_table_lookup(line->kept, table);
    if (same)
        g_bytes_unref(table);
    else
        g_hash_table_add(line->kept, same = table);
    g_hash_table_insert(line->stages->local_tables, GUINT_TO_POINTER(node), g_bytes_ref(same));
}

static void evaluate(Line *line, const GArray *nodes)
{
    const QissMachine *machine = line->stages->machine;
    QissTruthTables *truth = line->stages->truth;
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
        if (truth->tables[node] && line->is_named[node])
            keep(line, node);
    }
}

/* The table for the next shift, or NULL if the state after this one does not decide it. */
static guint64 *carry(const Line *line, gint64 shift, const guint64 *table)
{
    const QissMachine *machine = line->stages->machine;
    g_autofree guint8 *seen = g_new0(guint8, machine->n_states);
    QISS_FOR_LEGAL_STEPS (machine, shift)
        if ((seen[qiss_machine_next(machine, *step)] |= 1 << qiss_case_in(table, *step)) == 3)
            return NULL;
    guint64 *next = qiss_truth_new_table(line->stages->truth);
    for (guint step = 0; step < machine->n_steps; step++)
        qiss_case_set(next, step, seen[step >> machine->code_bits] == 2);
    return next;
}

static void move_on(const Line *line, gint64 shift)
{
    QissTruthTables *truth = line->stages->truth;
    g_autoptr(GArray) nodes = g_array_copy(truth->stage_nodes);
    g_autofree guint64 **tables = g_new0(guint64 *, nodes->len);
    for (guint i = 0; i < nodes->len; i++)
        if (line->last_use[g_array_index(nodes, guint, i)] > shift)
            tables[i] = carry(line, shift, truth->tables[g_array_index(nodes, guint, i)]);
    qiss_truth_begin_stage(truth, line->stages->machine->n_steps);
    for (guint i = 0; i < nodes->len; i++)
        if (tables[i])
            qiss_truth_set_table(truth, g_array_index(nodes, guint, i), tables[i]);
}

static gboolean run_shift(Line *line, gint64 shift, GError **error)
{
    QissStages *stages = line->stages;
    const QissMachine *machine = stages->machine;
    QissTruthTables *truth = stages->truth;
    const GArray *nodes = line->by_shift->pdata[shift];
    if (!qiss_memory_check(16.0 * nodes->len * (double)truth->table_length, "the proof", error))
        return FALSE;
    evaluate(line, nodes);

    g_autofree guint8 *is_reached = qiss_machine_reachable_states(machine, shift);
    g_autofree guint64 *lawful = qiss_truth_new_table(truth);
    g_autofree guint64 *breaches = qiss_truth_new_table(truth);
    for (guint step = 0; step < machine->n_steps; step++)
        qiss_case_set(qiss_machine_next(machine, step) == QISS_ILLEGAL_STEP ? breaches : lawful,
                      step, is_reached[step >> machine->code_bits]);
    gint64 missed = qiss_truth_find_case(truth, breaches, TRUE);
    gint64 suspect = missed >= 0 ? missed : qiss_truth_find_case(truth, lawful, FALSE);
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
    qiss_truth_assume(truth, lawful);
    move_on(line, shift);
    return TRUE;
}

gboolean qiss_stages_check_shifts(QissStages *stages, const QissProgress *progress, GError **error)
{
    gint64 shifts = stages->machine->problem->shifts;
    g_autoptr(GPtrArray) by_shift = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree guint *last_use = g_new0(guint, stages->xag->nodes->len);
    g_autofree guint8 *is_named = g_new0(guint8, stages->xag->nodes->len);
    g_autoptr(GHashTable) kept =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Line line = {stages, by_shift, last_use, is_named, kept};
    sort_nodes(&line);
    qiss_truth_begin_stage(stages->truth, stages->machine->n_steps);
    for (gint64 shift = 0; shift < shifts && !stages->none_is_valid; shift++) {
        qiss_progress_report(progress, "proving the shifts", (double)shift, (double)shifts);
        if (!run_shift(&line, shift, error))
            return FALSE;
    }
    qiss_truth_begin_stage(stages->truth, 1);
    return TRUE;
}
