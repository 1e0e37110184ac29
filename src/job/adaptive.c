/* qiss-simulate --gas: the trace of one run, or the statistics of many. */
#include "base/memory.h"
#include "job/schedule-view.h"
#include "job/tasks.h"
#include "search/gas.h"
#include "solve/optimum.h"

#include <math.h>

#define ROWS_FOR_PEOPLE 16
#define MAX_ROTATIONS_IN_ALL 1e9

static json_t *round_json(const QissProblem *problem, const QissRound *round)
{
    g_autofree guint8 *schedule = qiss_schedule_new(problem, round->index);
    gboolean has_cost = round->verdict.broken != QISS_RULE_CODE;
    return json_pack("{so sI so so sb}", "threshold", qiss_cost_json(problem, round->threshold),
                     "rotations", (json_int_t)round->rotations, "schedule",
                     qiss_schedule_json(problem, schedule), "cost",
                     has_cost ? qiss_cost_json(problem, round->verdict.cost) : json_null(), "valid",
                     round->verdict.broken == QISS_RULE_NONE);
}

static void add_trace(const QissSubject *subject, QissReport *report, const GArray *rounds)
{
    static const char *const columns[][2] = {
        {"round", "Round"},   {"threshold", "Threshold"}, {"m", "m"},       {"j", "Rotations"},
        {"so_far", "So far"}, {"measured", "Measured"},   {"cost", "Cost"}, {"verdict", "Verdict"}};
    const QissProblem *problem = &subject->problem;
    QissTable *table = qiss_subject_add_table(subject, report, "rounds",
                                              "Rounds of the adaptive search", 0, FALSE);
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++)
        qiss_table_add_column(table, columns[i][0], columns[i][1]);
    json_t *trace = json_array();
    for (guint i = 0; i < rounds->len; i++) {
        const QissRound *round = &g_array_index(rounds, QissRound, i);
        g_autofree guint8 *schedule = qiss_schedule_new(problem, round->index);
        g_autofree char *line = qiss_schedule_line(problem, schedule);
        QissRule broken = round->verdict.broken;
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_count(i + 1));
        qiss_table_add(table, qiss_cost_cell(problem, round->threshold));
        qiss_table_add(table, qiss_cell_real("%.2f", round->range));
        qiss_table_add(table, qiss_cell_count(round->rotations));
        qiss_table_add(table, qiss_cell_count(round->total_rotations));
        qiss_table_add(table, qiss_cell_text("%s", line));
        qiss_table_add(table, broken == QISS_RULE_CODE
                                  ? QISS_EMPTY_CELL
                                  : qiss_cost_cell(problem, round->verdict.cost));
        qiss_table_add(table, qiss_cell_text("%s", broken == QISS_RULE_NONE
                                                       ? "NEW BEST"
                                                       : qiss_verdict_word(&round->verdict)));
        json_array_append_new(trace, round_json(problem, round));
    }
    qiss_json_set(report->json, "trace", trace);
    qiss_schedule_line_legend(problem->model, report);
}

/* Adds the best schedule of @rounds, and returns the summary that it starts. */
static QissTable *add_best(const QissSubject *subject, QissReport *report, const GArray *rounds)
{
    const QissProblem *problem = &subject->problem;
    const QissRound *best = qiss_gas_best(rounds);
    g_autofree guint8 *schedule = best ? qiss_schedule_new(problem, best->index) : NULL;
    g_autofree char *line = best ? qiss_schedule_line(problem, schedule) : g_strdup("none");
    QissTable *facts = qiss_subject_add_table(subject, report, "gas", "Result", 0, TRUE);
    qiss_table_add_fact(facts, "best_cost", "Best cost",
                        best ? qiss_cost_cell(problem, best->verdict.cost)
                             : qiss_cell_text("none"));
    qiss_table_add_fact(facts, "best_schedule", "Best schedule", qiss_cell_text("%s", line));
    qiss_schedule_line_legend(problem->model, report);
    json_t *json = report->json;
    qiss_json_set(json, "best",
                  best ? json_pack("{so so}", "cost", qiss_cost_json(problem, best->verdict.cost),
                                   "schedule", qiss_schedule_json(problem, schedule))
                       : json_null());
    qiss_json_set(json, "rotations",
                  json_integer(g_array_index(rounds, QissRound, rounds->len - 1).total_rotations));
    qiss_json_set(json, "rounds", json_integer(rounds->len));
    return facts;
}

static void add_points(const QissSubject *subject, QissReport *report, const GArray *points)
{
    const QissProblem *problem = &subject->problem;
    QissTable *table =
        qiss_subject_add_table(subject, report, "gas-statistics",
                               "Best cost in hand, by percentile of the runs", 0, FALSE);
    qiss_table_add_column(table, "rotations", "Rotations");
    qiss_table_add_column(table, "optimal_so_far", "Optimal");
    qiss_table_add_column(table, "mean_cost", "Mean");
    for (int p = 0; p < QISS_N_PERCENTILES; p++) {
        g_autofree char *key = g_strdup_printf("p%d", qiss_percentiles[p]);
        g_autofree char *header = g_strdup_printf("%d%%", qiss_percentiles[p]);
        qiss_table_add_column(table, key, header);
    }
    guint step =
        subject->job->format >= QISS_FORMAT_CSV ? 1 : MAX(1, (points->len - 1) / ROWS_FOR_PEOPLE);
    /* The paper also looks at pi/4 sqrt(N). */
    guint quarter = (guint)ceil(G_PI / 4 * exp2((double)problem->decision_bits / 2));
    json_t *list = json_array();
    for (guint i = 0; i < points->len; i++) {
        const QissGasPoint *point = &g_array_index(points, QissGasPoint, i);
        if (i % step != 0 && i != quarter && i + 1 != points->len)
            continue;
        double mean = qiss_cost_value(problem, point->mean);
        json_t *percentiles = json_object();
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_count(point->rotations));
        qiss_table_add(table, qiss_cell_real("%.4f", point->optimal_fraction));
        qiss_table_add(table, qiss_cell_real("%.2f", mean));
        for (int p = 0; p < QISS_N_PERCENTILES; p++) {
            qiss_table_add(table, qiss_cost_cell(problem, point->percentiles[p]));
            qiss_json_set(percentiles, g_array_index(table->columns, QissTableColumn, 3 + p).key,
                          qiss_cost_json(problem, point->percentiles[p]));
        }
        json_array_append_new(list, json_pack("{si sf sf so}", "rotations", (int)i,
                                              "optimal_fraction", point->optimal_fraction,
                                              "mean_cost", mean, "percentiles", percentiles));
    }
    qiss_json_set(report->json, "by_rotations", list);
    qiss_report_note(report,
                     "A run that has found nothing yet counts with the first threshold. The "
                     "classical solver's optimum only grades the runs.");
}

static void add_statistics(const QissSubject *subject, QissReport *report,
                           const QissGasStatistics *statistics, const QissSolution *solution)
{
    add_points(subject, report, statistics->points);
    QissTable *facts = add_best(subject, report, statistics->best_run);
    gboolean solved = solution->schedule != NULL;
    qiss_table_add_fact(facts, "optimum", "Optimum",
                        solved ? qiss_cost_cell(&subject->problem, solution->cost)
                               : qiss_cell_text("none"));
    qiss_json_set(report->json, "optimum",
                  solved ? qiss_cost_json(&subject->problem, solution->cost) : json_null());
    qiss_table_add_fact(facts, "runs", "Runs", qiss_cell_count(subject->job->runs));
    qiss_json_set(report->json, "runs", json_integer(subject->job->runs));
    const struct {
        const char *key, *name, *format;
        double value;
    } means[] = {{"optimal_fraction", "Share that end with the optimum", "%.4f",
                  statistics->optimal_fraction},
                 {"mean_rotations_to_optimum", "Mean rotations until then, in those", "%.2f",
                  statistics->mean_rotations_to_optimum},
                 {"mean_rotations", "Mean rotations of a run", "%.2f", statistics->mean_rotations},
                 {"mean_rounds", "Mean rounds of a run", "%.2f", statistics->mean_rounds}};
    for (gsize i = 0; i < G_N_ELEMENTS(means); i++) {
        qiss_table_add_fact(facts, means[i].key, means[i].name,
                            isnan(means[i].value)
                                ? QISS_EMPTY_CELL
                                : qiss_cell_real(means[i].format, means[i].value));
        qiss_json_set(report->json, means[i].key, qiss_json_real(qiss_real(means[i].value)));
    }
}

static void draw(const QissSubject *subject, QissReport *report, const GArray *points, gint64 runs)
{
    const QissProblem *problem = &subject->problem;
    g_autofree char *description = qiss_subject_describe(subject, 0);
    g_autofree char *count = qiss_format_plural(runs, "sampled run");
    g_autofree char *title = g_strdup_printf("Adaptive search, %s: %s", count, description);
    QissPlot *plot = report->plot = qiss_plot_new(title);
    const QissGasPoint *first = (const QissGasPoint *)points->data;
    const QissGasPoint *end = first + points->len;
    qiss_plot_panel(plot, "Grover rotations so far", "Least cost found");
    double lowest = qiss_cost_value(problem, (double)end[-1].percentiles[0]);
    double highest = qiss_cost_value(problem, (double)first->percentiles[QISS_N_PERCENTILES - 1]);
    double margin = highest > lowest ? (highest - lowest) / 20 : 1 + highest / 20;
    qiss_plot_range(plot, 'x', 0, MAX(1, points->len - 1));
    qiss_plot_range(plot, 'y', lowest - margin, highest + margin);
    for (int low = 0; runs > 1 && low < QISS_N_PERCENTILES / 2; low++) {
        static const int shades[] = {5, 4, 3};
        int high = QISS_N_PERCENTILES - 1 - low;
        g_autofree char *name =
            g_strdup_printf("%d%% to %d%%", qiss_percentiles[low], qiss_percentiles[high]);
        qiss_plot_series(plot, name, QISS_PLOT_BAND, shades[low]);
        for (const QissGasPoint *point = first; point < end; point++)
            for (int edge = 0; edge < 2; edge++)
                qiss_plot_point(plot, (double)point->rotations + edge,
                                qiss_cost_value(problem, (double)point->percentiles[low]),
                                qiss_cost_value(problem, (double)point->percentiles[high]));
    }
    const int median = QISS_N_PERCENTILES / 2;
    for (int mean = 0; mean < (runs > 1 ? 2 : 1); mean++) {
        qiss_plot_series(plot,
                         runs == 1 ? NULL
                         : mean    ? "mean"
                                   : "median",
                         QISS_PLOT_STEPS, 2 * mean);
        for (const QissGasPoint *point = first; point < end; point++)
            qiss_plot_point(
                plot, (double)point->rotations,
                qiss_cost_value(problem, mean ? point->mean : (double)point->percentiles[median]),
                0);
    }
}

static void add_settings(const QissSubject *subject, QissReport *report,
                         const QissGasOptions *options)
{
    g_autofree char *growth = qiss_format_double("%g", options->growth);
    g_autofree char *budget = qiss_format_count(options->budget);
    qiss_subject_start_json(subject, report);
    qiss_subject_add_context(subject, report, 0);
    qiss_json_set(report->json, "seed", qiss_seed_json(subject->job));
    qiss_json_set(report->json, "lambda", json_real(options->growth));
    qiss_json_set(report->json, "max_rotations", json_integer(options->budget));
    qiss_report_note(
        report,
        "Sampled with seed %lu and lambda = %s. A run stops after the round that takes its "
        "rotations above %s.",
        options->seed, growth, budget);
}

static gboolean choose_options(const QissSubject *subject, QissGasOptions *options, GError **error)
{
    const QissJob *job = subject->job;
    double root = floor(exp2((double)subject->problem.decision_bits / 2));
    double budget = qiss_job_has(job, "max-rotations") ? (double)job->budget : root;
    if (!qiss_search_check_size(&subject->problem, fmin(budget, root), budget + ROWS_FOR_PEOPLE,
                                error))
        return FALSE;
    *options = (QissGasOptions){job->growth, (gint64)budget, job->seed};
    if (budget * (double)job->runs > MAX_ROTATIONS_IN_ALL)
        return QISS_FAIL(error, LIMIT,
                         "%ld runs of %ld rotations are past the limit of 10^9 in all", job->runs,
                         options->budget);
    return TRUE;
}

gboolean qiss_task_adaptive_search(const QissJob *job, const QissModel *model, QissReport *report,
                                   GError **error)
{
    QissSubject subject;
    QissGasOptions options;
    if (!qiss_subject_init_single(&subject, job, model, error) ||
        !choose_options(&subject, &options, error))
        return FALSE;
    const QissProblem *problem = &subject.problem;
    g_autoptr(QissSolution) solution =
        job->runs ? qiss_solve(problem, QISS_SOLVE, &job->progress, error) : NULL;
    if (job->runs && !solution)
        return FALSE;
    g_autoptr(QissSampler) sampler =
        qiss_sampler_new(problem, subject.construction, subject.rules, &job->progress, error);
    gint64 optimum = solution && solution->schedule ? solution->cost : -1;
    g_autoptr(QissGasStatistics) statistics =
        sampler ? qiss_gas_statistics(problem, sampler, &options, MAX(1, job->runs), optimum,
                                      &job->progress, error)
                : NULL;
    if (!statistics)
        return FALSE;

    double rows = job->runs ? statistics->points->len : statistics->best_run->len;
    if (!qiss_memory_check(log2(rows * (6000 + 200.0 * (double)qiss_schedule_size(problem))),
                           "the report", error))
        return FALSE;
    if (qiss_sampler_warning(sampler))
        g_ptr_array_add(report->warnings, g_strdup(qiss_sampler_warning(sampler)));
    add_settings(&subject, report, &options);
    const GArray *rounds = statistics->best_run;
    if (solution) {
        add_statistics(&subject, report, statistics, solution);
    } else {
        add_trace(&subject, report, rounds);
        QissTable *facts = add_best(&subject, report, rounds);
        qiss_table_add_fact(facts, "rotations", "Rotations",
                            qiss_cell_count((gint64)statistics->mean_rotations));
        qiss_table_add_fact(facts, "rounds", "Rounds", qiss_cell_count(rounds->len));
    }
    if (job->plot)
        draw(&subject, report, statistics->points, MAX(1, job->runs));
    return TRUE;
}
