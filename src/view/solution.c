/* The cheapest schedule, and how many there are. */
#include "view/timetable.h"
#include "view/views.h"

static void add_spectrum(QissRecord *record, const QissProblem *problem, const GArray *lines)
{
    QissTable *table =
        qiss_record_list(record, "spectrum", "Valid schedules at each cost", "spectrum");
    if (record->plot) {
        qiss_plot_panel(record->plot, "Cost", "log2 of the valid schedules");
        qiss_plot_series(record->plot, NULL, QISS_PLOT_MARKS, 1);
    }
    /* A spectrum without lines still has its columns, so a row stands in for a moment. */
    for (guint i = 0; i < MAX(1, lines->len) && !record->refusal; i++) {
        QissSpectralLine line =
            lines->len ? g_array_index(lines, QissSpectralLine, i) : (QissSpectralLine){0, 1};
        double size = (double)log2l(line.schedules);
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_cost(problem, line.cost), "cost", "Cost", .column = "at_cost");
        QISS_ADD(table,
                 size < 53 ? qiss_value_count((gint64)line.schedules)
                           : qiss_value_number(QISS_VALUE_REAL, qiss_real(line.schedules)),
                 "schedules", "Schedules");
        QISS_ADD(table, qiss_value_real(NULL, size), "schedules_log2", .since = 1);
        if (record->plot && lines->len)
            qiss_plot_point(record->plot, qiss_plotted_cost(problem, (double)line.cost), size, 0);
        if (size >= 53)
            QISS_NOTE(table, TABLE, "Above 2^53, the numbers at each cost are floating point.");
    }
    if (lines->len == 0)
        g_array_set_size(table->rows, 0);
}

static void add_count(QissTable *facts, const QissAnswer *answer, const mpz_t count,
                      const char *key, const char *label)
{
    QISS_ADD(facts, qiss_value_big(answer->counted ? count : NULL), key,
             answer->counted ? label : NULL, .since = !answer->counted,
             .brief = answer->counted ? label : NULL, .panel = "Schedules", .headline = TRUE);
}

static void add_summary(QissRecord *record, const QissAnswer *answer)
{
    const QissProblem *problem = &answer->subject.problem;
    const QissSolution *solution = answer->solution;
    gboolean found = solution->schedule != NULL;
    QissTable *facts = qiss_record_facts(record, "optimum", "Exact optimum", "");
    record->heading = "Cheapest schedules";
    QISS_ADD(facts, found ? qiss_value_cost(problem, solution->cost) : qiss_value_missing("none"),
             "cost", "Least cost", QISS_HEADLINE("Least cost", "Cost"));
    QISS_ADD(facts, qiss_value_cost(problem, problem->lower_bound), "lower_bound",
             "Lower bound (Eq. 6)", .brief = "Lower bound", .panel = "Cost");
    QISS_ADD(facts, found ? qiss_value_count(solution->volume) : qiss_value_missing("none"),
             "volume", "Volume", .brief = "Volume");
    QISS_ADD(facts, qiss_value_range(problem->corridor), "corridor", "Volume corridor");
    add_count(facts, answer, solution->optimal, "optimal_schedules", "Optimal schedules");
    add_count(facts, answer, solution->valid, "valid_schedules", "Valid schedules");
    QISS_ADD(facts,
             found && !record->is_brief ? qiss_value_schedule(record, problem, solution->schedule)
                                        : QISS_NONE,
             "schedule", QISS_JSON_ONLY);
    if (!found)
        QISS_NOTE(facts, TABLE, "No valid schedule exists.");
}

void qiss_view_solution(QissRecord *record, const QissAnswer *answer)
{
    const QissProblem *problem = &answer->subject.problem;
    const guint8 *schedule = answer->solution->schedule;
    const char *heading = schedule ? "An optimal schedule" : "No valid schedule";
    qiss_view_subject(record, &answer->subject, FALSE);
    if (schedule && !record->is_brief)
        qiss_timetable_add(record, problem, heading, schedule);
    if (record->plots && !record->refusal) {
        record->plot = qiss_plot_new(qiss_record_title(record, heading, 0));
        qiss_timetable_plot(record->plot, problem, schedule);
    }
    if (answer->spectrum)
        add_spectrum(record, problem, answer->spectrum);
    add_summary(record, answer);
}
