/* qiss-estimate: which sizes and circuits, and which levels of report for each. */
#include "job/estimate/estimate.h"
#include "base/memory.h"
#include "estimate/logical.h"
#include "job/tasks.h"

#include <math.h>

/* Depths take time linear in the days. */
#define MAX_SWEPT_DAYS 2000000

#define BYTES_PER_RUN 4e3
#define BYTES_PER_RUN_AND_SHOP_IN_DETAIL 4e4

enum {
    PAPER_TABLE_2,
    PAPER_TABLE_4,
    PAPER_TABLE_5
};

static void figure_clear(gpointer data)
{
    QissFigure *figure = data;
    g_free(figure->key);
    g_free(figure->name);
    qiss_cell_clear(&figure->cell);
}

static void estimate_free(gpointer data)
{
    QissEstimate *estimate = data;
    if (!estimate->alone)
        qiss_report_free(estimate->report);
    g_array_unref(estimate->figures);
    mpz_clear(estimate->run_rotations);
    g_free(estimate);
}

/* --paper only sets defaults: an option that is given still counts. */
static QissTableKind chosen_table(const QissJob *job)
{
    static const QissTableKind of_paper[] = {QISS_TABLE_QUBITS, QISS_TABLE_OPERATORS,
                                             QISS_TABLE_COMPONENTS};
    return qiss_job_has(job, "paper") && !qiss_job_has(job, "table") ? of_paper[job->paper]
                                                                     : (QissTableKind)job->table;
}

static GArray *chosen_circuits(const QissJob *job, const QissModel *model)
{
    GArray *circuits = g_array_copy(job->circuits);
    if (qiss_job_has(job, "paper") && !qiss_job_has(job, "circuit"))
        g_array_index(circuits, QissConstruction, 0) = QISS_PUBLISHED;
    if (job->all_circuits && !qiss_has_published_shape(model))
        g_array_remove_index(circuits, QISS_PUBLISHED);
    return circuits;
}

static gboolean has_further_level(const QissJob *job)
{
    return qiss_job_is_fault_tolerant(job) || qiss_job_has(job, "search") ||
           qiss_job_has(job, "formula");
}

static gboolean add_levels(QissEstimate *estimate, QissSearchOutlook *outlook, GArray *steady,
                           GError **error)
{
    const QissJob *job = estimate->subject.job;
    QissReport *report = estimate->report;
    if (job->format == QISS_FORMAT_JSON) {
        qiss_subject_start_json(&estimate->subject, report);
        qiss_json_set(report->json, "rotations", qiss_json_big(job->rotations));
    }
    if (estimate->alone) {
        QissTable *context = qiss_subject_add_context(&estimate->subject, report, 0);
        if (!qiss_job_has(job, "search"))
            qiss_table_add_fact(context, "grover_rotations", "", qiss_cell_big(job->rotations));
        if (!qiss_job_is_fault_tolerant(job))
            qiss_table_add_fact(context, "qubits", "",
                                qiss_cell_count(qiss_program_width(estimate->program)));
    }
    qiss_estimate_gates(estimate,
                        !has_further_level(job) || (estimate->alone && qiss_job_has(job, "table")));
    if (estimate->alone && estimate->program->warning)
        qiss_report_note(report, "Warning: %s.", estimate->program->warning);
    if (qiss_job_has(job, "formula"))
        qiss_estimate_formulas(estimate, steady);
    if (qiss_job_has(job, "search"))
        qiss_estimate_search(estimate, outlook);
    return !qiss_job_is_fault_tolerant(job) || qiss_estimate_fault_tolerant(estimate, error);
}

static gboolean run(QissEstimate *estimate, QissSearchOutlook *outlook, GArray *steady,
                    GError **error)
{
    const QissJob *job = estimate->subject.job;
    if (qiss_job_has(job, "paper") && job->paper != PAPER_TABLE_2 &&
        !qiss_job_has(job, "max-cost") && !qiss_job_has(job, "search"))
        estimate->subject.problem.tests_cost = FALSE;
    g_autoptr(QissProgram) program =
        qiss_subject_build(&estimate->subject, estimate->report, error);
    if (!program)
        return FALSE;
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    estimate->program = program;
    estimate->counter = counter;
    gboolean done = add_levels(estimate, outlook, steady, error);
    estimate->program = NULL;
    estimate->counter = NULL;
    return done;
}

static QissEstimate *add_estimate(GPtrArray *estimates, const QissJob *job,
                                  QissReport *alone_report)
{
    QissEstimate *estimate = g_new0(QissEstimate, 1);
    estimate->table = chosen_table(job);
    estimate->alone = alone_report != NULL;
    estimate->report = alone_report ? alone_report : qiss_report_new();
    estimate->figures = g_array_new(FALSE, FALSE, sizeof(QissFigure));
    g_array_set_clear_func(estimate->figures, figure_clear);
    mpz_init_set(estimate->run_rotations, job->rotations);
    g_ptr_array_add(estimates, estimate);
    return estimate;
}

static gboolean check_work(const QissJob *job, const QissModel *model, guint circuits,
                           GError **error)
{
    gboolean stacks =
        chosen_table(job) == QISS_TABLE_OPERATORS || chosen_table(job) == QISS_TABLE_ENCODING;
    if ((job->sweeps || circuits > 1) && job->plot && (stacks || qiss_job_has(job, "formula")))
        return QISS_FAIL(error, INPUT, "--plot does not go with a sweep or comparison of %s",
                         stacks ? "this --table" : "formulas");
    gint64 linear_days = 0;
    gint64 most_days = 0;
    for (guint i = 0; i < job->days->len; i++) {
        gint64 days = g_array_index(job->days, gint64, i);
        most_days = MAX(most_days, days);
        if (qiss_job_is_fault_tolerant(job) && days <= QISS_MAX_DEPTH_DAYS)
            linear_days += days;
    }
    if (linear_days > MAX_SWEPT_DAYS)
        return QISS_FAIL(error, LIMIT,
                         "the sweep's days add up to %ld; for depths the limit is 2,000,000",
                         linear_days);

    /* Every count is about as long as the number of rotations. */
    double digits = (double)mpz_sizeinbase(job->rotations, 10);
    if (qiss_job_has(job, "search"))
        digits = fmin((double)most_days * model->shifts_per_day * model->shift_bits / 2,
                      QISS_MAX_RUN_BITS) *
                 log10(2);
    gboolean detailed = stacks || job->format == QISS_FORMAT_JSON || job->days->len * circuits == 1;
    double bytes = detailed ? (BYTES_PER_RUN_AND_SHOP_IN_DETAIL + 200 * digits) * model->n_shops
                            : BYTES_PER_RUN + 40 * digits;
    return qiss_memory_check(log2(bytes * job->days->len * circuits), "the report", error);
}

gboolean qiss_task_estimate(const QissJob *job, const QissModel *model, QissReport *report,
                            GError **error)
{
    g_autoptr(GArray) circuits = chosen_circuits(job, model);
    if (!check_work(job, model, circuits->len, error))
        return FALSE;
    gboolean alone = !job->sweeps && circuits->len == 1;
    g_autoptr(GPtrArray) estimates = g_ptr_array_new_with_free_func(estimate_free);
    QissSearchOutlook outlook = {0};
    g_autoptr(GPtrArray) steady = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < circuits->len; i++)
        g_ptr_array_add(steady, g_array_new(FALSE, FALSE, sizeof(QissRange)));
    gboolean done = TRUE;
    for (guint size = 0; done && size < job->days->len; size++) {
        for (guint i = 0; done && i < circuits->len; i++) {
            QissEstimate *estimate = add_estimate(estimates, job, alone ? report : NULL);
            done = qiss_subject_init(&estimate->subject, job, model,
                                     g_array_index(job->days, gint64, size),
                                     g_array_index(circuits, QissConstruction, i), error) &&
                   run(estimate, &outlook, steady->pdata[i], error);
        }
        qiss_progress_report(&job->progress, "estimating", size + 1, job->days->len);
    }
    g_free(outlook.why_unknown);
    if (done && !alone)
        qiss_sweep_report(estimates, circuits->len, report);
    return done;
}
