/* What one report is about: a problem, and the circuit for it. */
#pragma once

#include "job/job.h"
#include "report/json.h"

typedef struct {
    const QissJob *job;
    QissProblem problem;
    QissConstruction construction;
    QissRules rules;
} QissSubject;

gboolean qiss_subject_init(QissSubject *subject, const QissJob *job, const QissModel *model,
                           gint64 days, QissConstruction construction, GError **error);

/* For the job's one size and circuit. */
gboolean qiss_subject_init_single(QissSubject *subject, const QissJob *job, const QissModel *model,
                                  GError **error);

/* Builds the circuit, and passes its warning on to @report. */
QissProgram *qiss_subject_build(const QissSubject *subject, QissReport *report, GError **error);

/* What a description leaves out, because it varies or does not apply. */
typedef enum {
    QISS_OMIT_DAYS = 1 << 0,
    QISS_OMIT_CIRCUIT = 1 << 1,
    QISS_OMIT_DECOMPOSITION = 1 << 2,
} QissOmissions;

/* "280 days, fourier circuit, decomposed, with the cost test" */
char *qiss_subject_describe(const QissSubject *subject, QissOmissions omit);

/* Adds what is described to the report's CSV columns. Returns their table, which takes more. */
QissTable *qiss_subject_add_context(const QissSubject *subject, QissReport *report,
                                    QissOmissions omit);

/* Starts the report's JSON with the same. */
void qiss_subject_start_json(const QissSubject *subject, QissReport *report);

/* Adds a table with the description after its @heading. */
QissTable *qiss_subject_add_table(const QissSubject *subject, QissReport *report, const char *kind,
                                  const char *heading, QissOmissions omit, gboolean of_facts);

static inline gboolean qiss_subject_wants_json(const QissSubject *subject)
{
    return subject->job->format == QISS_FORMAT_JSON;
}

static inline QissCell qiss_cost_cell(const QissProblem *problem, gint64 ticks)
{
    return qiss_cell_decimal(qiss_model_format_cost(problem->model, ticks));
}

static inline json_t *qiss_cost_json(const QissProblem *problem, gint64 ticks)
{
    return qiss_json_decimal(qiss_model_format_cost(problem->model, ticks));
}

static inline json_t *qiss_seed_json(const QissJob *job)
{
    return qiss_json_decimal(g_strdup_printf("%lu", job->seed));
}

/* A cost as a plot needs it. */
double qiss_cost_value(const QissProblem *problem, double ticks);
