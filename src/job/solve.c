#include "base/memory.h"
#include "job/schedule-view.h"
#include "job/tasks.h"
#include "solve/optimum.h"
#include "solve/spectrum.h"

#include <math.h>

static void add_summary(const QissSubject *subject, QissReport *report,
                        const QissSolution *solution)
{
    const QissProblem *problem = &subject->problem;
    gboolean found = solution->schedule != NULL;
    QissTable *facts = qiss_subject_add_table(subject, report, "optimum", "Exact optimum", 0, TRUE);
    qiss_table_add_fact(facts, "cost", "Least cost",
                        found ? qiss_cost_cell(problem, solution->cost) : qiss_cell_text("none"));
    qiss_table_add_fact(facts, "lower_bound", "Lower bound (Eq. 6)",
                        qiss_cost_cell(problem, problem->lower_bound));
    qiss_table_add_fact(facts, "volume", "Volume",
                        found ? qiss_cell_count(solution->volume) : qiss_cell_text("none"));
    qiss_table_add_fact(
        facts, "corridor", "Volume corridor",
        qiss_cell_text("%ld..%ld", problem->corridor.least, problem->corridor.most));
    gboolean counted = !qiss_job_has(subject->job, "no-count");
    if (counted) {
        qiss_table_add_fact(facts, "optimal_schedules", "Optimal schedules",
                            qiss_cell_big(solution->optimal));
        qiss_table_add_fact(facts, "valid_schedules", "Valid schedules",
                            qiss_cell_big(solution->valid));
    }
    if (!found)
        qiss_report_note(report, "No valid schedule exists.");

    json_t *json = report->json;
    qiss_json_set(json, "cost", found ? qiss_cost_json(problem, solution->cost) : json_null());
    qiss_json_set(json, "volume", found ? qiss_json_count(solution->volume) : json_null());
    qiss_json_set(json, "corridor",
                  json_pack("[oo]", qiss_json_count(problem->corridor.least),
                            qiss_json_count(problem->corridor.most)));
    qiss_json_set(json, "lower_bound", qiss_cost_json(problem, problem->lower_bound));
    qiss_json_set(json, "optimal_schedules",
                  counted ? qiss_json_big(solution->optimal) : json_null());
    qiss_json_set(json, "valid_schedules", counted ? qiss_json_big(solution->valid) : json_null());
    qiss_json_set(json, "schedule",
                  found ? qiss_schedule_json(problem, solution->schedule) : json_null());
}

static void add_spectrum(const QissSubject *subject, QissReport *report, const GArray *lines)
{
    const QissProblem *problem = &subject->problem;
    QissTable *table = qiss_subject_add_table(subject, report, "spectrum",
                                              "Valid schedules at each cost", 0, FALSE);
    qiss_table_add_column(table, "at_cost", "Cost");
    qiss_table_add_column(table, "schedules", "Schedules");
    json_t *list = json_array();
    if (report->plot) {
        qiss_plot_panel(report->plot, "Cost", "log2 of the valid schedules");
        qiss_plot_series(report->plot, NULL, QISS_PLOT_MARKS, 1);
    }
    for (guint i = 0; i < lines->len; i++) {
        const QissSpectralLine *line = &g_array_index(lines, QissSpectralLine, i);
        double size_log2 = (double)log2l(line->schedules);
        gboolean exact = size_log2 < 53;
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cost_cell(problem, line->cost));
        qiss_table_add(table, exact ? qiss_cell_count((gint64)line->schedules)
                                    : qiss_cell_power(size_log2));
        json_array_append_new(list, json_pack("{so so sf}", "cost",
                                              qiss_cost_json(problem, line->cost), "schedules",
                                              exact ? json_integer((gint64)line->schedules)
                                                    : qiss_json_real(qiss_real(line->schedules)),
                                              "schedules_log2", size_log2));
        if (report->plot)
            qiss_plot_point(report->plot, qiss_cost_value(problem, (double)line->cost), size_log2,
                            0);
        if (!exact)
            qiss_report_note(report, "Above 2^53, the numbers at each cost are floating point.");
    }
    qiss_json_set(report->json, "spectrum", list);
}

/* A cell of the schedule's table takes about this many bytes. */
#define BYTES_PER_CELL 200

gboolean qiss_task_solve(const QissJob *job, const QissModel *model, QissReport *report,
                         GError **error)
{
    QissSubject subject;
    if (!qiss_subject_init_single(&subject, job, model, error))
        return FALSE;
    const QissProblem *problem = &subject.problem;
    double cells = (double)problem->shifts * (model->n_shops + model->n_buffers + 4);
    if (!qiss_memory_check(log2(cells * BYTES_PER_CELL), "listing the schedule", error))
        return FALSE;
    g_autoptr(GArray) lines = NULL;
    if (qiss_job_has(job, "spectrum") &&
        !(lines = qiss_spectrum_find(problem, &job->progress, error)))
        return FALSE;
    g_autoptr(QissSolution) solution =
        qiss_solve(problem, qiss_job_has(job, "no-count") ? QISS_SOLVE : QISS_SOLVE_AND_COUNT,
                   &job->progress, error);
    if (!solution)
        return FALSE;

    qiss_subject_start_json(&subject, report);
    qiss_subject_add_context(&subject, report, 0);
    if (job->plot) {
        g_autofree char *description = qiss_subject_describe(&subject, 0);
        g_autofree char *title = g_strdup_printf(
            "%s: %s", solution->schedule ? "An optimal schedule" : "No valid schedule",
            description);
        report->plot = qiss_plot_new(title);
        qiss_schedule_plot(problem, report->plot, solution->schedule);
    }
    if (solution->schedule)
        qiss_schedule_add_table(&subject, report, "An optimal schedule", solution->schedule);
    if (lines)
        add_spectrum(&subject, report, lines);
    add_summary(&subject, report, solution);
    return TRUE;
}
