#include "command/solve/solve-report.h"
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"
#include "command/solve/schedule-plot.h"

/* A number of schedules from the histogram, whose floating point is exact below 2^53. */
static QissValue schedules_of(QissTable *table, QissReal schedules)
{
    if (qiss_real_value(schedules) < 0x1p53)
        return qiss_value_count((gint64)qiss_real_value(schedules));
    QISS_ADVISE(table, TABLE, "Above 2^53, the numbers of schedules are floating point.");
    return qiss_value_number(QISS_VALUE_REAL, schedules);
}

static void add_spectrum_row(QissTable *table, const QissProblem *problem,
                             const QissSpectrumBin *bin)
{
    qiss_table_row(table, NULL);
    QISS_ADD(table, qiss_value_cost(problem, bin->cost), "cost", "Cost", .csv_name = "at_cost");
    QISS_ADD(table, schedules_of(table, bin->schedules), "schedules", "Schedules");
    QISS_ADD(table, qiss_value_real(NULL, qiss_real_log2(bin->schedules)), "schedules_log2",
             .csv_since = 1);
}

/* Adds the table, and a further panel if the record has a plot. */
static void add_spectrum(QissRecord *record, const QissProblem *problem, const GArray *bins)
{
    QissTable *table =
        qiss_record_list(record, "spectrum", "Valid schedules at each cost", "spectrum");
    if (record->plot) {
        qiss_plot_panel(record->plot, "Cost", "log2 of the valid schedules");
        qiss_plot_series(record->plot, NULL, QISS_PLOT_MARKS, 1);
    }
    /* A table gets its columns from its rows. So an empty one gets a row, which is taken out again.
     */
    if (bins->len == 0 && !record->memory_error) {
        add_spectrum_row(table, problem, &(QissSpectrumBin){.cost = 0, .schedules = qiss_real(1)});
        g_array_set_size(table->rows, 0);
    }
    for (guint i = 0; i < bins->len; i++) {
        if (record->memory_error)
            return;
        const QissSpectrumBin *bin = &g_array_index(bins, QissSpectrumBin, i);
        add_spectrum_row(table, problem, bin);
        if (record->plot)
            qiss_plot_point(record->plot, qiss_plotted_cost(problem, (double)bin->cost),
                            qiss_real_log2(bin->schedules), 0);
    }
}

/* Gives the last series a point for each volume, at its least cost or else at its greatest. The
 * third coordinate, which only a band reads, is always the greatest. */
static void plot_costs(QissPlot *plot, const QissProblem *problem, const GArray *bins,
                       gboolean at_least_cost)
{
    for (guint i = 0; i < bins->len; i++) {
        const QissVolumeBin *bin = &g_array_index(bins, QissVolumeBin, i);
        double least = qiss_plotted_cost(problem, (double)bin->costs.min);
        double greatest = qiss_plotted_cost(problem, (double)bin->costs.max);
        qiss_plot_point(plot, (double)bin->volume, at_least_cost ? least : greatest, greatest);
    }
}

/* Adds a panel with the range of costs at each volume, as in the paper's Fig. 7. */
static void plot_volumes(QissRecord *record, const QissProblem *problem, const GArray *bins)
{
    if (!record->plot)
        record->plot = qiss_plot_new(
            qiss_record_title(record, "Cost against volume of the valid schedules", 0));
    QissPlot *plot = record->plot;
    qiss_plot_panel(plot, "Volume", "Cost");
    qiss_plot_series(plot, NULL, QISS_PLOT_BAND, QISS_PLOT_SHADES - 1);
    plot_costs(plot, problem, bins, TRUE);
    qiss_plot_series(plot, "dearest", QISS_PLOT_CURVE, 1);
    plot_costs(plot, problem, bins, FALSE);
    qiss_plot_series(plot, "cheapest", QISS_PLOT_CURVE, 0);
    plot_costs(plot, problem, bins, TRUE);
}

static void add_volumes(QissRecord *record, const QissProblem *problem, const GArray *bins)
{
    QissTable *table = qiss_record_list(
        record, "volumes", bins->len ? "Valid schedules at each volume" : NULL, "by_volume");
    for (guint i = 0; i < bins->len; i++) {
        if (record->memory_error)
            return;
        const QissVolumeBin *bin = &g_array_index(bins, QissVolumeBin, i);
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(bin->volume), "volume", "Volume", .csv_name = "at_volume");
        QISS_ADD(table, qiss_value_cost(problem, bin->costs.min), "least_cost", "Least cost");
        QISS_ADD(table, qiss_value_cost(problem, bin->costs.max), "most_cost", "Greatest cost");
        QISS_ADD(table, schedules_of(table, bin->schedules), "schedules", "Schedules",
                 .csv_name = "schedules_at_volume", .has_log2 = TRUE);
    }
    if (record->wants_plot && !record->memory_error)
        plot_volumes(record, problem, bins);
}

/* Adds a @count of schedules, which is NULL if it is missing. One that was not asked for is hidden
 * from people, and has an empty column in CSV. */
static void add_count(QissTable *facts, const QissSolveResult *result, mpz_srcptr count,
                      const char *key, const char *label)
{
    if (!result->wants_counts) {
        QISS_ADD(facts, qiss_value_big(count), key, .has_log2 = TRUE, .csv_since = 1,
                 .is_headline = TRUE);
        return;
    }
    const char *why = result->solution->is_proved
                          ? "they pass through too many states to be counted"
                          : "the optimum is not known";
    QISS_ADD(facts, qiss_value_big(count), key, label, .has_log2 = TRUE, .why_missing = why,
             QISS_HEADLINE(label, NULL));
}

/* Says what the solver could not settle. */
static void add_notes(QissTable *facts, const QissSolveResult *result)
{
    const QissSolution *solution = result->solution;
    QissRecord *record = facts->record;
    const char *why = solution->is_proved ? "there are too many states to count them"
                                          : "the exact method is out of reach";
    const char *remedy = "a longer --time-limit looks further";
    gboolean lacks_counts = result->wants_counts && !solution->has_n_valid;
    QISS_ADD(facts, lacks_counts ? qiss_value_text("%s", why) : QISS_NO_VALUE, "why_missing",
             .csv_since = 1);
    if (!solution->schedule && solution->is_proved)
        QISS_NOTE(facts, TABLE,
                  result->instance.encoding ? "No code word is a valid schedule."
                                            : "No valid schedule exists.");
    else if (!solution->schedule)
        QISS_WARN_WITH_REMEDY(record, remedy,
                              "at %s no valid schedule was found, but one may exist",
                              qiss_record_instance_name(record));
    else if (!solution->is_proved)
        QISS_WARN_WITH_REMEDY(record, remedy,
                              "at %s this is the best schedule found with seed %" G_GUINT64_FORMAT
                              ", and is not proved optimal",
                              qiss_record_instance_name(record), result->instance.setup.seed);
    if (solution->timed_out && !solution->is_proved)
        QISS_WARN(record,
                  "the clock cut the search short, so another run may find another schedule");
    if (lacks_counts)
        QISS_NOTE(facts, FIGURES, "Counts of schedules are missing, because %s.", why);
}

/* Whether the solver's answer holds for all schedules, and not just for those that are encoded. */
static gboolean is_exact(const QissSolveResult *result)
{
    return result->solution->is_proved && result->optimum_check.keeps == QISS_KEEPS_ONE;
}

/* The part of the cost that lies above the lower bound, or NAN without a schedule. */
static double gap_percent(const QissSolution *solution)
{
    if (!solution->schedule)
        return NAN;
    if (solution->is_proved)
        return 0;
    return 100 * (1 - (double)solution->lower_bound / (double)solution->cost);
}

/* A proved cost is shown beside the paper's lower bound. Any other is shown beside the solver's
 * own, with the gap between them. */
static void add_cost(QissTable *facts, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissSolution *solution = result->solution;
    gboolean found = solution->schedule != NULL;
    gboolean proved = solution->is_proved;
    QISS_ADD(facts, found ? qiss_value_cost(problem, solution->cost) : qiss_value_missing("none"),
             "cost", "Least cost", QISS_HEADLINE("Least cost", "Cost"),
             .provenance = proved ? QISS_PROVENANCE_EXACT : QISS_PROVENANCE_UPPER_BOUND);
    QISS_ADD(facts, qiss_value_cost(problem, proved ? problem->lower_bound : solution->lower_bound),
             "lower_bound", proved ? "Lower bound (Krol et al., Eq. 6)" : "Lower bound",
             .sweep_label = "Lower bound", .plot_panel = "Cost");
    const char *gap_label = proved ? NULL : "Gap (%)";
    QISS_ADD(facts, qiss_value_real("%.3g", gap_percent(solution)), "gap_percent", gap_label,
             .csv_since = 1, .sweep_label = gap_label, .sweep_role = QISS_SWEEP_ALWAYS,
             .sweep_order = 1);
    QISS_ADD(facts, qiss_value_boolean(found && is_exact(result)), "optimal",
             proved ? NULL : "Proved optimal", .csv_since = 1);
}

static const char *summary_heading(const QissSolveResult *result)
{
    if (!result->solution->is_proved)
        return "Best found";
    return is_exact(result) ? "Exact optimum" : "Best code word";
}

static void add_summary(QissRecord *record, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissSolution *solution = result->solution;
    gboolean found = solution->schedule != NULL;
    QissTable *facts = qiss_record_facts(record, "optimum", summary_heading(result), "");
    facts->order = QISS_ORDER_OF_ANSWER;
    record->sweep_heading = "Cheapest schedules";
    add_cost(facts, result);
    QISS_ADD(facts, found ? qiss_value_count(solution->volume) : qiss_value_missing("none"),
             "volume", "Volume", .sweep_label = "Volume");
    QISS_ADD(facts, qiss_value_range(problem->corridor), "corridor",
             problem->model->n_products > 1 ? NULL : "Volume corridor");
    add_count(facts, result, solution->has_n_optimal ? solution->n_optimal : NULL,
              "optimal_schedules", "Optimal schedules");
    add_count(facts, result, solution->has_n_valid ? solution->n_valid : NULL, "valid_schedules",
              "Valid schedules");
    QISS_ADD(facts,
             found && !record->is_for_sweep_table
                 ? qiss_value_schedule(record, problem, solution->schedule)
                 : QISS_NO_VALUE,
             "schedule", QISS_JSON_ONLY);
    QISS_ADD(facts, qiss_value_seed(&result->instance), "seed", .csv_since = 1);
    add_notes(facts, result);
    if (problem->encoding && result->wants_counts)
        QISS_NOTE(facts, FIGURES, "The counts are of code words.");
    if (problem->encoding)
        qiss_report_optimum_check(facts, facts, &result->instance, &result->optimum_check);
}

static const char *schedule_heading(const QissSolveResult *result)
{
    if (result->solution->is_proved && !result->solution->schedule)
        return "No valid schedule";
    return is_exact(result) ? "An optimal schedule" : "The best schedule found";
}

void qiss_report_solution(QissRecord *record, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const guint8 *schedule = result->solution->schedule;
    const char *heading = schedule_heading(result);
    qiss_report_instance(record, &result->instance, FALSE);
    if (schedule && !record->is_for_sweep_table)
        qiss_report_schedule_table(record, problem, heading, schedule);
    gboolean plots_only_volumes = result->volumes && !result->spectrum;
    if (record->wants_plot && !record->memory_error && !plots_only_volumes)
        qiss_report_schedule_plot(record, problem, heading, schedule);
    if (result->spectrum)
        add_spectrum(record, problem, result->spectrum->bins);
    if (result->volumes)
        add_volumes(record, problem, result->volumes);
    qiss_report_products(record, problem, schedule);
    add_summary(record, result);
}
