#include "command/verify/verification.h"
#include "grover/verify/counterexample-candidates.h"
#include "quantum/formats/read-qasm.h"

#define MAX_LISTED_BITS 12

/* Makes the user's file an oracle on the searched qubits, or says why it is none. */
static gboolean fit_file(QissInstance *instance, GError **error)
{
    QissProgram *program = instance->program;
    const QissProblem *problem = &instance->problem;
    const char *id = instance->encoding ? "code" : "shift";
    gint64 size = qiss_import_register_size(program, id);
    if (program->roots[QISS_ROOT_MEASURE]->n_ops > 0)
        return QISS_FAIL(error, INPUT,
                         "%s: the circuit measures, and so is no phase oracle; write the oracle "
                         "alone, as qiss-export --part oracle does",
                         program->file);
    if (size == 0 && problem->decision_bits > 0)
        return QISS_FAIL(error, INPUT, "%s: there is no register '%s' for the searched qubits%s",
                         program->file, id,
                         qiss_import_register_size(program, instance->encoding ? "shift" : "code")
                             ? "; give the file's --encoding"
                             : "");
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

/* Work past a limit is a reason why a proof is undecided, and no error. Takes @failure, and keeps
 * its message in @reason if it is of that kind. */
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

static gboolean attempt_proof(QissVerifyResult *result, GError **error)
{
    const QissInstance *instance = &result->instance;
    const QissSetup *setup = &instance->setup;
    const char *obstacle = setup->qasm ? "a file has no hints of its sums, which the prover needs"
                           : setup->optimized
                               ? "the prover follows only gates that are not optimised"
                               : NULL;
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

/* This is the same check with and without a proof, so asking for one never finds less. */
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
            options->samples ? options->samples : QISS_DEFAULT_SAMPLES, setup->seed,
            setup->progress, error);
    return result->found != NULL;
}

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

static gboolean decide(QissVerifyResult *result, const QissVerifyOptions *options, GError **error)
{
    if (!attempt_proof(result, error))
        return FALSE;
    GError *failure = NULL;
    if (!simulate(result, options, &failure)) {
        result->found = g_new0(QissVerification, 1);
        result->exhaustive = FALSE;
    } else if (result->attempt.obstacle && !result->exhaustive && result->found->mismatches == 0) {
        run_candidates(result, &failure);
    }
    if (failure && !tolerate_limit(failure, &result->why_not_simulated, error))
        return FALSE;

    gboolean ran_all_exactly = result->exhaustive && !result->found->used_tolerance;
    if (result->found->mismatches > 0)
        result->proof = QISS_PROOF_REFUTED;
    else if (!result->attempt.obstacle || ran_all_exactly)
        result->proof = QISS_PROOF_PROVED;
    else
        result->proof = QISS_PROOF_UNDECIDED;
    return TRUE;
}

QissVerifyResult *qiss_verify_result_new(const QissSetup *setup, const QissVerifyOptions *options,
                                         GError **error)
{
    g_autoptr(QissVerifyResult) result = g_new0(QissVerifyResult, 1);
    QissInstance *instance = &result->instance;
    const QissProblem *problem = &instance->problem;
    if (!qiss_instance_init(instance, setup, error))
        return NULL;
    if (!qiss_instance_build(instance, setup->qasm ? 0 : QISS_RULES_EXPORT, error) ||
        (setup->qasm && !fit_file(instance, error)))
        return NULL;
    gint64 bits = problem->decision_bits;
    if (options->lists && bits > MAX_LISTED_BITS)
        return QISS_FAIL_NULL(
            error, LIMIT, "a list is limited to 2^%d schedules, and there are 2^%" G_GINT64_FORMAT,
            MAX_LISTED_BITS, bits);
    if (!(options->proves ? decide(result, options, error) : simulate(result, options, error)))
        return NULL;
    result->optimum_check = qiss_optimum_check_by_solving(instance);
    if (options->lists)
        result->conditions = qiss_verify_conditions(instance->program,
                                                    &(QissBasisStates){bits, 1L << bits, NULL, 0});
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
