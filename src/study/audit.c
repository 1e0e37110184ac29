#include "study/audit.h"
#include "import/import.h"
#include "verify/leads.h"

#define MAX_LISTED_BITS 12

/* Beside a proof, the simulator is a second opinion, and need not take long. */
#define PROVED_EXHAUSTIVE_BITS 20

/* Makes the user's file an oracle on the searched qubits, or says why it is none. */
static gboolean fit_file(QissSubject *subject, GError **error)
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
    qiss_import_search_in(program, id);
    return TRUE;
}

static gboolean attempt_proof(QissAudit *audit, GError **error)
{
    const QissSubject *subject = &audit->subject;
    const QissSetup *setup = &subject->setup;
    const char *obstacle = setup->qasm ? "a file has no hints of its sums, which the prover needs"
                           : setup->optimized
                               ? "the prover follows only gates that are not optimised"
                               : NULL;
    audit->attempt = (QissAttempt){.obstacle = g_strdup(obstacle), .gap = QISS_NO_GAP};
    if (obstacle)
        return TRUE;
    if (subject->rules == QISS_RULES_EXPORT) {
        audit->attempt =
            qiss_attempt_proof(&subject->problem, subject->program, NULL, setup->progress);
        return TRUE;
    }
    g_autoptr(QissProgram) whole =
        qiss_oracle_build(&subject->problem, setup->construction, QISS_RULES_EXPORT, error);
    if (whole)
        audit->attempt =
            qiss_attempt_proof(&subject->problem, whole, subject->program, setup->progress);
    return whole != NULL;
}

static gboolean decide(QissAudit *audit, GError **error)
{
    const QissSubject *subject = &audit->subject;
    gboolean is_proved = !audit->attempt.obstacle || audit->exhaustive;
    if (!is_proved && audit->found->mismatches == 0) {
        g_autoptr(GPtrArray) words =
            qiss_leads_follow(&subject->problem, &audit->attempt.gap, subject->setup.seed);
        audit->leads = words->len;
        if (!qiss_verify_words(audit->found, &subject->problem, subject->program, words, error))
            return FALSE;
    }
    audit->proof = audit->found->mismatches > 0 ? QISS_PROOF_REFUTED
                   : is_proved                  ? QISS_PROOF_PROVED
                                                : QISS_PROOF_UNDECIDED;
    return TRUE;
}

QissAudit *qiss_study_audit(const QissSetup *setup, const QissAuditOptions *options, GError **error)
{
    g_autoptr(QissAudit) audit = g_new0(QissAudit, 1);
    QissSubject *subject = &audit->subject;
    const QissProblem *problem = &subject->problem;
    if (!qiss_subject_init(subject, setup, error))
        return NULL;
    subject->problem.is_to_be_proved = options->proves;
    if (!qiss_subject_build(subject, setup->qasm ? 0 : QISS_RULES_EXPORT, error) ||
        (setup->qasm && !fit_file(subject, error)))
        return NULL;
    gint64 bits = problem->decision_bits;
    if (options->lists && bits > MAX_LISTED_BITS)
        return QISS_FAIL_NULL(
            error, LIMIT, "a list is limited to 2^%d schedules, and there are 2^%" G_GINT64_FORMAT,
            MAX_LISTED_BITS, bits);
    if (options->proves && !attempt_proof(audit, error))
        return NULL;
    int unasked =
        options->proves && !audit->attempt.obstacle ? PROVED_EXHAUSTIVE_BITS : QISS_EXHAUSTIVE_BITS;
    audit->exhaustive = bits <= QISS_EXHAUSTIVE_BITS &&
                        (options->samples ? options->samples >= 1L << bits : bits <= unasked);
    audit->found =
        audit->exhaustive
            ? qiss_verify_all(problem, subject->program, setup->progress, error)
            : qiss_verify_samples(problem, subject->program, setup->construction, subject->rules,
                                  options->samples ? options->samples : QISS_DEFAULT_SAMPLES,
                                  setup->seed, setup->progress, error);
    if (!audit->found || (options->proves && !decide(audit, error)))
        return NULL;
    audit->fidelity = qiss_fidelity_of(subject);
    if (options->lists)
        audit->conditions =
            qiss_verify_conditions(subject->program, &(QissInputs){bits, 1L << bits, NULL, 0});
    return g_steal_pointer(&audit);
}

void qiss_audit_free(QissAudit *audit)
{
    g_clear_pointer(&audit->found, qiss_verification_free);
    qiss_subject_clear(&audit->subject);
    g_free(audit->conditions);
    g_free(audit->attempt.obstacle);
    g_free(audit);
}
