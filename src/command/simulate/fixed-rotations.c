#include "command/simulate/fixed-rotations.h"
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"
#include "grover/search/grover-search.h"
#include "grover/search/outcomes.h"

/* Unless the user says otherwise, so many outcomes are listed for people, and in CSV or JSON. */
#define LISTED_FOR_PEOPLE 32
#define LISTED_FOR_PROGRAMS 4096

/* A plot shows the likeliest outcomes: so many, or all that are listed if those are more. */
#define PLOTTED_OUTCOMES 4096

/* Up to so many code words a plot names each schedule, and up to so many it has bars, not dots. */
#define MAX_LABELLED_BARS 32
#define MAX_BARS 1024

/* In text, the likeliest outcome has a bar of so many characters. */
#define BAR_WIDTH 30

static gint64 count_code_words(const QissProblem *problem)
{
    return 1L << problem->decision_bits;
}

/* Adds the row of one @outcome. The @highest probability sets the notation and the bars' scale. */
static void add_outcome(QissTable *table, const QissProblem *problem, const QissOutcome *outcome,
                        double highest, gboolean has_shots)
{
    g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
    QissVerdict verdict = qiss_schedule_evaluate(problem, schedule);
    qiss_table_row(table, NULL);
    QISS_ADD(table, qiss_value_schedule(table->record, problem, schedule), "schedule", "Schedule");
    QISS_ADD(table, qiss_value_verdict_cost(problem, &verdict), "cost", "Cost");
    QISS_ADD(table, qiss_value_text("%s", qiss_verdict_word(&verdict)), "verdict", "Verdict");
    QISS_ADD(table, qiss_value_real(highest < 1e-3 ? "%.4e" : "%.6f", outcome->probability),
             "probability", "Probability");
    if (has_shots)
        QISS_ADD(table, qiss_value_count(outcome->shots), "shots", "Shots");
    QISS_ADD(table,
             qiss_value(QISS_VALUE_TEXT,
                        g_strnfill(lround(BAR_WIDTH * outcome->probability / highest), '#')),
             "chart", "Chart", .only_in = QISS_IN(TEXT));
    QISS_ADD(table, qiss_value_boolean(verdict.broken_rule == QISS_RULE_NONE), "valid",
             .csv_since = 1);
}

/* Adds and returns the table of the first @count outcomes. */
static QissTable *add_outcomes(QissRecord *record, const QissProblem *problem,
                               const QissOutcomes *outcomes, gint64 count, gboolean has_shots)
{
    g_autofree char *rotations = qiss_format_plural(outcomes->rotations, "rotation");
    QissTable *table = qiss_record_list(
        record, "outcomes", qiss_record_printf(record, "Outcomes after %s", rotations), "outcomes");
    const QissOutcome *likeliest = (const QissOutcome *)outcomes->likeliest->data;
    if (!record->is_for_sweep_table)
        for (gint64 i = 0; i < count; i++)
            add_outcome(table, problem, &likeliest[i], likeliest[0].probability, has_shots);
    qiss_report_schedule_note(table, problem->model);
    if (count < count_code_words(problem)) {
        g_autofree char *all = qiss_format_count(count_code_words(problem));
        qiss_record_note(
            record,
            (QissNote){.kind = QISS_NOTE_ON_TABLE, .table = table, .remedy = "--top lists more"},
            "Only the %" G_GINT64_FORMAT " likeliest of %s outcomes are listed.", count, all);
    }
    return table;
}

static QissTable *add_summary(QissRecord *record, const QissInstance *instance,
                              const QissOutcomes *outcomes, gboolean truncated)
{
    QissTable *facts = qiss_record_facts(record, "summary", "Summary", "");
    record->sweep_heading = "Grover's search, simulated";
    gboolean has_code_words = instance->encoding || record->varied_axes & QISS_AXIS_ENCODING;
    QISS_ADD(facts, qiss_value_count(outcomes->rotations), "rotations", "Grover rotations",
             .sweep_label = "Grover rotations", .axis = QISS_AXIS_ROTATIONS);
    /* The best number of rotations differs among a sweep's runs, even if it does not vary them. */
    if (mpz_sgn(instance->setup.rotations) < 0 && !(record->varied_axes & QISS_AXIS_ROTATIONS))
        QISS_ADD(facts, qiss_value_count(outcomes->rotations), NULL, .csv_name = "rotations",
                 .only_in = QISS_IN(TEXT), .sweep_label = "Best rotations",
                 .sweep_name = "rotations");
    QISS_ADD(facts, qiss_value_count(count_code_words(&instance->problem)), "schedules",
             instance->encoding ? "Code words" : "Schedules");
    QISS_ADD(facts, qiss_value_count(outcomes->marked), "marked", "Marked by the circuit",
             .sweep_label = has_code_words ? "Marked code words" : "Marked schedules");
    QISS_ADD(facts, qiss_value_count(outcomes->valid), "valid_schedules",
             "Valid by the line's rules",
             .sweep_label = has_code_words ? "Valid code words" : "Valid schedules");
    QISS_ADD(facts, qiss_value_real("%.6g", outcomes->valid_probability), "valid_probability",
             "Probability of a valid schedule",
             QISS_HEADLINE("Probability of a valid schedule", "Probability"));
    QISS_ADD(facts, qiss_value_boolean(truncated), "outcomes_truncated", .csv_since = 1);
    if (instance->encoding) {
        QISS_NOTE(facts, TABLE,
                  "An outcome is a code word, and several may stand for one schedule.");
        QissOptimumCheck check = qiss_optimum_check_by_solving(instance);
        qiss_report_optimum_check(facts, facts, instance, &check);
    }
    return facts;
}

static void add_shots(QissTable *facts, const QissInstance *instance, const QissOutcomes *outcomes,
                      gint64 shots)
{
    QISS_ADD(facts, qiss_value_count(shots), "shots", "Shots", .csv_name = "all_shots");
    QISS_ADD(facts, qiss_value_count(outcomes->valid_shots), "valid_shots", "Valid shots",
             .provenance = QISS_PROVENANCE_SAMPLED, .sweep_label = "Valid shots",
             .sweep_role = QISS_SWEEP_ALWAYS);
    QISS_ADD(facts, qiss_value_seed(instance), "seed", .csv_since = 1);
    QISS_NOTE(facts, FIGURES,
              "Probabilities are exact. Shots are sampled with seed %" G_GUINT64_FORMAT ".",
              instance->setup.seed);
}

static void label_bars(QissRecord *record, const QissProblem *problem)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (gint64 index = 0; index < count_code_words(problem); index++) {
        g_autofree guint8 *schedule = qiss_schedule_new(problem, index);
        g_ptr_array_add(names, qiss_schedule_text(record, problem, schedule));
    }
    if (!record->memory_error)
        qiss_plot_categories(record->plot, 'x', names);
    qiss_plot_set(record->plot, "set xtics rotate by 45 right");
}

/* Adds a point for each of the @likeliest outcomes whose schedule is valid, or else for each whose
 * schedule is not. */
static void plot_outcomes(QissPlot *plot, const QissProblem *problem, const GArray *likeliest,
                          gboolean of_valid, gboolean has_shots)
{
    for (guint i = 0; i < likeliest->len; i++) {
        const QissOutcome *outcome = &g_array_index(likeliest, QissOutcome, i);
        g_autofree guint8 *schedule = qiss_schedule_new(problem, outcome->index);
        gboolean is_valid = qiss_schedule_evaluate(problem, schedule).broken_rule == QISS_RULE_NONE;
        if (is_valid == of_valid)
            qiss_plot_point(plot, (double)outcome->index,
                            has_shots ? (double)outcome->shots : outcome->probability, 0);
    }
}

static void add_plot(QissRecord *record, const QissProblem *problem, const GArray *likeliest,
                     const char *heading, gboolean has_shots)
{
    gint64 code_words = count_code_words(problem);
    gboolean is_labelled = code_words <= MAX_LABELLED_BARS;
    if (likeliest->len < code_words)
        heading = qiss_record_printf(record, "%s (the %u likeliest)", heading, likeliest->len);
    QissPlot *plot = qiss_plot_new(qiss_record_title(record, heading, QISS_AXIS_ROTATIONS));
    record->plot = plot;
    qiss_plot_panel(plot,
                    is_labelled ? "Schedule (hours of each shop)"
                                : "Schedule (decision qubits as a number)",
                    has_shots ? "Shots (sampled)" : "Probability");
    qiss_plot_set(plot,
                  "set yrange [0:*]; set xrange [-1:%" G_GINT64_FORMAT "]; set format x '%%.0f'",
                  code_words);
    if (is_labelled)
        label_bars(record, problem);

    QissPlotStyle style = code_words > MAX_BARS ? QISS_PLOT_MARKS : QISS_PLOT_BARS;
    const int light = 3;
    const int dark = 0;
    qiss_plot_series(plot, "not valid", style, light);
    plot_outcomes(plot, problem, likeliest, FALSE, has_shots);
    qiss_plot_series(plot, "valid", style, dark);
    plot_outcomes(plot, problem, likeliest, TRUE, has_shots);
}

static void report_outcomes(QissRecord *record, const QissInstance *instance,
                            const QissOutcomes *outcomes, gint64 max_listed, gint64 shots)
{
    const QissProblem *problem = &instance->problem;
    qiss_report_instance(record, instance, TRUE);
    qiss_record_add_title_phrase(record, QISS_AXIS_ROTATIONS,
                                 mpz_sgn(instance->setup.rotations) < 0
                                     ? "the best number of Grover rotations"
                                     : qiss_phrase_rotations(record, instance->setup.rotations));
    gint64 listed = MIN(outcomes->likeliest->len, max_listed);
    const QissTable *table = add_outcomes(record, problem, outcomes, listed, shots > 0);
    QissTable *summary =
        add_summary(record, instance, outcomes, listed < count_code_words(problem));
    if (shots > 0)
        add_shots(summary, instance, outcomes, shots);
    if (instance->program->warning)
        QISS_WARN(record, "%s", instance->program->warning);
    if (record->wants_plot)
        add_plot(record, problem, outcomes->likeliest, table->heading, shots > 0);
}

gboolean qiss_simulate_fixed_rotations(QissRecord *record, const QissSetup *setup,
                                       const QissFixedRotationsOptions *options, GError **error)
{
    gint64 max_listed = options->top;
    if (max_listed == 0)
        max_listed = record->format >= QISS_FORMAT_CSV ? LISTED_FOR_PROGRAMS : LISTED_FOR_PEOPLE;
    QissMeasureOptions measure = {
        .rotations = qiss_capped_rotations(setup),
        .shots = options->shots,
        .seed = setup->seed,
        .max_listed = record->wants_plot ? MAX(max_listed, PLOTTED_OUTCOMES) : max_listed,
    };

    /* The size is checked first, so that a problem out of reach is refused before it is built. */
    g_auto(QissInstance) instance = {0};
    if (!qiss_instance_init(&instance, setup, error) ||
        !qiss_grover_search_check_size(&instance.problem, (double)MAX(0, measure.rotations),
                                       error) ||
        !qiss_instance_build(&instance, QISS_RULES_EXPORT, error))
        return FALSE;
    g_autoptr(QissOutcomes) outcomes =
        qiss_outcomes_find(&instance.problem, instance.program, &measure, setup->progress, error);
    if (!outcomes)
        return FALSE;
    report_outcomes(record, &instance, outcomes, max_listed, options->shots);
    return TRUE;
}
