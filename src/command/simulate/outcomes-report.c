/* What measuring gives after some rotations. */
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"
#include "command/job/views.h"

#define LABELLED_BARS 32
#define BAR_WIDTH 30

static void add_outcome(QissTable *table, const QissSimulation *simulation,
                        const QissOutcome *outcome, double highest)
{
    const QissProblem *problem = &simulation->instance.problem;
    g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
    QissVerdict verdict = qiss_schedule_evaluate(problem, schedule);
    qiss_table_row(table, NULL);
    QISS_ADD(table, qiss_value_schedule(table->record, problem, schedule), "schedule", "Schedule");
    QISS_ADD(table, qiss_value_verdict_cost(problem, &verdict), "cost", "Cost");
    QISS_ADD(table, qiss_value_text("%s", qiss_verdict_word(&verdict)), "verdict", "Verdict");
    QISS_ADD(table, qiss_value_real(highest < 1e-3 ? "%.4e" : "%.6f", outcome->probability),
             "probability", "Probability");
    if (simulation->options.shots > 0)
        QISS_ADD(table, qiss_value_count(outcome->shots), "shots", "Shots");
    QISS_ADD(table,
             qiss_value(QISS_VALUE_TEXT,
                        g_strnfill(lround(BAR_WIDTH * outcome->probability / highest), '#')),
             "chart", "Chart", .only_in = QISS_IN(TEXT));
    QISS_ADD(table, qiss_value_boolean(verdict.broken_rule == QISS_RULE_NONE), "valid",
             .csv_since = 1);
}

static void add_summary(QissRecord *record, const QissSimulation *simulation, gboolean truncated)
{
    const QissInstance *instance = &simulation->instance;
    const QissOutcomes *outcomes = simulation->outcomes;
    QissTable *facts = qiss_record_facts(record, "summary", "Summary", "");
    record->sweep_heading = "Grover's search, simulated";
    QISS_ADD(facts, qiss_value_count(outcomes->rotations), "rotations", "Grover rotations",
             .sweep_label = "Grover rotations", .axis = QISS_AXIS_ROTATIONS);
    if (mpz_sgn(instance->setup.rotations) < 0 && !(record->varied_axes & QISS_AXIS_ROTATIONS))
        QISS_ADD(facts, qiss_value_count(outcomes->rotations), NULL, .csv_name = "rotations",
                 .only_in = QISS_IN(TEXT), .sweep_label = "Best rotations",
                 .sweep_name = "rotations");
    QISS_ADD(facts, qiss_value_count(1L << instance->problem.decision_bits), "schedules",
             instance->encoding ? "Code words" : "Schedules");
    QISS_ADD(facts, qiss_value_count(outcomes->marked), "marked", "Marked by the circuit",
             .sweep_label = "Marked");
    QISS_ADD(facts, qiss_value_count(outcomes->valid), "valid_schedules",
             "Valid by the line's rules", .sweep_label = "Valid");
    QISS_ADD(facts, qiss_value_real("%.6g", outcomes->valid_probability), "valid_probability",
             "Probability of a valid schedule",
             QISS_HEADLINE("Probability of a valid schedule", "Probability"));
    QISS_ADD(facts, qiss_value_boolean(truncated), "outcomes_truncated", .csv_since = 1);
    if (instance->encoding) {
        QISS_NOTE(facts, TABLE,
                  "An outcome is a code word, and several may stand for one schedule.");
        qiss_report_optimum_check(facts, facts, instance, &simulation->optimum_check);
    }
    if (simulation->options.shots == 0)
        return;
    QISS_ADD(facts, qiss_value_count(simulation->options.shots), "shots", "Shots",
             .csv_name = "all_shots");
    QISS_ADD(facts, qiss_value_count(outcomes->valid_shots), "valid_shots", "Valid shots",
             .provenance = QISS_PROVENANCE_SAMPLED, .sweep_label = "Valid shots");
    QISS_ADD(facts, qiss_value_seed(instance), "seed", .csv_since = 1);
    QISS_NOTE(facts, FIGURES,
              "Probabilities are exact. Shots are sampled with seed %" G_GUINT64_FORMAT ".",
              instance->setup.seed);
}

static void label_bars(QissRecord *record, const QissProblem *problem)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (gint64 index = 0; index < 1L << problem->decision_bits; index++) {
        g_autofree guint8 *schedule = qiss_schedule_new(problem, index);
        g_ptr_array_add(names, qiss_schedule_text(record, problem, schedule));
    }
    if (!record->memory_error)
        qiss_plot_categories(record->plot, 'x', names);
    qiss_plot_set(record->plot, "set xtics rotate by 45 right");
}

static void draw(QissRecord *record, const QissSimulation *simulation, const char *heading)
{
    const QissProblem *problem = &simulation->instance.problem;
    const GArray *likeliest = simulation->outcomes->likeliest;
    gint64 states = 1L << problem->decision_bits;
    gboolean shots = simulation->options.shots > 0;
    if (likeliest->len < states)
        heading = qiss_record_printf(record, "%s (the %u likeliest)", heading, likeliest->len);
    QissPlot *plot = record->plot =
        qiss_plot_new(qiss_record_title(record, heading, QISS_AXIS_ROTATIONS));
    qiss_plot_panel(plot,
                    states <= LABELLED_BARS ? "Schedule (hours of each shop)"
                                            : "Schedule (decision qubits as a number)",
                    shots ? "Shots (sampled)" : "Probability");
    qiss_plot_set(plot,
                  "set yrange [0:*]; set xrange [-1:%" G_GINT64_FORMAT "]; set format x '%%.0f'",
                  states);
    if (states <= LABELLED_BARS)
        label_bars(record, problem);
    for (int valid = 0; valid < 2; valid++) {
        qiss_plot_series(plot, valid ? "valid" : "not valid",
                         states > 1024 ? QISS_PLOT_MARKS : QISS_PLOT_BARS, valid ? 0 : 3);
        for (guint i = 0; i < likeliest->len; i++) {
            const QissOutcome *outcome = &g_array_index(likeliest, QissOutcome, i);
            g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
            if ((qiss_schedule_evaluate(problem, schedule).broken_rule == QISS_RULE_NONE) == valid)
                qiss_plot_point(plot, (double)outcome->index,
                                shots ? (double)outcome->shots : outcome->probability, 0);
        }
    }
}

void qiss_report_outcomes(QissRecord *record, const QissSimulation *simulation, gint64 listed)
{
    const QissInstance *instance = &simulation->instance;
    const QissOutcome *outcomes = (const QissOutcome *)simulation->outcomes->likeliest->data;
    gint64 states = 1L << instance->problem.decision_bits;
    gint64 count = MIN(simulation->outcomes->likeliest->len, listed);
    g_autofree char *rotations = qiss_format_plural(simulation->outcomes->rotations, "rotation");
    g_autofree char *all = qiss_format_count(states);
    qiss_report_instance(record, instance, TRUE);
    qiss_record_add_title_phrase(record, QISS_AXIS_ROTATIONS,
                                 mpz_sgn(instance->setup.rotations) < 0
                                     ? "the best number of Grover rotations"
                                     : qiss_phrase_rotations(record, instance->setup.rotations));
    QissTable *table = qiss_record_list(
        record, "outcomes", qiss_record_printf(record, "Outcomes after %s", rotations), "outcomes");
    for (gint64 i = 0; !record->is_for_sweep_table && i < count; i++)
        add_outcome(table, simulation, &outcomes[i], outcomes[0].probability);
    qiss_report_schedule_note(table, instance->problem.model);
    if (count < states)
        QISS_NOTE(table, TABLE,
                  "Only the %" G_GINT64_FORMAT
                  " likeliest of %s outcomes are listed; --top lists more.",
                  count, all);
    add_summary(record, simulation, count < states);
    if (simulation->warning)
        QISS_WARN(record, "%s", simulation->warning);
    if (record->wants_plot)
        draw(record, simulation, table->heading);
}
