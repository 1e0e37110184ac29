#include "export/export.h"
#include "circuit/anatomy.h"
#include "estimate/logical.h"
#include "job/subject.h"
#include "job/tasks.h"

#define PART_ORACLE 1

/* Jansson's integers are signed, and these are not. */
static char *logical_counts(const QissSubject *subject, const QissProgram *program, GError **error)
{
    g_autoptr(QissLogical) logical = qiss_logical_new();
    if (!qiss_logical_count(logical, program, subject->problem.days, subject->job->rotations,
                            error) ||
        !qiss_logical_require_depth(logical, error))
        return NULL;
    QISS_BIG(none);
    const struct {
        const char *key;
        mpz_srcptr count;
    } counts[] = {{"tCount", logical->counts[QISS_PRICE_T]},
                  {"rotationCount", logical->counts[QISS_PRICE_ROTATION]},
                  {"rotationDepth", logical->rotation_depth},
                  {"cczCount", logical->counts[QISS_PRICE_TOFFOLI]},
                  {"ccixCount", none},
                  {"measurementCount", logical->counts[QISS_PRICE_MEASUREMENT]}};
    g_autoptr(GString) out = g_string_new(NULL);
    g_string_append_printf(out, "{\n  \"numQubits\": %ld", logical->qubits);
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        if (!mpz_fits_ulong_p(counts[i].count)) {
            g_autofree char *size = qiss_format_power(qiss_big_log2(counts[i].count), 3);
            g_set_error(error, QISS_ERROR, QISS_ERROR_LIMIT,
                        "%s is %s, which does not fit the 64 bits of LogicalCounts; qiss-estimate "
                        "--physical has no such limit",
                        counts[i].key, size);
            return NULL;
        }
        g_string_append_printf(out, ",\n  \"%s\": %lu", counts[i].key, mpz_get_ui(counts[i].count));
    }
    return g_strconcat(out->str, "\n}\n", NULL);
}

static gboolean check_options(const QissJob *job, GError **error)
{
    gboolean oracle_only = job->part == PART_ORACLE;
    if (oracle_only && job->export_format == QISS_EXPORT_QDK)
        return QISS_FAIL(error, INPUT, "--format qdk counts a whole search, not --part oracle");
    if (mpz_cmp_ui(job->rotations, 1) != 0 &&
        (oracle_only || job->export_format == QISS_EXPORT_DOT))
        return QISS_FAIL(error, INPUT, "--rotations does not go with %s",
                         oracle_only ? "--part oracle" : "--format dot");
    return TRUE;
}

static char *write_circuit(const QissSubject *subject, QissProgram *program, GError **error)
{
    const QissJob *job = subject->job;
    gboolean lowered = qiss_job_has(job, "clifford-t");
    gboolean oracle_only = job->part == PART_ORACLE;
    g_autofree char *description =
        qiss_subject_describe(subject, lowered ? QISS_OMIT_DECOMPOSITION : 0);
    g_autofree char *title =
        g_strdup_printf("QISS %s: %s%s", oracle_only ? "phase oracle" : "Grover search",
                        description, lowered ? ", lowered" : "");
    /* After any decomposition, so that the Toffolis of a lowered gate stay whole. */
    if (job->export_format != QISS_EXPORT_DOT)
        qiss_program_rewrite(program, QISS_RULES_EXPORT);
    QissAnatomy anatomy = {0};
    if (oracle_only && !qiss_anatomy_read(&anatomy, program, error))
        return NULL;
    if (job->export_format == QISS_EXPORT_DOT)
        return qiss_export_dot(program, anatomy.oracle, title);
    QissQasmOptions options = {job->export_format == QISS_EXPORT_QASM2 ? 2 : 3, anatomy.oracle,
                               qiss_job_capped_rotations(job), title};
    return qiss_export_qasm(program, &options, error);
}

gboolean qiss_task_export(const QissJob *job, const QissModel *model, QissReport *report,
                          GError **error)
{
    QissSubject subject;
    if (!check_options(job, error) || !qiss_subject_init_single(&subject, job, model, error))
        return FALSE;
    gboolean counts = job->export_format == QISS_EXPORT_QDK;
    if (counts || qiss_job_has(job, "clifford-t"))
        subject.rules = QISS_RULES_CLIFFORD_T;
    g_autoptr(QissProgram) program = qiss_subject_build(&subject, report, error);
    if (program)
        report->verbatim = counts ? logical_counts(&subject, program, error)
                                  : write_circuit(&subject, program, error);
    return report->verbatim != NULL;
}
