/* The adaptive search: the trace of one run, or the statistics of many. */
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"
#include "command/job/views.h"

#define ROWS_FOR_PEOPLE 16
#define SHIFTS_FOR_PEOPLE 12
#define BYTES_PER_PLOTTED_POINT 1000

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
                 problem->shifts > SHIFTS_FOR_PEOPLE ? NULL : "Measured", .csv_name = "measured");
        QISS_ADD(table, qiss_value_verdict_cost(problem, &round->verdict), "cost", "Cost");
        QISS_ADD(table,
                 qiss_value_text("%s", valid ? "NEW BEST" : qiss_verdict_word(&round->verdict)),
                 "verdict", "Verdict");
        QISS_ADD(table, qiss_value_boolean(valid), "valid", .csv_since = 1);
    }
    if (problem->shifts <= SHIFTS_FOR_PEOPLE)
        qiss_report_schedule_note(table, problem->model);
}

static void add_points(QissRecord *record, const QissSimulation *simulation)
{
    const QissProblem *problem = &simulation->instance.problem;
    const GArray *points = simulation->statistics->points;
    QissTable *table = qiss_record_list(
        record, "gas-statistics", "Best cost in hand, by percentile of the runs", "by_rotations");
    table->provenance = QISS_PROVENANCE_SAMPLED;
    const char *names[QISS_N_PERCENTILES][2];
    for (int p = 0; p < QISS_N_PERCENTILES; p++) {
        names[p][0] = qiss_record_printf(record, "p%d", qiss_percentiles[p]);
        names[p][1] = qiss_record_printf(record, "%d%%", qiss_percentiles[p]);
    }
    guint step =
        record->format >= QISS_FORMAT_CSV ? 1 : MAX(1, (points->len - 1) / ROWS_FOR_PEOPLE);
    /* The paper also looks at pi/4 sqrt(N). */
    double quarter = ceil(G_PI / 4 * exp2((double)problem->decision_bits / 2));
    for (guint i = 0; i < points->len; i++) {
        const QissAdaptivePoint *point = &g_array_index(points, QissAdaptivePoint, i);
        if (i % step != 0 && i != quarter && i + 1 != points->len)
            continue;
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(point->rotations), "rotations", "Rotations");
        QISS_ADD(table,
                 qiss_value_real("%.4f", simulation->is_graded ? point->optimal_fraction : NAN),
                 "optimal_fraction", "Optimal", .csv_name = "optimal_so_far");
        QISS_ADD(table, qiss_value_real("%.2f", qiss_plotted_cost(problem, point->mean)),
                 "mean_cost", "Mean");
        for (int p = 0; p < QISS_N_PERCENTILES; p++)
            QISS_ADD(table, qiss_value_cost(problem, point->percentiles[p]), names[p][0],
                     names[p][1], .json_group = "percentiles");
    }
    QISS_NOTE(table, TABLE,
              "A run that has found nothing yet counts with the first threshold. The classical "
              "solver's optimum only grades the runs.");
}

static void add_best(QissTable *facts, const QissProblem *problem, const GArray *rounds,
                     gboolean of_many)
{
    const QissRound *best = qiss_adaptive_best_round(rounds);
    g_autofree guint8 *schedule = best ? qiss_schedule_new(problem, best->index) : NULL;
    guint only = of_many ? QISS_IN(JSON) : 0;
    if (!best)
        QISS_ADD(facts, QISS_NO_VALUE, "best", QISS_JSON_ONLY);
    QISS_ADD(facts,
             best ? qiss_value_cost(problem, best->verdict.cost) : qiss_value_missing("none"),
             "cost", "Best cost", .json_group = "best", .csv_name = "best_cost",
             .sweep_name = "best_cost", QISS_HEADLINE("Best cost", "Best cost"));
    QISS_ADD(facts,
             best ? qiss_value_schedule(facts->record, problem, schedule)
                  : qiss_value_missing("none"),
             "schedule", problem->shifts > SHIFTS_FOR_PEOPLE ? NULL : "Best schedule",
             .json_group = "best", .csv_name = "best_schedule");
    QISS_ADD(
        facts, qiss_value_count(g_array_index(rounds, QissRound, rounds->len - 1).total_rotations),
        "rotations", "Rotations", .only_in = only, .sweep_label = of_many ? NULL : "Rotations");
    QISS_ADD(facts, qiss_value_count(rounds->len), "rounds", "Rounds", .only_in = only,
             .sweep_label = of_many ? NULL : "Rounds");
    if (problem->shifts <= SHIFTS_FOR_PEOPLE)
        qiss_report_schedule_note(facts, problem->model);
    else
        QISS_NOTE(facts, TABLE, "CSV and JSON have the schedules.");
}

static void add_statistics(QissTable *facts, const QissSimulation *simulation)
{
    const QissAdaptiveStatistics *statistics = simulation->statistics;
    QISS_ADD(facts,
             simulation->optimum < 0
                 ? qiss_value_missing(simulation->is_graded ? "none" : "unknown")
                 : qiss_value_cost(&simulation->instance.problem, simulation->optimum),
             "optimum", "Optimum", .sweep_label = "Optimum");
    QISS_ADD(facts, qiss_value_count(simulation->options.runs), "runs", "Runs");
    QISS_ADD(facts,
             qiss_value_real("%.4f", simulation->is_graded ? statistics->optimal_fraction : NAN),
             "optimal_fraction", "Share that end with the optimum", .sweep_label = "Optimal share");
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rotations_to_optimum),
             "mean_rotations_to_optimum", "Mean rotations until then, in those",
             .why_missing = "no run found the optimum",
             QISS_HEADLINE("Mean rotations until then", "Grover rotations"));
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rotations), "mean_rotations",
             "Mean rotations of a run");
    QISS_ADD(facts, qiss_value_real("%.2f", statistics->mean_rounds), "mean_rounds",
             "Mean rounds of a run");
}

static void draw(QissRecord *record, const QissProblem *problem, const GArray *points, gint64 runs)
{
    g_autofree char *count = qiss_format_plural(runs, "sampled run");
    g_autofree char *heading = g_strdup_printf("Adaptive search, %s", count);
    QissPlot *plot = record->plot = qiss_plot_new(qiss_record_title(record, heading, 0));
    const QissAdaptivePoint *first = (const QissAdaptivePoint *)points->data;
    const QissAdaptivePoint *end = first + points->len;
    qiss_plot_panel(plot, "Grover rotations so far", "Least cost found");
    double lowest = qiss_plotted_cost(problem, (double)end[-1].percentiles[0]);
    double highest = qiss_plotted_cost(problem, (double)first->percentiles[QISS_N_PERCENTILES - 1]);
    double margin = highest > lowest ? (highest - lowest) / 20 : 1 + highest / 20;
    qiss_plot_range(plot, 'x', 0, MAX(1, points->len - 1));
    qiss_plot_range(plot, 'y', lowest - margin, highest + margin);
    for (int low = 0; runs > 1 && low < QISS_N_PERCENTILES / 2; low++) {
        static const int shades[] = {5, 4, 3};
        int high = QISS_N_PERCENTILES - 1 - low;
        g_autofree char *name =
            g_strdup_printf("%d%% to %d%%", qiss_percentiles[low], qiss_percentiles[high]);
        qiss_plot_series(plot, name, QISS_PLOT_BAND, shades[low]);
        for (const QissAdaptivePoint *point = first; point < end; point++)
            for (int edge = 0; edge < 2; edge++)
                qiss_plot_point(plot, (double)point->rotations + edge,
                                qiss_plotted_cost(problem, (double)point->percentiles[low]),
                                qiss_plotted_cost(problem, (double)point->percentiles[high]));
    }
    const int median = QISS_N_PERCENTILES / 2;
    for (int mean = 0; mean < (runs > 1 ? 2 : 1); mean++) {
        qiss_plot_series(plot,
                         runs == 1 ? NULL
                         : mean    ? "mean"
                                   : "median",
                         QISS_PLOT_STEPS, 2 * mean);
        for (const QissAdaptivePoint *point = first; point < end; point++)
            qiss_plot_point(
                plot, (double)point->rotations,
                qiss_plotted_cost(problem, mean ? point->mean : (double)point->percentiles[median]),
                0);
    }
}

void qiss_report_adaptive_search(QissRecord *record, const QissSimulation *simulation)
{
    const QissProblem *problem = &simulation->instance.problem;
    const QissSimulationOptions *options = &simulation->options;
    const QissAdaptiveStatistics *statistics = simulation->statistics;
    QissTable *facts = qiss_report_instance(record, &simulation->instance, TRUE);
    QISS_ADD(facts, qiss_value_seed(&simulation->instance), "seed", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, options->growth), "lambda", .csv_since = 1);
    QISS_ADD(facts, qiss_value_count(options->budget), "max_rotations", .csv_since = 1,
             .sweep_label = "Limit", .sweep_order = -1,
             .provenance =
                 simulation->assumed_share > 0 ? QISS_PROVENANCE_ASSUMED : QISS_PROVENANCE_EXACT);
    if (problem->encoding)
        qiss_report_assumed_share(facts, simulation->assumed_share);
    g_autofree char *growth = qiss_format_double("%g", options->growth);
    g_autofree char *budget = qiss_format_count(options->budget);
    qiss_record_note(
        record, QISS_NOTE_ON_FIGURES, NULL,
        "Sampled with seed %" G_GUINT64_FORMAT " and lambda = %s. A run stops after the round that "
        "takes its rotations above %s.",
        simulation->instance.setup.seed, growth, record->varied_axes ? "the limit" : budget);
    if (options->runs)
        add_points(record, simulation);
    else
        add_trace(record, problem, statistics->best_run);
    facts = qiss_record_facts(record, "gas", "Result", "");
    facts->provenance = QISS_PROVENANCE_SAMPLED;
    record->sweep_heading = "Adaptive search, sampled";
    add_best(facts, problem, statistics->best_run, options->runs > 0);
    if (options->runs)
        add_statistics(facts, simulation);
    if (problem->encoding)
        qiss_report_optimum_check(qiss_record_facts(record, NULL, NULL, ""), facts,
                                  &simulation->instance, &simulation->optimum_check);
    if (problem->sample_seed) {
        QISS_ADD(facts, qiss_value_count(options->samples), "sampled_words",
                 "Code words run through the gates", .csv_since = 1);
        QISS_NOTE(facts, FIGURES,
                  "The marked share at each threshold is sampled: the gates ran on random code "
                  "words, and not on all. Rotations then turn the state in the plane of the marked "
                  "and the unmarked words.");
    }
    if (simulation->warning)
        QISS_WARN(record, "%s", simulation->warning);
    if (record->wants_plot &&
        qiss_record_reserve(record, BYTES_PER_PLOTTED_POINT * (double)statistics->points->len))
        draw(record, problem, statistics->points, MAX(1, options->runs));
}
