/* The cheapest schedule, and how many there are. */
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"
#include "command/job/views.h"

static QissValue schedules_of(QissTable *table, QissReal schedules)
{
    if (qiss_real_value(schedules) < 0x1p53)
        return qiss_value_count((gint64)qiss_real_value(schedules));
    QISS_NOTE(table, TABLE, "Above 2^53, the numbers of schedules are floating point.");
    return qiss_value_number(QISS_VALUE_REAL, schedules);
}

static void add_spectrum(QissRecord *record, const QissProblem *problem, const GArray *bins)
{
    QissTable *table =
        qiss_record_list(record, "spectrum", "Valid schedules at each cost", "spectrum");
    if (record->plot) {
        qiss_plot_panel(record->plot, "Cost", "log2 of the valid schedules");
        qiss_plot_series(record->plot, NULL, QISS_PLOT_MARKS, 1);
    }
    /* A spectrum without lines still has its columns, so a row stands in for a moment. */
    for (guint i = 0; i < MAX(1, bins->len) && !record->memory_error; i++) {
        QissSpectrumBin bin =
            bins->len ? g_array_index(bins, QissSpectrumBin, i) : (QissSpectrumBin){0, {1, 0}};
        double size = qiss_real_log2(bin.schedules);
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_cost(problem, bin.cost), "cost", "Cost", .csv_name = "at_cost");
        QISS_ADD(table, schedules_of(table, bin.schedules), "schedules", "Schedules");
        QISS_ADD(table, qiss_value_real(NULL, size), "schedules_log2", .csv_since = 1);
        if (record->plot && bins->len)
            qiss_plot_point(record->plot, qiss_plotted_cost(problem, (double)bin.cost), size, 0);
    }
    if (bins->len == 0)
        g_array_set_size(table->rows, 0);
}

/* As the paper's Fig. 7. */
static void draw_volumes(QissRecord *record, const QissProblem *problem, const GArray *bins,
                         const char *heading)
{
    QissPlot *plot = record->plot =
        record->plot ? record->plot : qiss_plot_new(qiss_record_title(record, heading, 0));
    qiss_plot_panel(plot, "Volume", "Cost");
    const char *names[] = {NULL, "dearest", "cheapest"};
    for (int series = 0; series < 3; series++) {
        qiss_plot_series(plot, names[series], series ? QISS_PLOT_CURVE : QISS_PLOT_BAND,
                         series ? 2 - series : 5);
        for (guint i = 0; i < bins->len; i++) {
            const QissVolumeBin *bin = &g_array_index(bins, QissVolumeBin, i);
            double most = qiss_plotted_cost(problem, (double)bin->costs.max);
            qiss_plot_point(plot, (double)bin->volume,
                            series == 1 ? most : qiss_plotted_cost(problem, (double)bin->costs.min),
                            most);
        }
    }
}

static void add_volumes(QissRecord *record, const QissProblem *problem, const GArray *bins)
{
    QissTable *table = qiss_record_list(
        record, "volumes", bins->len ? "Valid schedules at each volume" : NULL, "by_volume");
    for (guint i = 0; i < bins->len && !record->memory_error; i++) {
        const QissVolumeBin *bin = &g_array_index(bins, QissVolumeBin, i);
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(bin->volume), "volume", "Volume", .csv_name = "at_volume");
        QISS_ADD(table, qiss_value_cost(problem, bin->costs.min), "least_cost", "Least cost");
        QISS_ADD(table, qiss_value_cost(problem, bin->costs.max), "most_cost", "Greatest cost");
        QISS_ADD(table, schedules_of(table, bin->schedules), "schedules", "Schedules",
                 .csv_name = "schedules_at_volume");
    }
    if (record->wants_plot && !record->memory_error)
        draw_volumes(record, problem, bins, "Cost against volume of the valid schedules");
}

static void add_count(QissTable *facts, const QissSolveResult *result, mpz_srcptr count,
                      const char *key, const char *label)
{
    const char *why = result->solution->is_proved
                          ? "they pass through too many states to be counted"
                          : "the optimum is not known";
    QISS_ADD(facts, qiss_value_big(count), key, result->counted ? label : NULL,
             .csv_since = !result->counted, .why_missing = result->counted ? why : NULL,
             .sweep_label = result->counted ? label : NULL, .plot_panel = "Schedules",
             .is_headline = TRUE);
}

static void add_notes(QissTable *facts, const QissSolveResult *result)
{
    const QissSolution *solution = result->solution;
    QissRecord *record = facts->record;
    const char *why = solution->is_proved ? "there are too many states to count them"
                                          : "the exact method is out of reach";
    gboolean lacks = result->counted && !solution->has_n_valid;
    QISS_ADD(facts, lacks ? qiss_value_text("%s", why) : QISS_NO_VALUE, "why_missing",
             .csv_since = 1);
    if (!solution->schedule && solution->is_proved)
        QISS_NOTE(facts, TABLE,
                  result->instance.encoding ? "No code word is a valid schedule."
                                            : "No valid schedule exists.");
    else if (!solution->schedule)
        QISS_WARN(record,
                  "at %s no valid schedule was found, but one may exist; a longer --time-limit "
                  "looks further",
                  qiss_record_instance_name(record));
    else if (!solution->is_proved)
        QISS_WARN(record,
                  "at %s this is the best schedule found with seed %" G_GUINT64_FORMAT
                  ", and is not proved optimal; "
                  "a longer --time-limit looks further",
                  qiss_record_instance_name(record), result->instance.setup.seed);
    if (solution->timed_out && !solution->is_proved)
        QISS_WARN(record,
                  "the clock cut the search short, so another run may find another schedule");
    if (lacks)
        QISS_NOTE(facts, FIGURES, "Empty counts are missing, because %s.", why);
}

static void add_summary(QissRecord *record, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissSolution *solution = result->solution;
    gboolean found = solution->schedule != NULL;
    gboolean proved = solution->is_proved;
    QissTable *facts =
        qiss_record_facts(record, "optimum",
                          !proved                                         ? "Best found"
                          : result->optimum_check.keeps == QISS_KEEPS_ONE ? "Exact optimum"
                                                                          : "Best code word",
                          "");
    record->sweep_heading = "Cheapest schedules";
    QISS_ADD(facts, found ? qiss_value_cost(problem, solution->cost) : qiss_value_missing("none"),
             "cost", "Least cost", QISS_HEADLINE("Least cost", "Cost"),
             .provenance = proved ? QISS_PROVENANCE_EXACT : QISS_PROVENANCE_UPPER_BOUND);
    QISS_ADD(facts, qiss_value_cost(problem, proved ? problem->lower_bound : solution->lower_bound),
             "lower_bound", proved ? "Lower bound (Eq. 6)" : "Lower bound",
             .sweep_label = "Lower bound", .plot_panel = "Cost");
    QissValue gap = qiss_value_real(
        "%.3g", !found   ? NAN
                : proved ? 0
                         : 100 * (1 - (double)solution->lower_bound / (double)solution->cost));
    QISS_ADD(facts, gap, "gap_percent", proved ? NULL : "Gap (%)", .csv_since = 1,
             .sweep_label = proved ? NULL : "Gap (%)", .sweep_order = 1);
    QISS_ADD(facts,
             qiss_value_boolean(found && proved && result->optimum_check.keeps == QISS_KEEPS_ONE),
             "optimal", proved ? NULL : "Proved optimal", .csv_since = 1);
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
    if (problem->encoding && result->counted)
        QISS_NOTE(facts, FIGURES, "The counts are of code words.");
    if (problem->encoding)
        qiss_report_optimum_check(facts, facts, &result->instance, &result->optimum_check);
}

static void add_verdict(QissRecord *record, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissVerdict *verdict = &result->verdict;
    QissTable *facts = qiss_record_facts(record, "verdict", "Verdict", "");
    record->sweep_heading = "The schedule, judged";
    record->failed = verdict->broken_rule != QISS_RULE_NONE;
    g_autofree char *reason = qiss_verdict_explain(problem, verdict);
    QISS_ADD(facts, qiss_value_boolean(!record->failed), "valid");
    QISS_ADD(facts, qiss_value_text("%s", qiss_verdict_word(verdict)), "verdict", "Verdict",
             .sweep_label = "Verdict");
    QISS_ADD(facts, qiss_value_verdict_cost(problem, verdict), "cost", "Cost",
             QISS_HEADLINE("Cost", "Cost"));
    QISS_ADD(facts, qiss_value_cost(problem, problem->lower_bound), "lower_bound",
             "Lower bound (Eq. 6)");
    QISS_ADD(facts, qiss_value_count(verdict->volume), "volume", "Volume", .sweep_label = "Volume");
    QISS_ADD(facts, qiss_value_range(problem->corridor), "corridor",
             problem->model->n_products > 1 ? NULL : "Volume corridor");
    QISS_ADD(facts, record->failed ? qiss_value_text("%s", reason) : QISS_NO_VALUE, "reason");
    QISS_ADD(facts, qiss_value_schedule(record, problem, result->given_schedule), "schedule",
             QISS_JSON_ONLY);
    if (record->failed)
        QISS_NOTE(facts, TABLE, "The first rule that it breaks: %s.", reason);
}

void qiss_report_solution(QissRecord *record, const QissSolveResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissSolution *solution = result->solution;
    const guint8 *schedule = solution ? solution->schedule : result->given_schedule;
    const char *heading =
        !solution ? "The schedule"
        : !solution->is_proved || (schedule && result->optimum_check.keeps != QISS_KEEPS_ONE)
            ? "The best schedule found"
        : schedule ? "An optimal schedule"
                   : "No valid schedule";
    qiss_report_instance(record, &result->instance, FALSE);
    if (schedule && !record->is_for_sweep_table)
        qiss_report_schedule_table(record, problem, heading, schedule);
    if (record->wants_plot && !record->memory_error && (!result->volumes || result->spectrum)) {
        record->plot = qiss_plot_new(qiss_record_title(record, heading, 0));
        qiss_report_schedule_plot(record, problem, schedule);
    }
    if (result->spectrum)
        add_spectrum(record, problem, result->spectrum->bins);
    if (result->volumes)
        add_volumes(record, problem, result->volumes);
    qiss_report_products(record, problem, schedule);
    (solution ? add_summary : add_verdict)(record, result);
}
