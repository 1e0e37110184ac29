#include "job/subject.h"

#define MAX_THRESHOLD_BITS 62

gboolean qiss_subject_init(QissSubject *subject, const QissJob *job, const QissModel *model,
                           gint64 days, QissConstruction construction, GError **error)
{
    *subject = (QissSubject){.job = job,
                             .construction = construction,
                             .rules = qiss_job_has(job, "decompose") ? QISS_RULES_DECOMPOSE : 0};
    /* What runs is what is exported, where the gates with many controls are ladders. */
    if (job->task == QISS_TASK_SIMULATE || job->task == QISS_TASK_VERIFY)
        subject->rules |= QISS_RULES_EXPORT;
    if (!qiss_problem_init(&subject->problem, model, days, error))
        return FALSE;
    subject->problem.tests_cost = job->task != QISS_TASK_SOLVE && !qiss_job_has(job, "no-cost");
    if (!qiss_job_has(job, "max-cost"))
        return TRUE;
    QISS_BIG(ticks);
    qiss_model_ticks_reaching(model, job->max_cost, ticks);
    /* A far higher threshold still admits every schedule, and keeps the bits that a register sees.
     */
    if (mpz_sizeinbase(ticks, 2) > MAX_THRESHOLD_BITS) {
        mpz_fdiv_r_2exp(ticks, ticks, MAX_THRESHOLD_BITS - 1);
        mpz_setbit(ticks, MAX_THRESHOLD_BITS - 1);
    }
    subject->problem.threshold = mpz_get_si(ticks);
    return TRUE;
}

gboolean qiss_subject_init_single(QissSubject *subject, const QissJob *job, const QissModel *model,
                                  GError **error)
{
    return qiss_subject_init(subject, job, model, g_array_index(job->days, gint64, 0),
                             g_array_index(job->circuits, QissConstruction, 0), error);
}

QissProgram *qiss_subject_build(const QissSubject *subject, QissReport *report, GError **error)
{
    QissProgram *program =
        qiss_oracle_build(&subject->problem, subject->construction, subject->rules, error);
    if (program && program->warning)
        g_ptr_array_add(report->warnings, g_strdup(program->warning));
    return program;
}

static gboolean has_circuit(const QissSubject *subject)
{
    return subject->job->task != QISS_TASK_SOLVE;
}

static gboolean is_decomposed(const QissSubject *subject)
{
    return (subject->rules & QISS_REWRITES(CCNOT)) != 0;
}

static char *given_threshold(const QissSubject *subject)
{
    return qiss_job_has(subject->job, "max-cost")
               ? qiss_format_decimal(subject->job->max_cost, 2 * QISS_PLACES)
               : NULL;
}

char *qiss_subject_describe(const QissSubject *subject, QissOmissions omit)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *threshold = given_threshold(subject);
    if (subject->job->model)
        g_ptr_array_add(parts, g_strdup_printf("line %s", subject->problem.model->name));
    if (!(omit & QISS_OMIT_DAYS))
        g_ptr_array_add(parts, qiss_format_plural(subject->problem.days, "day"));
    if (has_circuit(subject) && !(omit & QISS_OMIT_CIRCUIT))
        g_ptr_array_add(
            parts, g_strdup_printf("%s circuit", qiss_construction_name(subject->construction)));
    if (has_circuit(subject) && !(omit & QISS_OMIT_DECOMPOSITION))
        g_ptr_array_add(parts, g_strdup(is_decomposed(subject) ? "decomposed" : "not decomposed"));
    if (threshold)
        g_ptr_array_add(parts, g_strdup_printf("cost below %s", threshold));
    else if (has_circuit(subject))
        g_ptr_array_add(
            parts, g_strdup(subject->problem.tests_cost ? "with the cost test" : "no cost test"));
    g_ptr_array_add(parts, NULL);
    return g_strjoinv(", ", (char **)parts->pdata);
}

/* "components-280-fourier", a LaTeX label for a table of this @kind. */
static char *latex_label(const QissSubject *subject, const char *kind)
{
    return g_strdup_printf(
        "%s-%ld%s%s%s", kind, subject->problem.days, has_circuit(subject) ? "-" : "",
        has_circuit(subject) ? qiss_construction_name(subject->construction) : "",
        is_decomposed(subject) ? "-decomposed" : "");
}

static QissCell truth_cell(gboolean value)
{
    return qiss_cell_text("%s", value ? "true" : "false");
}

QissTable *qiss_subject_add_context(const QissSubject *subject, QissReport *report,
                                    QissOmissions omit)
{
    QissTable *context = qiss_report_add_facts(report, "context", NULL);
    qiss_table_add_fact(context, "model", "", qiss_cell_text("%s", subject->problem.model->name));
    if (!(omit & QISS_OMIT_DAYS))
        qiss_table_add_fact(context, "days", "", qiss_cell_count(subject->problem.days));
    if (!has_circuit(subject))
        return context;
    if (!(omit & QISS_OMIT_CIRCUIT))
        qiss_table_add_fact(context, "circuit", "",
                            qiss_cell_text("%s", qiss_construction_name(subject->construction)));
    qiss_table_add_fact(context, "decomposed", "", truth_cell(is_decomposed(subject)));
    qiss_table_add_fact(context, "cost_test", "", truth_cell(subject->problem.tests_cost));
    if (qiss_job_has(subject->job, "max-cost"))
        qiss_table_add_fact(context, "max_cost", "", qiss_cell_decimal(given_threshold(subject)));
    return context;
}

void qiss_subject_start_json(const QissSubject *subject, QissReport *report)
{
    json_t *json = report->json =
        json_pack("{si ss sI}", "format_version", QISS_FORMAT_VERSION, "model",
                  subject->problem.model->name, "days", (json_int_t)subject->problem.days);
    if (!has_circuit(subject))
        return;
    char *threshold = given_threshold(subject);
    qiss_json_set(json, "circuit", json_string(qiss_construction_name(subject->construction)));
    qiss_json_set(json, "decomposed", json_boolean(is_decomposed(subject)));
    qiss_json_set(json, "cost_test", json_boolean(subject->problem.tests_cost));
    qiss_json_set(json, "max_cost", threshold ? qiss_json_decimal(threshold) : json_null());
}

QissTable *qiss_subject_add_table(const QissSubject *subject, QissReport *report, const char *kind,
                                  const char *heading, QissOmissions omit, gboolean of_facts)
{
    g_autofree char *label = latex_label(subject, kind);
    g_autofree char *description = qiss_subject_describe(subject, omit);
    g_autofree char *title = g_strdup_printf("%s: %s", heading, description);
    return of_facts ? qiss_report_add_facts(report, label, title)
                    : qiss_report_add_table(report, label, title);
}

double qiss_cost_value(const QissProblem *problem, double ticks)
{
    return ticks * mpz_get_d(problem->model->tick) / QISS_MILLION / QISS_MILLION;
}
