#include "study/audit.h"

#define MAX_LISTED_BITS 12

QissAudit *qiss_study_audit(const QissSetup *setup, const QissAuditOptions *options, GError **error)
{
    g_autoptr(QissAudit) audit = g_new0(QissAudit, 1);
    QissSubject *subject = &audit->subject;
    const QissProblem *problem = &subject->problem;
    if (!qiss_subject_init(subject, setup, error) ||
        !qiss_subject_build(subject, QISS_RULES_EXPORT, error))
        return NULL;
    gint64 bits = problem->decision_bits;
    if (options->lists && bits > MAX_LISTED_BITS)
        return QISS_FAIL_NULL(error, LIMIT,
                              "a list is limited to 2^%d schedules, and there are 2^%ld",
                              MAX_LISTED_BITS, bits);
    audit->exhaustive =
        bits <= QISS_EXHAUSTIVE_BITS && (options->samples == 0 || options->samples >= 1L << bits);
    audit->found =
        audit->exhaustive
            ? qiss_verify_all(problem, subject->program, setup->progress, error)
            : qiss_verify_samples(problem, subject->program, setup->construction, subject->rules,
                                  options->samples ? options->samples : QISS_DEFAULT_SAMPLES,
                                  setup->seed, setup->progress, error);
    if (!audit->found)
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
    g_free(audit);
}
