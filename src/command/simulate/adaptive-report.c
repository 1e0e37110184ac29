#include "command/simulate/adaptive-report.h"
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"

/* For people, the table of percentiles is thinned to evenly spaced rows, about so many. */
#define ROWS_FOR_PEOPLE 16

/* A schedule of more shifts is too wide for a table's cell, and is left to CSV and JSON. */
#define SHIFTS_FOR_PEOPLE 12

/* An estimate of the plot script's memory for one number of rotations, in all its series. */
#define BYTES_PER_PLOTTED_POINT 1000

static gboolean shows_schedules(const QissProblem *problem)
{
    return problem->shifts <= SHIFTS_FOR_PEOPLE;
}

/* Lists the rounds of one run. A valid schedule costs less than the round's threshold, and so is
 * always a new best. */
static void add_trace(QissRecord *record, const QissProblem *problem, const GArray *rounds)
{
    QissTable *table = qiss_record_list(record, "rounds", "Rounds of the adaptive search", "trace");
    table->provenance = QISS_PROVENANCE_SAMPLED;
    for (guint i = 0; i < rounds->len; i++) {
        const QissRound *round = &g_array_index(rounds, QissRound, i);
        g_autofree guint8 *schedule = qiss_schedule_new(problem, round->index);
        gboolean valid = round->verdict.broken_rule == QISS_RULE_NONE;
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(i + 1), "round", "Round");
        QISS_ADD(table, qiss_value_cost(problem, round->threshold), "threshold", "Threshold");
        QISS_ADD(table, qiss_value_real("%.2f", round->range), "m", "m");
        QISS_ADD(table, qiss_value_count(round->rotations), "rotations", "Rotations",
                 .csv_name = "j");
        QISS_ADD(table, qiss_value_count(round->total_rotations), "so_far", "So far");
        QISS_ADD(table, qiss_value_schedule(record, problem, schedule), "schedule",
                 shows_schedules(problem) ? "Measured" : NULL, .csv_name = "measured");
        QISS_ADD(table, qiss_value_verdict_cost(problem, &round->verdict), "cost", "Cost");
        QISS_ADD(table,
                 qiss_value_text("%s", valid ? "NEW BEST" : qiss_verdict_word(&round->verdict)),
                 "verdict", "Verdict");
        QISS_ADD(table, qiss_value_boolean(valid), "valid", .csv_since = 1);
    }
    if (shows_schedules(problem))
        qiss_report_schedule_note(table, problem->model);
}

/* Lists the best cost that the runs hold after each number of Grover rotations. */
static void add_percentiles(QissRecord *record, const QissAdaptiveSimulation *simulation)
{
    const QissProblem *problem = &simulation->instance.problem;
    const GArray *points = simulation->statistics->points;
    QissTable *table = qiss_record_list(
        record, "gas-statistics", "Best cost in hand, by percentile of the runs", "by_rotations");
    table->provenance = QISS_PROVENANCE_SAMPLED;
    const char *keys[QISS_N_PERCENTILES];
    const char *labels[QISS_N_PERCENTILES];
    for (int p = 0; p < QISS_N_PERCENTILES; p++) {
        keys[p] = qiss_record_printf(record, "p%d", qiss_percentiles[p]);
        labels[p] = qiss_record_printf(record, "%d%%", qiss_percentiles[p]);
    }
    guint step =
        record->format >= QISS_FORMAT_CSV ? 1 : MAX(1, (points->len - 1) / ROWS_FOR_PEOPLE);
    /* The paper also looks at pi/4 sqrt(N), the best number of rotations for one marked word. */
    double grover_optimum = ceil(G_PI / 4 * exp2((double)problem->decision_bits / 2));
    for (guint i = 0; i < points->len; i++) {
        const QissAdaptivePoint *point = &g_array_index(points, QissAdaptivePoint, i);
        gboolean is_listed = i % step == 0 || i == grover_optimum || i + 1 == points->len;
        if (!is_listed)
            continue;
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(point->rotations), "rotations", "Rotations");
        QISS_ADD(table,
                 qiss_value_real("%.4f", simulation->is_graded ? point->optimal_fraction : NAN),
                 "optimal_fraction", "Optimal", .csv_name = "optimal_so_far");
        QISS_ADD(table, qiss_value_real("%.2f", qiss_plotted_cost(problem, point->mean)),
                 "mean_cost", "Mean");
        for (int p = 0; p < QISS_N_PERCENTILES; p++)
            QISS_ADD(table, qiss_value_cost(problem, point->percentiles[p]), keys[p], labels[p],
                     .json_group = "percentiles");
    }
    QISS_NOTE(table, TABLE,
              "A run that has found nothing yet counts with the first threshold. The classical "
              "solver's optimum only grades the runs.");
}

/* Adds the result of the run with these @rounds. If it is the best @of_many, its length says
 * little, and is left to JSON. */
static void add_best(QissTable *facts, const QissProblem *problem, const GArray *rounds,
                     gboolean of_many)
{
    const QissRound *best = qiss_adaptive_best_round(rounds);
    g_autofree guint8 *schedule = best ? qiss_schedule_new(problem, best->index) : NULL;
    const QissRound *last = &g_array_index(rounds, QissRound, rounds->len - 1);
    guint only_in = of_many ? QISS_IN(JSON) : 0;
    if (!best)
        QISS_ADD(facts, QISS_NO_VALUE, "best", QISS_JSON_ONLY);
    QISS_ADD(
        facts, best ? qiss_value_cost(problem, best->verdict.cost) : qiss_value_missing("none"),
        "cost", "Best cost", .json_group = "best", .csv_name = "best_cost",
        .sweep_name = "best_cost", .sweep_role = of_many ? QISS_SWEEP_DETAIL : QISS_SWEEP_USUAL,
        QISS_HEADLINE("Best cost", "Best cost"));
    QISS_ADD(facts,
             best ? qiss_value_schedule(facts->record, problem, schedule)
                  : qiss_value_missing("none"),
             "schedule", shows_schedules(problem) ? "Best schedule" : NULL, .json_group = "best",
             .csv_name = "best_schedule");
    QISS_ADD(facts, qiss_value_count(last->total_rotations), "rotations", "Rotations",
             .only_in = only_in, .sweep_label = of_many ? NULL : "Rotations");
    QISS_ADD(facts, qiss_value_count(rounds->len), "rounds", "Rounds", .only_in = only_in,
             .sweep_label = of_many ? NULL : "Rounds");
    if (shows_schedules(problem))
        qiss_report_schedule_note(facts, problem->model);
    else
        QISS_ADVISE(facts, TABLE, "CSV and JSON have the schedules.");
}

static QissValue optimum_value(const QissAdaptiveSimulation *simulation)
{
    if (simulation->optimum >= 0)
        return qiss_value_cost(&simulation->instance.problem, simulation->optimum);
    return qiss_value_missing(simulation->is_graded ? "none" : "unknown");
}

static void add_statistics(QissTable *facts, const QissAdaptiveSimulation *simulation)
{
    const QissAdaptiveStatistics *statistics = simulation->statistics;
    QISS_ADD(facts, optimum_value(simulation), "optimum", "Optimum", .sweep_label = "Optimum");
    QISS_ADD(facts, qiss_value_count(simulation->options.runs), "runs", "Runs");
    QISS_ADD(facts,
             qiss_value_real("%.4f", simulation->is_graded ? statistics->optimal_fraction : NAN),
             "optimal_fraction", "Share that end with the optimum", .sweep_label = "Success rate");
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rotations_to_optimum),
             "mean_rotations_to_optimum", "Mean rotations to the optimum, in those",
             .why_missing = "no run found the optimum",
             QISS_HEADLINE("Mean rotations to optimum", "Grover rotations"));
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rotations), "mean_rotations",
             "Mean rotations of a run");
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rounds), "mean_rounds",
             "Mean rounds of a run");
}

/* Shades the band between percentile number @low and its mirror image. */
static void plot_band(QissPlot *plot, const QissProblem *problem, const GArray *points, int low)
{
    /* The bands get darker towards the median. */
    static const int shades[QISS_N_PERCENTILES / 2] = {5, 4, 3};
    int high = QISS_N_PERCENTILES - 1 - low;
    g_autofree char *name =
        g_strdup_printf("%d%% to %d%%", qiss_percentiles[low], qiss_percentiles[high]);
    qiss_plot_series(plot, name, QISS_PLOT_BAND, shades[low]);
    for (guint i = 0; i < points->len; i++) {
        const QissAdaptivePoint *point = &g_array_index(points, QissAdaptivePoint, i);
        double bottom = qiss_plotted_cost(problem, (double)point->percentiles[low]);
        double top = qiss_plotted_cost(problem, (double)point->percentiles[high]);
        /* A cost holds until the next rotation, so each point is a step with two ends. */
        qiss_plot_point(plot, (double)point->rotations, bottom, top);
        qiss_plot_point(plot, (double)point->rotations + 1, bottom, top);
    }
}

static void plot_median(QissPlot *plot, const QissProblem *problem, const GArray *points,
                        const char *name)
{
    const int middle = QISS_N_PERCENTILES / 2;
    qiss_plot_series(plot, name, QISS_PLOT_STEPS, 0);
    for (guint i = 0; i < points->len; i++) {
        const QissAdaptivePoint *point = &g_array_index(points, QissAdaptivePoint, i);
        double median = (double)point->percentiles[middle];
        qiss_plot_point(plot, (double)point->rotations, qiss_plotted_cost(problem, median), 0);
    }
}

static void plot_mean(QissPlot *plot, const QissProblem *problem, const GArray *points)
{
    qiss_plot_series(plot, "mean", QISS_PLOT_STEPS, 2);
    for (guint i = 0; i < points->len; i++) {
        const QissAdaptivePoint *point = &g_array_index(points, QissAdaptivePoint, i);
        qiss_plot_point(plot, (double)point->rotations, qiss_plotted_cost(problem, point->mean), 0);
    }
}

static void add_plot(QissRecord *record, const QissProblem *problem, const GArray *points,
                     gint64 runs)
{
    g_assert(points->len > 0);
    g_autofree char *count = qiss_format_plural(runs, "sampled run");
    g_autofree char *heading = g_strdup_printf("Adaptive search, %s", count);
    QissPlot *plot = qiss_plot_new(qiss_record_title(record, heading, 0));
    record->plot = plot;
    qiss_plot_panel(plot, "Grover rotations so far", "Least cost found");

    /* The best cost in hand only falls, so the two ends have the extremes. */
    const QissAdaptivePoint *first = &g_array_index(points, QissAdaptivePoint, 0);
    const QissAdaptivePoint *last = &g_array_index(points, QissAdaptivePoint, points->len - 1);
    double lowest = qiss_plotted_cost(problem, (double)last->percentiles[0]);
    double highest = qiss_plotted_cost(problem, (double)first->percentiles[QISS_N_PERCENTILES - 1]);
    double margin = highest > lowest ? (highest - lowest) / 20 : 1 + highest / 20;
    qiss_plot_range(plot, 'x', 0, MAX(1, points->len - 1));
    qiss_plot_range(plot, 'y', lowest - margin, highest + margin);

    /* A single run is its own median. */
    if (runs == 1) {
        plot_median(plot, problem, points, NULL);
        return;
    }
    for (int low = 0; low < QISS_N_PERCENTILES / 2; low++)
        plot_band(plot, problem, points, low);
    plot_median(plot, problem, points, "median");
    plot_mean(plot, problem, points);
}

/* Adds what it takes to repeat the runs: the seed, lambda and the budget. */
static void add_parameters(QissTable *facts, const QissAdaptiveSimulation *simulation)
{
    QissRecord *record = facts->record;
    const QissProblem *problem = &simulation->instance.problem;
    const QissAdaptiveSimulationOptions *options = &simulation->options;
    QISS_ADD(facts, qiss_value_seed(&simulation->instance), "seed", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, options->growth), "lambda", .csv_since = 1);
    QISS_ADD(facts, qiss_value_count(options->budget), "max_rotations", .csv_since = 1,
             .sweep_label = "Rotation limit", .sweep_role = QISS_SWEEP_ALWAYS, .sweep_order = -1,
             .provenance =
                 simulation->assumed_share > 0 ? QISS_PROVENANCE_ASSUMED : QISS_PROVENANCE_EXACT);
    if (problem->encoding)
        qiss_report_assumed_share(facts, simulation->assumed_share);
    g_autofree char *growth = qiss_format_double("%g", options->growth);
    g_autofree char *budget = qiss_format_count(options->budget);
    qiss_record_note(
        record, (QissNote){.kind = QISS_NOTE_ON_FIGURES},
        "Sampled with seed %" G_GUINT64_FORMAT " and lambda = %s. A run stops after the round that "
        "takes its rotations above %s.",
        simulation->instance.setup.seed, growth, record->varied_axes ? "the limit" : budget);
}

static void add_summary(QissRecord *record, const QissAdaptiveSimulation *simulation)
{
    const QissProblem *problem = &simulation->instance.problem;
    const QissAdaptiveSimulationOptions *options = &simulation->options;
    QissTable *facts = qiss_record_facts(record, "gas", "Result", "");
    facts->provenance = QISS_PROVENANCE_SAMPLED;
    record->sweep_heading = "Adaptive search, sampled";
    add_best(facts, problem, simulation->statistics->best_run, options->runs > 0);
    if (options->runs > 0)
        add_statistics(facts, simulation);
    /* This fact is not sampled, so it stands in a table of its own. */
    if (problem->encoding)
        qiss_report_optimum_check(qiss_record_facts(record, NULL, NULL, ""), facts,
                                  &simulation->instance, &simulation->optimum_check);
    if (problem->sample_seed) {
        QISS_ADD(facts, qiss_value_count(options->samples), "sampled_words",
                 "Code words run through the gates", .csv_since = 1);
        QISS_NOTE(facts, FIGURES,
                  "The marked share at each threshold is sampled from random code words.");
    }
}

void qiss_report_adaptive_search(QissRecord *record, const QissAdaptiveSimulation *simulation)
{
    const QissProblem *problem = &simulation->instance.problem;
    const QissAdaptiveStatistics *statistics = simulation->statistics;
    gint64 runs = simulation->options.runs;
    add_parameters(qiss_report_instance(record, &simulation->instance, TRUE), simulation);
    if (runs > 0)
        add_percentiles(record, simulation);
    else
        add_trace(record, problem, statistics->best_run);
    add_summary(record, simulation);
    if (simulation->warning)
        QISS_WARN(record, "%s", simulation->warning);
    if (record->wants_plot &&
        qiss_record_reserve(record, BYTES_PER_PLOTTED_POINT * (double)statistics->points->len))
        add_plot(record, problem, statistics->points, MAX(1, runs));
}
