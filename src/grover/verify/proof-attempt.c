#include "grover/verify/proof-attempt.h"
#include "base/memory.h"
#include "grover/prove/lowering.h"
#include "grover/verify/hint-reader.h"
#include "quantum/resources/gate-counts.h"

/* The limit on the gates of a Grover rotation, which is about a minute of symbolic simulation. */
#define MAX_GATES 1000000000

/* An estimate of what the symbolic simulation allocates for a qubit before the first gate. */
#define BYTES_PER_QUBIT 400

static gboolean check_size(const QissProblem *problem, const QissProgram *program, GError **error)
{
    if (problem->shifts > QISS_MAX_PROVED_SHIFTS)
        return QISS_FAIL(error, LIMIT, "%" G_GINT64_FORMAT " shifts are past the limit of 5,000",
                         problem->shifts);
    if (qiss_gates_per_grover_rotation(program) > MAX_GATES)
        return QISS_FAIL(error, LIMIT, "the rotation is past the limit of 1e+09 gates");
    return qiss_memory_check((double)qiss_program_width(program) * BYTES_PER_QUBIT, "the proof",
                             error);
}

/* Steps 1 to 3. The number of searched qubits is the problem's and not the program's, so that a
 * builder cannot leave some of them out. */
static gboolean prove_hinted(const QissProblem *problem, const QissProgram *hinted,
                             QissProofGap *gap, const QissProgress *progress, GError **error)
{
    g_auto(QissMachine) machine = {0};
    if (!check_size(problem, hinted, error) || !qiss_machine_init(&machine, problem, error))
        return FALSE;
    QissGroverParts parts;
    if (!qiss_grover_parts_read(&parts, hinted, problem->decision_bits, error))
        return FALSE;
    if (!qiss_prove_reflection(parts.reflection, problem->decision_bits, error)) {
        g_prefix_error(error, "in the diffuser, ");
        return FALSE;
    }
    return qiss_prove_oracle(&machine, parts.oracle, qiss_claims_from_hints, hinted, gap, progress,
                             error);
}

/* Step 4. */
static gboolean check_exported(const QissProblem *problem, const QissProgram *hinted,
                               const QissProgram *exported, GError **error)
{
    QissGroverParts unused;
    if (!qiss_grover_parts_read(&unused, exported, problem->decision_bits, error))
        return FALSE;
    if (!qiss_lowering_check_program(hinted, exported))
        return QISS_FAIL(error, FAILED,
                         "it could not be shown that the exported gates are the proved ones");
    return TRUE;
}

QissProofAttempt qiss_attempt_proof(const QissProblem *problem, const QissProgram *hinted,
                                    const QissProgram *exported, const QissProgress *progress)
{
    QissProofAttempt attempt = {.gap = QISS_NO_PROOF_GAP};
    g_autoptr(GError) error = NULL;
    if (!prove_hinted(problem, hinted, &attempt.gap, progress, &error) ||
        !check_exported(problem, hinted, exported, &error))
        attempt.obstacle = g_strdup(error->message);
    return attempt;
}
