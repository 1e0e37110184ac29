#include "command/verify/verification.h"
#include "grover/verify/counterexample-candidates.h"
#include "quantum/formats/read-qasm.h"

#define MAX_LISTED_BITS 12

/* Makes the user's file an oracle on the searched qubits, or says why it is none. */
static gboolean fit_file(QissInstance *subject, GError **error)
{
    QissProgram *program = subject->program;
    const QissProblem *problem = &subject->problem;
    const char *id = subject->encoding ? "code" : "shift";
    gint64 size = qiss_import_register_size(program, id);
    if (program->roots[QISS_ROOT_MEASURE]->n_ops > 0)
        return QISS_FAIL(error, INPUT,
                         "%s: the circuit measures, and so is no phase oracle; write the oracle "
                         "alone, as qiss-export --part oracle does",
                         program->file);
    if (size == 0 && problem->decision_bits > 0)
        return QISS_FAIL(error, INPUT, "%s: there is no register '%s' for the searched qubits%s",
                         program->file, id,
                         qiss_import_register_size(program, subject->encoding ? "shift" : "code")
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

static gboolean attempt_proof(QissVerifyResult *audit, GError **error)
{
    const QissInstance *subject = &audit->instance;
    const QissSetup *setup = &subject->setup;
    const char *obstacle = setup->qasm ? "a file has no hints of its sums, which the prover needs"
                           : setup->optimized
                               ? "the prover follows only gates that are not optimised"
                               : NULL;
    audit->attempt = (QissProofAttempt){.obstacle = g_strdup(obstacle), .gap = QISS_NO_PROOF_GAP};
    if (obstacle)
        return TRUE;
    QissProblem with_hints = subject->problem;
    with_hints.keeps_hints = TRUE;
    GError *failure = NULL;
    g_autoptr(QissProgram) hinted =
        qiss_oracle_build(&with_hints, setup->construction, QISS_RULES_EXPORT, &failure);
    if (!hinted)
        return tolerate_limit(failure, &audit->attempt.obstacle, error);
    audit->attempt =
        qiss_attempt_proof(&subject->problem, hinted, subject->program, setup->progress);
    return TRUE;
}

/* This is the same check with and without a proof, so asking for one never finds less. */
static gboolean simulate(QissVerifyResult *audit, const QissVerifyOptions *options, GError **error)
{
    const QissInstance *subject = &audit->instance;
    const QissSetup *setup = &subject->setup;
    gint64 bits = subject->problem.decision_bits;
    audit->exhaustive =
        bits <= QISS_EXHAUSTIVE_BITS && (options->samples == 0 || options->samples >= 1L << bits);
    if (audit->exhaustive)
        audit->found = qiss_verify_all(&subject->problem, subject->program, setup->progress, error);
    else
        audit->found = qiss_verify_samples(
            &subject->problem, subject->program, setup->construction, subject->rules,
            options->samples ? options->samples : QISS_DEFAULT_SAMPLES, setup->seed,
            setup->progress, error);
    return audit->found != NULL;
}

static gboolean follow_leads(QissVerifyResult *audit, GError **error)
{
    const QissInstance *subject = &audit->instance;
    g_autoptr(GPtrArray) words =
        qiss_counterexample_candidates(&subject->problem, &audit->attempt.gap, subject->setup.seed);
    if (!qiss_verify_words(audit->found, &subject->problem, subject->program, words, error))
        return FALSE;
    audit->candidates_run = words->len;
    return TRUE;
}

static gboolean decide(QissVerifyResult *audit, const QissVerifyOptions *options, GError **error)
{
    if (!attempt_proof(audit, error))
        return FALSE;
    GError *failure = NULL;
    if (!simulate(audit, options, &failure)) {
        audit->found = g_new0(QissVerification, 1);
        audit->exhaustive = FALSE;
    } else if (audit->attempt.obstacle && !audit->exhaustive && audit->found->mismatches == 0) {
        follow_leads(audit, &failure);
    }
    if (failure && !tolerate_limit(failure, &audit->why_not_simulated, error))
        return FALSE;

    gboolean ran_all_exactly = audit->exhaustive && !audit->found->used_tolerance;
    if (audit->found->mismatches > 0)
        audit->proof = QISS_PROOF_REFUTED;
    else if (!audit->attempt.obstacle || ran_all_exactly)
        audit->proof = QISS_PROOF_PROVED;
    else
        audit->proof = QISS_PROOF_UNDECIDED;
    return TRUE;
}

QissVerifyResult *qiss_verify_result_new(const QissSetup *setup, const QissVerifyOptions *options,
                                         GError **error)
{
    g_autoptr(QissVerifyResult) audit = g_new0(QissVerifyResult, 1);
    QissInstance *subject = &audit->instance;
    const QissProblem *problem = &subject->problem;
    if (!qiss_instance_init(subject, setup, error))
        return NULL;
    if (!qiss_instance_build(subject, setup->qasm ? 0 : QISS_RULES_EXPORT, error) ||
        (setup->qasm && !fit_file(subject, error)))
        return NULL;
    gint64 bits = problem->decision_bits;
    if (options->lists && bits > MAX_LISTED_BITS)
        return QISS_FAIL_NULL(
            error, LIMIT, "a list is limited to 2^%d schedules, and there are 2^%" G_GINT64_FORMAT,
            MAX_LISTED_BITS, bits);
    if (!(options->proves ? decide(audit, options, error) : simulate(audit, options, error)))
        return NULL;
    audit->optimum_check = qiss_optimum_check_by_solving(subject);
    if (options->lists)
        audit->conditions =
            qiss_verify_conditions(subject->program, &(QissBasisStates){bits, 1L << bits, NULL, 0});
    return g_steal_pointer(&audit);
}

void qiss_verify_result_free(QissVerifyResult *audit)
{
    g_clear_pointer(&audit->found, qiss_verification_free);
    qiss_instance_clear(&audit->instance);
    g_free(audit->conditions);
    g_free(audit->why_not_simulated);
    g_free(audit->attempt.obstacle);
    g_free(audit);
}
