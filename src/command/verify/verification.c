#include "command/verify/verification.h"
#include "grover/verify/counterexample-candidates.h"
#include "quantum/formats/read-qasm.h"

/* A list has a row for each schedule, up to 2^this. */
#define MAX_LISTED_BITS 12

/* Checks that the user's circuit can be a phase oracle for this problem, and makes its register the
 * searched qubits. The register has the name that qiss-export gives it for the encoding. */
static gboolean adopt_user_oracle(QissInstance *instance, GError **error)
{
    QissProgram *program = instance->program;
    const QissProblem *problem = &instance->problem;
    const char *id = instance->encoding ? "code" : "shift";
    const char *other_id = instance->encoding ? "shift" : "code";
    gint64 size = qiss_import_register_size(program, id);
    if (program->roots[QISS_ROOT_MEASURE]->n_ops > 0)
        return QISS_FAIL(error, INPUT,
                         "%s: the circuit measures, and so is no phase oracle; write the oracle "
                         "alone, as qiss-export --part oracle does",
                         program->file);
    if (size == 0 && problem->decision_bits > 0)
        return QISS_FAIL(
            error, INPUT, "%s: there is no register '%s' for the searched qubits%s", program->file,
            id,
            qiss_import_register_size(program, other_id) > 0 ? "; give the file's --encoding" : "");
    if (size != problem->decision_bits)
        return QISS_FAIL(error, INPUT,
                         "%s: the register '%s' has %" G_GINT64_FORMAT
                         " qubits, but --days %" G_GINT64_FORMAT " on the line %s "
                         "takes %" G_GINT64_FORMAT "; give the file's --days and --model",
                         program->file, id, size, problem->days, problem->model->name,
                         problem->decision_bits);
    qiss_import_set_decision_register(program, id);
    return TRUE;
}

/* A built circuit is checked as it is exported, and a user's circuit as it stands. */
static gboolean prepare_circuit(QissInstance *instance, GError **error)
{
    if (!instance->setup.qasm)
        return qiss_instance_build(instance, QISS_RULES_EXPORT, error);
    return qiss_instance_build(instance, 0, error) && adopt_user_oracle(instance, error);
}

/* Work past a limit leaves a proof undecided, and is no error. So if @failure is a limit, its
 * message goes to @reason. Any other is passed on. Takes @failure. */
static gboolean tolerate_limit(GError *failure, char **reason, GError **error)
{
    if (!g_error_matches(failure, QISS_ERROR, QISS_ERROR_LIMIT)) {
        g_propagate_error(error, failure);
        return FALSE;
    }
    *reason = g_strdup(failure->message);
    g_error_free(failure);
    return TRUE;
}

/* Why the prover need not even try, or NULL. */
static const char *known_obstacle(const QissInstance *instance)
{
    if (instance->kind->why_not_provable)
        return instance->kind->why_not_provable;
    if (instance->setup.optimized)
        return "the prover follows only gates that are not optimised";
    return NULL;
}

/* The prover needs hints of where the circuit holds its sums. So the circuit is built again with
 * them, and qiss_attempt_proof compares the two gate by gate. */
static gboolean attempt_proof(QissVerifyResult *result, GError **error)
{
    const QissInstance *instance = &result->instance;
    const QissSetup *setup = &instance->setup;
    const char *obstacle = known_obstacle(instance);
    result->attempt = (QissProofAttempt){.obstacle = g_strdup(obstacle), .gap = QISS_NO_PROOF_GAP};
    if (obstacle)
        return TRUE;
    QissProblem with_hints = instance->problem;
    with_hints.keeps_hints = TRUE;
    GError *failure = NULL;
    g_autoptr(QissProgram) hinted =
        qiss_oracle_build(&with_hints, setup->construction, QISS_RULES_EXPORT, &failure);
    if (!hinted)
        return tolerate_limit(failure, &result->attempt.obstacle, error);
    result->attempt =
        qiss_attempt_proof(&instance->problem, hinted, instance->program, setup->progress);
    return TRUE;
}

/* Runs all schedules or a sample through the gates. This is the same with and without a proof, so
 * asking for one never finds less. */
static gboolean simulate(QissVerifyResult *result, const QissVerifyOptions *options, GError **error)
{
    const QissInstance *instance = &result->instance;
    const QissSetup *setup = &instance->setup;
    gint64 bits = instance->problem.decision_bits;
    result->exhaustive =
        bits <= QISS_EXHAUSTIVE_BITS && (options->samples == 0 || options->samples >= 1L << bits);
    if (result->exhaustive)
        result->found =
            qiss_verify_all(&instance->problem, instance->program, setup->progress, error);
    else
        result->found = qiss_verify_samples(
            &instance->problem, instance->program, setup->construction, instance->rules,
            options->samples > 0 ? options->samples : QISS_DEFAULT_SAMPLES, setup->seed,
            setup->progress, error);
    return result->found != NULL;
}

/* Adds schedules to the sample that lie near the place where the proof got stuck. */
static gboolean run_candidates(QissVerifyResult *result, GError **error)
{
    const QissInstance *instance = &result->instance;
    g_autoptr(GPtrArray) words = qiss_counterexample_candidates(
        &instance->problem, &result->attempt.gap, instance->setup.seed);
    if (!qiss_verify_words(result->found, &instance->problem, instance->program, words, error))
        return FALSE;
    result->candidates_run = words->len;
    return TRUE;
}

/* Simulates beside a proof. That is a second opinion, or the search for a counterexample if the
 * prover got stuck. */
static gboolean simulate_beside_proof(QissVerifyResult *result, const QissVerifyOptions *options,
                                      GError **error)
{
    GError *failure = NULL;
    if (!simulate(result, options, &failure)) {
        result->found = g_new0(QissVerification, 1);
        result->exhaustive = FALSE;
        return tolerate_limit(failure, &result->why_not_simulated, error);
    }
    gboolean is_open =
        result->attempt.obstacle && !result->exhaustive && result->found->mismatches == 0;
    if (is_open && !run_candidates(result, &failure))
        return tolerate_limit(failure, &result->why_not_simulated, error);
    return TRUE;
}

/* A mismatch outweighs a proof. Running every schedule is a proof too, but only if no step needed a
 * tolerance. */
static QissProofOutcome proof_outcome(const QissVerifyResult *result)
{
    if (result->found->mismatches > 0)
        return QISS_PROOF_REFUTED;
    gboolean ran_all_exactly = result->exhaustive && !result->found->used_tolerance;
    if (!result->attempt.obstacle || ran_all_exactly)
        return QISS_PROOF_PROVED;
    return QISS_PROOF_UNDECIDED;
}

QissVerifyResult *qiss_verify_result_new(const QissSetup *setup, const QissVerifyOptions *options,
                                         GError **error)
{
    g_autoptr(QissVerifyResult) result = g_new0(QissVerifyResult, 1);
    QissInstance *instance = &result->instance;
    if (!qiss_instance_init(instance, setup, error) || !prepare_circuit(instance, error))
        return NULL;
    gint64 bits = instance->problem.decision_bits;
    if (options->lists && bits > MAX_LISTED_BITS)
        return QISS_FAIL_NULL(
            error, LIMIT, "a list is limited to 2^%d schedules, and there are 2^%" G_GINT64_FORMAT,
            MAX_LISTED_BITS, bits);

    if (options->proves) {
        if (!attempt_proof(result, error) || !simulate_beside_proof(result, options, error))
            return NULL;
        result->proof = proof_outcome(result);
    } else if (!simulate(result, options, error)) {
        return NULL;
    }
    result->optimum_check = qiss_optimum_check_by_solving(instance);
    if (options->lists) {
        QissBasisStates all = {.bits = bits, .count = 1L << bits};
        result->conditions = qiss_verify_conditions(instance->program, &all);
    }
    return g_steal_pointer(&result);
}

void qiss_verify_result_free(QissVerifyResult *result)
{
    g_clear_pointer(&result->found, qiss_verification_free);
    qiss_instance_clear(&result->instance);
    g_free(result->conditions);
    g_free(result->why_not_simulated);
    g_free(result->attempt.obstacle);
    g_free(result);
}
