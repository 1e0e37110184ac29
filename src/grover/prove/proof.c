#include "base/memory.h"
#include "grover/prove/stages.h"
#include "grover/prove/symbolic-sim.h"

#define BYTES_PER_STEP 64

/* Each stage shows that no schedule is marked that breaks its rule, and then assumes that rule. So
 * what is left are the valid schedules, and there the sign must be one. */
static gboolean run_stages(QissStages *stages, const QissProgress *progress, GError **error)
{
    const QissProblem *problem = stages->machine->problem;
    if (!qiss_stages_check_shifts(stages, progress, error))
        return FALSE;
    if (!qiss_memory_check(BYTES_PER_STEP * (double)stages->machine->n_steps, "the proof", error))
        return FALSE;
    g_autoptr(QissWordSums) sums = qiss_word_sums_new(stages);
    int totals = problem->model->n_products + problem->tests_cost;
    for (int total = 0; total < totals && !stages->none_is_valid; total++)
        if (!qiss_stages_check_total(stages, sums, total, error))
            return FALSE;
    return stages->none_is_valid || qiss_truth_constants_imply(stages->truth, stages->marked) ||
           QISS_FAIL(error, FAILED, "it could not be shown that every valid schedule is marked");
}

gboolean qiss_prove_oracle(const QissMachine *machine, const QissBlock *oracle,
                           QissClaimSource claim_source, gconstpointer data, QissProofGap *gap,
                           const QissProgress *progress, GError **error)
{
    *gap = QISS_NO_PROOF_GAP;
    g_auto(QissXag) xag;
    qiss_xag_init(&xag, machine->problem->shifts, machine->code_bits);
    QissSignal marked = QISS_SIGNAL_FALSE;
    if (!qiss_symbolic_sim_find_marked(&xag, oracle, machine->problem->decision_bits, &marked,
                                       error))
        return FALSE;
    g_autoptr(GArray) claims = claim_source(&xag, data);
    if (!qiss_claims_are_well_formed(claims, &xag))
        return QISS_FAIL(error, FAILED, "the builder's hints make no sense");
    g_auto(QissTruthTables) truth;
    qiss_truth_init(&truth, &xag, marked);
    g_autoptr(GHashTable) local_tables =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
    return run_stages(
        &(QissStages){machine, &xag, marked, claims, &truth, local_tables, gap, FALSE}, progress,
        error);
}

gboolean qiss_prove_reflection(const QissBlock *reflection, gint64 bits, GError **error)
{
    g_auto(QissXag) xag;
    qiss_xag_init(&xag, bits, 1);
    QissSignal marked = QISS_SIGNAL_FALSE;
    if (!qiss_symbolic_sim_find_marked(&xag, reflection, bits, &marked, error))
        return FALSE;
    g_auto(QissTruthTables) truth;
    qiss_truth_init(&truth, &xag, marked);
    gboolean needs_zeros = truth.necessary != NULL;
    for (gint64 i = 1; needs_zeros && i <= bits; i++) {
        needs_zeros = truth.necessary[i] == 0;
        truth.tables[i] = truth.constants[0];
    }
    /* With no searched qubit, the sign is a global phase. */
    return bits == 0 || (needs_zeros && qiss_truth_constants_imply(&truth, marked)) ||
           QISS_FAIL(error, FAILED,
                     "it could not be shown that the all-zero state alone is negated");
}
