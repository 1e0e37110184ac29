#include "job/schedule-view.h"
#include "job/tasks.h"
#include "search/outcomes.h"

#include <math.h>

#define LISTED_FOR_PEOPLE 32
#define LISTED_FOR_PROGRAMS 4096
#define LABELLED_BARS 32
#define BAR_WIDTH 30

static gint64 listed(const QissJob *job)
{
    if (job->top > 0)
        return job->top;
    return job->format >= QISS_FORMAT_CSV ? LISTED_FOR_PROGRAMS : LISTED_FOR_PEOPLE;
}

static void add_outcome_row(const QissSubject *subject, QissTable *table,
                            const QissOutcome *outcome, double highest)
{
    const QissProblem *problem = &subject->problem;
    g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
    g_autofree char *line = qiss_schedule_line(problem, schedule);
    QissVerdict verdict = qiss_judge(problem, schedule);
    qiss_table_add_row(table);
    qiss_table_add(table, qiss_cell_text("%s", line));
    qiss_table_add(table, verdict.broken == QISS_RULE_CODE ? QISS_EMPTY_CELL
                                                           : qiss_cost_cell(problem, verdict.cost));
    qiss_table_add(table, qiss_cell_text("%s", qiss_verdict_word(&verdict)));
    qiss_table_add(table, qiss_cell_real(highest < 1e-3 ? "%.4e" : "%.6f", outcome->probability));
    if (subject->job->shots > 0)
        qiss_table_add(table, qiss_cell_count(outcome->shots));
    if (subject->job->format == QISS_FORMAT_TEXT)
        qiss_table_add(table,
                       (QissCell){.shown = g_strnfill(
                                      lround(BAR_WIDTH * outcome->probability / highest), '#')});
}

static json_t *outcome_json(const QissSubject *subject, const QissOutcome *outcome)
{
    const QissProblem *problem = &subject->problem;
    g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
    QissVerdict verdict = qiss_judge(problem, schedule);
    return json_pack(
        "{so sf sb so so*}", "schedule", qiss_schedule_json(problem, schedule), "probability",
        outcome->probability, "valid", verdict.broken == QISS_RULE_NONE, "cost",
        verdict.broken == QISS_RULE_CODE ? json_null() : qiss_cost_json(problem, verdict.cost),
        "shots", subject->job->shots > 0 ? json_integer(outcome->shots) : NULL);
}

static void add_outcomes(const QissSubject *subject, QissReport *report, const char *heading,
                         const GArray *likeliest)
{
    const QissJob *job = subject->job;
    QissTable *table = qiss_subject_add_table(subject, report, "outcomes", heading, 0, FALSE);
    qiss_table_add_column(table, "schedule", "Schedule");
    qiss_table_add_column(table, "cost", "Cost");
    qiss_table_add_column(table, "verdict", "Verdict");
    qiss_table_add_column(table, "probability", "Probability");
    if (job->shots > 0)
        qiss_table_add_column(table, "shots", "Shots");
    if (job->format == QISS_FORMAT_TEXT)
        qiss_table_add_column(table, "chart", "Chart");
    const QissOutcome *outcomes = (const QissOutcome *)likeliest->data;
    gint64 count = MIN(likeliest->len, listed(job));
    json_t *list = json_array();
    for (gint64 i = 0; i < count; i++) {
        if (qiss_subject_wants_json(subject))
            json_array_append_new(list, outcome_json(subject, &outcomes[i]));
        else
            add_outcome_row(subject, table, &outcomes[i], outcomes[0].probability);
    }
    gint64 states = 1L << subject->problem.decision_bits;
    qiss_json_set(report->json, "outcomes_truncated", json_boolean(count < states));
    qiss_json_set(report->json, "outcomes", list);
    qiss_schedule_line_legend(subject->problem.model, report);
    g_autofree char *all = qiss_format_count(states);
    if (count < states)
        qiss_report_note(report,
                         "Only the %ld likeliest of %s outcomes are listed; --top lists more.",
                         count, all);
}

static void add_summary(const QissSubject *subject, QissReport *report,
                        const QissOutcomes *outcomes)
{
    const QissJob *job = subject->job;
    QissTable *facts = qiss_subject_add_table(subject, report, "search", "Summary", 0, TRUE);
    qiss_table_add_fact(facts, "rotations", "Rotations", qiss_cell_big(job->rotations));
    qiss_table_add_fact(facts, "schedules", "Schedules",
                        qiss_cell_count(1L << subject->problem.decision_bits));
    qiss_table_add_fact(facts, "marked", "Marked by the circuit",
                        qiss_cell_count(outcomes->marked));
    qiss_table_add_fact(facts, "valid_schedules", "Valid by the line's rules",
                        qiss_cell_count(outcomes->valid));
    qiss_table_add_fact(facts, "valid_probability", "Probability of a valid schedule",
                        qiss_cell_real("%.6g", outcomes->valid_probability));
    json_t *json = report->json;
    qiss_json_set(json, "rotations", qiss_json_big(job->rotations));
    qiss_json_set(json, "marked", json_integer(outcomes->marked));
    qiss_json_set(json, "valid_schedules", json_integer(outcomes->valid));
    qiss_json_set(json, "valid_probability", json_real(outcomes->valid_probability));
    if (job->shots == 0)
        return;
    qiss_table_add_fact(facts, "all_shots", "Shots", qiss_cell_count(job->shots));
    qiss_table_add_fact(facts, "valid_shots", "Valid shots (sampled)",
                        qiss_cell_count(outcomes->valid_shots));
    qiss_report_note(report, "Probabilities are exact. Shots are sampled with seed %lu.",
                     job->seed);
    qiss_json_set(json, "shots", json_integer(job->shots));
    qiss_json_set(json, "valid_shots", json_integer(outcomes->valid_shots));
    qiss_json_set(json, "seed", qiss_seed_json(job));
}

static void label_bars(const QissProblem *problem, QissPlot *plot)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (gint64 index = 0; index < 1L << problem->decision_bits; index++) {
        g_autofree guint8 *schedule = qiss_schedule_new(problem, index);
        g_ptr_array_add(names, qiss_schedule_line(problem, schedule));
    }
    qiss_plot_categories(plot, 'x', names);
    qiss_plot_set(plot, "set xtics rotate by 45 right");
}

static void draw(const QissSubject *subject, QissReport *report, const char *heading,
                 const GArray *likeliest)
{
    const QissProblem *problem = &subject->problem;
    gint64 states = 1L << problem->decision_bits;
    gboolean shots = subject->job->shots > 0;
    g_autofree char *description = qiss_subject_describe(subject, 0);
    g_autofree char *cut = g_strdup_printf(" (the %u likeliest)", likeliest->len);
    g_autofree char *title =
        g_strdup_printf("%s%s: %s", heading, likeliest->len < states ? cut : "", description);
    QissPlot *plot = report->plot = qiss_plot_new(title);
    qiss_plot_panel(plot,
                    states <= LABELLED_BARS ? "Schedule (hours of each shop)"
                                            : "Schedule (decision qubits as a number)",
                    shots ? "Shots (sampled)" : "Probability");
    qiss_plot_set(plot, "set yrange [0:*]; set xrange [-1:%ld]; set format x '%%.0f'", states);
    if (states <= LABELLED_BARS)
        label_bars(problem, plot);
    for (int valid = 0; valid < 2; valid++) {
        qiss_plot_series(plot, valid ? "valid" : "not valid",
                         states > 1024 ? QISS_PLOT_MARKS : QISS_PLOT_BARS, valid ? 0 : 3);
        for (guint i = 0; i < likeliest->len; i++) {
            const QissOutcome *outcome = &g_array_index(likeliest, QissOutcome, i);
            g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
            if ((qiss_judge(problem, schedule).broken == QISS_RULE_NONE) == valid)
                qiss_plot_point(plot, (double)outcome->index,
                                shots ? (double)outcome->shots : outcome->probability, 0);
        }
    }
}

gboolean qiss_task_simulate(const QissJob *job, const QissModel *model, QissReport *report,
                            GError **error)
{
    if (qiss_job_has(job, "gas"))
        return qiss_task_adaptive_search(job, model, report, error);
    QissSubject subject;
    gint64 rotations = qiss_job_capped_rotations(job);
    if (!qiss_subject_init_single(&subject, job, model, error) ||
        !qiss_search_check_size(&subject.problem, (double)rotations, (double)listed(job), error))
        return FALSE;
    g_autoptr(QissProgram) program = qiss_subject_build(&subject, report, error);
    QissMeasureOptions options = {rotations, job->shots, job->seed,
                                  MAX(listed(job), job->plot ? LISTED_FOR_PROGRAMS : 0)};
    g_autoptr(QissOutcomes) outcomes =
        program ? qiss_outcomes_find(&subject.problem, program, &options, &job->progress, error)
                : NULL;
    if (!outcomes)
        return FALSE;

    g_autofree char *count = qiss_format_plural(rotations, "rotation");
    g_autofree char *heading = g_strdup_printf("Outcomes after %s", count);
    qiss_subject_start_json(&subject, report);
    qiss_subject_add_context(&subject, report, 0);
    add_outcomes(&subject, report, heading, outcomes->likeliest);
    add_summary(&subject, report, outcomes);
    if (job->plot)
        draw(&subject, report, heading, outcomes->likeliest);
    return TRUE;
}
