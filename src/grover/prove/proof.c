#include "grover/prove/proof.h"
#include "base/memory.h"
#include "grover/prove/shift-stages.h"
#include "grover/prove/symbolic-sim.h"
#include "grover/prove/total-stages.h"

/* An allowance for the arrays, by step or by state, that the stages of the totals work in. */
#define BYTES_PER_STEP 64

/* Each stage shows that no schedule that breaks its rule is marked, and then assumes that rule. An
 * invalid schedule is thus covered by the stage of the first rule that it breaks. After the last
 * stage, what is known holds for every valid schedule, and must imply that it is marked. */
static gboolean run_stages(QissStages *stages, const QissProgress *progress, GError **error)
{
    const QissProblem *problem = stages->machine->problem;
    if (!qiss_stages_check_shifts(stages, progress, error))
        return FALSE;
    if (!qiss_memory_check(BYTES_PER_STEP * (double)stages->machine->n_steps, "the proof", error))
        return FALSE;

    /* The cost comes last, because its stage assumes that the volumes are allowed. */
    g_autoptr(QissWordSums) sums = qiss_word_sums_new(stages);
    int n_totals = problem->model->n_products + (problem->tests_cost ? 1 : 0);
    for (int total = 0; total < n_totals && !stages->none_is_valid; total++)
        if (!qiss_stages_check_total(stages, sums, total, error))
            return FALSE;

    if (stages->none_is_valid || qiss_truth_constants_imply(stages->truth, stages->marked))
        return TRUE;
    return QISS_FAIL(error, FAILED, "it could not be shown that every valid schedule is marked");
}

gboolean qiss_prove_oracle(const QissMachine *machine, const QissBlock *oracle,
                           QissClaimSource claim_source, gconstpointer data, QissProofGap *gap,
                           const QissProgress *progress, GError **error)
{
    const QissProblem *problem = machine->problem;
    *gap = QISS_NO_PROOF_GAP;
    g_auto(QissXag) xag;
    qiss_xag_init(&xag, problem->shifts, machine->code_bits);
    QissSignal marked = QISS_SIGNAL_FALSE;
    if (!qiss_symbolic_sim_find_marked(&xag, oracle, problem->decision_bits, &marked, error))
        return FALSE;

    /* A node never changes once it is made, so adding nodes cannot change what marked means. */
    g_autoptr(GArray) claims = claim_source(&xag, data);
    if (!qiss_claims_are_well_formed(claims, &xag))
        return QISS_FAIL(error, FAILED, "the builder's hints make no sense");

    g_auto(QissTruthTables) truth;
    qiss_truth_init(&truth, &xag, marked);
    g_autoptr(GHashTable) local_tables =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
    QissStages stages = {.machine = machine,
                         .xag = &xag,
                         .marked = marked,
                         .claims = claims,
                         .truth = &truth,
                         .local_tables = local_tables,
                         .gap = gap};
    return run_stages(&stages, progress, error);
}

/* Whether @marked is one exactly where the @bits inputs of @xag are all zero. It is one nowhere
 * else if zero is the necessary value of every input, and it is one there if those zeros imply
 * it. */
static gboolean marks_only_all_zeros(const QissXag *xag, QissSignal marked, gint64 bits)
{
    g_auto(QissTruthTables) truth;
    qiss_truth_init(&truth, xag, marked);
    if (!truth.necessary)
        return FALSE;
    for (gint64 input = 1; input <= bits; input++) {
        if (truth.necessary[input] != 0)
            return FALSE;
        /* The input becomes a known constant, for the implication below. */
        truth.tables[input] = truth.constants[0];
    }
    return qiss_truth_constants_imply(&truth, marked);
}

gboolean qiss_prove_reflection(const QissBlock *reflection, gint64 bits, GError **error)
{
    /* Shifts play no part here, so each input is given a shift of its own. */
    g_auto(QissXag) xag;
    qiss_xag_init(&xag, bits, 1);
    QissSignal marked = QISS_SIGNAL_FALSE;
    if (!qiss_symbolic_sim_find_marked(&xag, reflection, bits, &marked, error))
        return FALSE;
    /* With no searched qubit there is one state, and its sign is a global phase. */
    if (bits == 0 || marks_only_all_zeros(&xag, marked, bits))
        return TRUE;
    return QISS_FAIL(error, FAILED,
                     "it could not be shown that the all-zero state alone is negated");
}
