/* The third level of an estimate's report: the Grover rotations and the gates of a whole adaptive
 * search, from its forecast (common/search-forecast.h).
 *
 * The main table has a column for each plan: the expected length, the 99% budget and the stop rule.
 * A plan's gates are its Grover rotations times the gates of one. The report also compares the
 * search with classical random sampling, and lists the sampled forecast if there is one. */
#include "command/common/encoding-report.h"
#include "command/estimate/component-table.h"
#include "command/estimate/estimate-report.h"
#include "grover/search/adaptive-search.h"
#include "grover/search/forecast.h"

/* The CSV names of the figures of classical random sampling. */
#define CLASSICAL_FIGURES "classical_samples classical_seconds quantum_is_faster"

/* How each plan is named in a report. */
static const struct {
    const char *name; /* This names its column in CSV. The keys are those of its figures in JSON. */
    const char *rotations_key;
    const char *gates_key;
    const char *toffolis_key;
    const char *label; /* This heads its column for people. */
    const char *sweep_label;
    const char *phrase; /* This names it in a sentence. */
    QissProvenance provenance;
} plans[QISS_N_PLANS] = {
    [QISS_PLAN_EXPECTED] =
        {
            .name = "expected",
            .rotations_key = "expected_rotations",
            .gates_key = "expected_gates",
            .toffolis_key = "expected_toffolis",
            .label = "Expected",
            .sweep_label = "Expected rotations",
            .phrase = "the expected rotations",
            .provenance = QISS_PROVENANCE_EXACT,
        },
    [QISS_PLAN_BUDGET_99] =
        {
            .name = "budget_99",
            .rotations_key = "budget_99_rotations",
            .gates_key = "budget_99_gates",
            .toffolis_key = "budget_99_toffolis",
            .label = "99% budget",
            .sweep_label = "Rotations for 99%",
            .phrase = "the rotations of the 99% budget",
            .provenance = QISS_PROVENANCE_SAMPLED,
        },
    [QISS_PLAN_STOP_RULE] =
        {
            .name = "stop_rule",
            .rotations_key = "stop_rule_rotations",
            .gates_key = "stop_rule_gates",
            .toffolis_key = "stop_rule_toffolis",
            .label = "Stop rule",
            .sweep_label = "Stop-rule rotations",
            .phrase = "the stop rule's rotations",
            .provenance = QISS_PROVENANCE_EXACT,
        },
};

QissProvenance qiss_search_plan_provenance(const QissSearchForecast *forecast, QissPlan plan)
{
    if (plan == QISS_PLAN_EXPECTED && forecast->relative_error > 0)
        return QISS_PROVENANCE_ESTIMATED;
    if (plan == QISS_PLAN_STOP_RULE && forecast->assumed_share > 0)
        return QISS_PROVENANCE_ASSUMED;
    return plans[plan].provenance;
}

static void start_row(QissTable *table, const char *name, gboolean has_rule_above)
{
    qiss_table_row(table, "search")->has_rule_above = has_rule_above;
    QISS_ADD(table, qiss_value_text("%s", name), NULL, "Count", .csv_name = "count");
}

/* A sweep with a price shows the rotations that are priced, and one without shows the expected
 * ones. Where those are missing, the stop rule is all there is. */
static QissSweepRole role_of_plan(const QissEstimate *estimate, QissPlan plan)
{
    if (plan == estimate->options.price ||
        (plan == QISS_PLAN_STOP_RULE && estimate->forecast.why_missing))
        return QISS_SWEEP_USUAL;
    return qiss_estimate_is_priced(&estimate->options) ? QISS_SWEEP_ON_REQUEST : QISS_SWEEP_DETAIL;
}

static void add_rotations(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    /* The forecast's own text lives only until the next run. */
    const char *why_missing = qiss_record_keep(table->record, g_strdup(forecast->why_missing));
    start_row(table, "Grover rotations", FALSE);
    for (int i = 0; i < QISS_N_PLANS; i++)
        QISS_ADD(table, qiss_value_number(QISS_VALUE_POWER, forecast->rotations[i]),
                 plans[i].rotations_key, plans[i].label, .csv_name = plans[i].name,
                 .provenance = qiss_search_plan_provenance(forecast, i), .why_missing = why_missing,
                 .has_log2 = TRUE, .sweep_label = plans[i].sweep_label,
                 .sweep_role = role_of_plan(estimate, i), .plot_panel = "Grover rotations");
}

/* Adds a row for each of the paper's kinds of gate. */
static void add_gates(QissTable *table, const QissSearchForecast *forecast,
                      const QissGateCounts *rotation)
{
    for (int kind = 0; kind < QISS_N_COLUMNS; kind++) {
        double per_rotation = (double)qiss_gate_counts_column(rotation, kind);
        start_row(table, qiss_paper_columns.of[kind].label, FALSE);
        for (int i = 0; i < QISS_N_PLANS; i++)
            QISS_ADD(table,
                     qiss_value_number(QISS_VALUE_REAL,
                                       qiss_real_times(forecast->rotations[i], per_rotation)),
                     qiss_paper_columns.of[kind].key, .json_group = plans[i].gates_key,
                     .has_log2 = TRUE, .csv_name = plans[i].name,
                     .provenance = qiss_search_plan_provenance(forecast, i));
    }
}

/* Adds the Toffolis of the lowered circuit, which is the figure that the field quotes. The Grover
 * rotations are made whole, so that it agrees with what --clifford-t gives for the same run. */
static void add_toffolis(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissGateCounts *rotation = &estimate->lowered_rotation;
    gboolean is_priced = qiss_estimate_is_priced(&estimate->options);
    start_row(table, "Toffolis", TRUE);
    for (int i = 0; i < QISS_N_PLANS; i++) {
        QissReal toffolis = qiss_real_times(
            qiss_search_forecast_whole_rotations(forecast, &estimate->instance.problem, i),
            (double)qiss_gate_counts_logical(rotation, QISS_LOGICAL_TOFFOLI));
        QISS_ADD(table, qiss_value_number(QISS_VALUE_REAL, toffolis), plans[i].toffolis_key,
                 .has_log2 = TRUE, .csv_name = plans[i].name,
                 .provenance = qiss_search_plan_provenance(forecast, i),
                 .sweep_label = i == QISS_PLAN_EXPECTED && !is_priced ? "Expected Toffolis" : NULL,
                 .sweep_since = 2, .sweep_order = 1);
    }
    if (rotation->of[QISS_GATE_UNAND] > 0)
        QISS_NOTE(table, TABLE, "CCNOT counts a temporary AND twice, and Toffolis once.");
    if (qiss_gate_counts_logical(rotation, QISS_LOGICAL_ROTATION) > 0 && !is_priced)
        qiss_record_note(table->record,
                         (QissNote){.kind = QISS_NOTE_ON_FIGURES,
                                    .table = table,
                                    .about = "count expected_toffolis",
                                    .remedy = "--clifford-t prices both"},
                         "Toffolis leave out the arbitrary rotations of Fourier arithmetic.");
}

/* Returns a note that explains @plan. It stands where one of the @figures of that plan is seen, and
 * in any case if that plan is priced. */
static QissNote note_on_plan(const QissTable *table, const QissEstimate *estimate, QissPlan plan,
                             const char *figures)
{
    gboolean is_priced =
        qiss_estimate_is_priced(&estimate->options) && estimate->options.price == plan;
    return (QissNote){
        .kind = QISS_NOTE_ON_FIGURES, .table = table, .about = is_priced ? NULL : figures};
}

static void note_stop_rule(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    /* A stop rule that rests on an assumption has a warning instead. */
    if (forecast->assumed_share > 0)
        return;
    QissNote note =
        note_on_plan(table, estimate, QISS_PLAN_STOP_RULE, "stop_rule stop_rule_rotations");
    if (estimate->instance.setup.encoding == QISS_PLAIN ||
        qiss_search_forecast_stops_at_root(forecast, &estimate->instance.problem))
        qiss_record_note(table->record, note, "The stop rule is sqrt(N) rotations.");
    else
        qiss_record_note(table->record, note,
                         "An encoded search stops at 8 times the root of the classical samples.");
}

/* Random sampling is a weak rival, so this stands wherever it is seen. A sweep names the most days
 * of which it is true. */
static void note_quick_solver(QissTable *table, const QissSetup *setup)
{
    QissRecord *record = table->record;
    QissNote note = {.kind = QISS_NOTE_ON_FIGURES,
                     .table = table,
                     .topic = "solver",
                     .rank = (double)setup->days};
    if (record->varied_axes || record->format != QISS_FORMAT_TEXT)
        note.about = CLASSICAL_FIGURES;
    qiss_record_note(record, note, "An exact classical solver takes under a second at %s.",
                     qiss_record_problem_name(record));
}

static void warn_of_missing_forecast(QissRecord *record, const QissEstimate *estimate)
{
    gboolean lacks_price =
        qiss_estimate_is_priced(&estimate->options) && !estimate->fault_tolerant.is_known;
    QISS_WARN_WITH_REMEDY(
        record, lacks_price ? "--price stop-rule prices the stop rule instead" : NULL,
        "the expected rotations and the 99%% budget are missing at %s, because %s",
        qiss_record_instance_name(record), estimate->forecast.why_missing);
}

/* Says what the expected rotations are the mean of. A sweep states the greatest of its errors. */
static void note_expected(QissTable *table, const QissEstimate *estimate)
{
    double error = estimate->forecast.relative_error;
    gboolean may_be_guided = estimate->instance.setup.encoding == QISS_GUIDED ||
                             table->record->varied_axes & QISS_AXIS_ENCODING;
    QissNote note = note_on_plan(table, estimate, QISS_PLAN_EXPECTED,
                                 "expected expected_rotations expected_gates expected_toffolis");
    note.topic = "expected";
    note.rank = 1 + error;
    /* A bound is rounded up, here to a tenth of a percent. */
    g_autofree char *percent = qiss_format_double("%.1f", ceil(1000 * error) / 10);
    g_autofree char *bound = error > 0 ? g_strdup_printf(", within %s%%", percent) : g_strdup("");
    qiss_record_note(table->record, note, "Expected rotations are the mean to find %s%s.",
                     may_be_guided ? "the cheapest code word" : "an optimum", bound);
}

static void add_notes(QissTable *table, const QissEstimate *estimate)
{
    if (estimate->forecast.why_missing) {
        warn_of_missing_forecast(table->record, estimate);
    } else {
        note_expected(table, estimate);
        g_autofree char *runs = qiss_format_count(QISS_FORECAST_RUNS);
        qiss_record_note(
            table->record,
            note_on_plan(table, estimate, QISS_PLAN_BUDGET_99, "budget_99 budget_99_rotations"),
            "The 99%% budget is from %s runs with seed %" G_GUINT64_FORMAT ".", runs,
            estimate->instance.setup.seed);
    }
    note_stop_rule(table, estimate);
    /* A price has a note of its own that says so. */
    if (!qiss_estimate_is_priced(&estimate->options))
        QISS_NOTE_ABOUT(table, "count expected_gates expected_toffolis",
                        "Gates are those of the rotations alone.");
}

/* Lists the cost that each small budget of Grover rotations reaches, against the lower bound. */
static void add_sampled_forecast(QissRecord *record, const QissEstimate *estimate)
{
    const QissSampledForecast *sampled = &estimate->forecast.sampled;
    const QissProblem *problem = &estimate->instance.problem;
    gint64 bound = estimate->forecast.optimum_check.lower_bound;
    QissTable *table = qiss_record_list(
        record, "reach", "The cost that a budget of rotations reaches", "search.reach");
    table->provenance = QISS_PROVENANCE_SAMPLED;
    /* People are spared a table without any cost, and get its note under another. */
    table->is_hidden = TRUE;
    for (int i = 0; i < QISS_N_BUDGETS; i++) {
        gint64 cost = sampled->budgets[i].cost;
        /* A budget without a cost is left out. But if the first two have none, the first keeps its
         * row, so that the table has its columns. */
        gboolean is_placeholder = i == 0 && sampled->budgets[1].cost < 0;
        if (cost < 0 && !is_placeholder)
            continue;
        if (cost >= 0)
            table->is_hidden = FALSE;
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(sampled->budgets[i].rotations), "rotations",
                 "Grover rotations");
        QISS_ADD(table, cost < 0 ? QISS_NO_VALUE : qiss_value_cost(problem, cost), "cost",
                 "Cost (sampled)");
        QISS_ADD(table, qiss_value_cost(problem, bound), "lower_bound", "Lower bound");
        QISS_ADD(table,
                 qiss_value_real("%.2f", cost < 0 ? NAN : 100 * (1 - (double)bound / (double)cost)),
                 "gap_percent", "Gap (%)");
    }
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "search");
    QISS_ADD(facts, qiss_value_count(sampled->drawn), "sampled_words", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real("%.3g", (double)sampled->valid / (double)sampled->drawn),
             "valid_share", .csv_since = 1, .provenance = QISS_PROVENANCE_SAMPLED,
             .sweep_label = "Valid share of code words", .sweep_role = QISS_SWEEP_DETAIL,
             .sweep_since = 1, .sweep_order = 5);
    /* A CSV file holds this table in place of the main one, so the stop rule is added to it. */
    if (!record->varied_axes)
        QISS_ADD(
            facts,
            qiss_value_number(QISS_VALUE_POWER, estimate->forecast.rotations[QISS_PLAN_STOP_RULE]),
            NULL, .csv_name = plans[QISS_PLAN_STOP_RULE].rotations_key, .has_log2 = TRUE,
            .provenance = qiss_search_plan_provenance(&estimate->forecast, QISS_PLAN_STOP_RULE),
            .csv_since = 2);
    g_autofree char *valid = qiss_format_count(sampled->valid);
    g_autofree char *drawn = qiss_format_count(sampled->drawn);
    qiss_record_note(
        record, (QissNote){.kind = QISS_NOTE_ON_TABLE, .table = table->is_hidden ? NULL : table},
        "Of %s random code words (seed %" G_GUINT64_FORMAT "), %s are valid schedules.", drawn,
        estimate->instance.setup.seed, valid);
    QISS_NOTE(table, TABLE,
              "The search measures that cost or less within a mean of so many rotations. The gap "
              "is the share of the cost above the lower bound.");
}

/* Random sampling is the like-for-like rival of Grover's search, but not the best classical method.
 * This sentence says so wherever a sweep finds that one overtakes the other. It is NULL where the
 * note on the quick solver does that. */
static const char *solver_caveat(QissRecord *record, const QissSearchForecast *forecast)
{
    if (forecast->solved_quickly)
        return NULL;
    return qiss_record_printf(record, "At %s an exact classical solver may still beat both.",
                              qiss_record_problem_name(record));
}

/* @speedup_log2 compares the quantum search's time with that of sampling. It is NAN without a
 * machine. */
static const char *race_clause(double speedup_log2)
{
    if (isnan(speedup_log2))
        return "";
    return speedup_log2 > 0 ? ", and loses to the quantum search"
                            : ", and beats the quantum search";
}

static void note_classical(QissTable *table, const QissEstimate *estimate, QissReal seconds,
                           double speedup_log2)
{
    QissRecord *record = table->record;
    g_autofree char *rate = qiss_format_double("%g", estimate->options.classical_rate);
    /* A single run has no table for these figures, so the terminal gets them in a sentence. */
    if (!record->varied_axes && !record->column_list)
        QISS_ADVISE(
            table, FIGURES,
            "Classical random sampling takes %s samples, or %s at %s shifts a second%s.",
            qiss_phrase_value(
                record, qiss_value_number(QISS_VALUE_POWER, estimate->forecast.classical_samples)),
            qiss_phrase_value(record, qiss_value_number(QISS_VALUE_SECONDS, seconds)), rate,
            race_clause(speedup_log2));
    else if (record->varied_axes & QISS_AXIS_CLASSICAL_RATE)
        QISS_NOTE_ABOUT(table, CLASSICAL_FIGURES,
                        "Classical sampling is random, in the same space.");
    else
        QISS_NOTE_ABOUT(table, CLASSICAL_FIGURES,
                        "Classical sampling is random, at %s shifts a second.", rate);
}

/* Compares the search with classical random sampling, which draws code words and evaluates all
 * their shifts until one has the least cost. The figures go to @facts, and the note under @table.
 */
static void add_classical(QissTable *facts, QissTable *table, const QissEstimate *estimate)
{
    double rate = estimate->options.classical_rate;
    QissReal samples = estimate->forecast.classical_samples;
    QissReal shifts = qiss_real_times(samples, (double)estimate->instance.problem.shifts);
    QissReal seconds = qiss_real_over(shifts, qiss_real(rate));
    const QissPhysical *machine = estimate->fault_tolerant.physical;
    double speedup_log2 = machine ? qiss_real_log2(qiss_real_over(seconds, machine->seconds)) : NAN;
    gboolean has_hardware = estimate->options.hardware.name != NULL;

    /* A sweep shows the time where there is a machine or another rate to compare it with, and else
     * the samples. */
    gboolean compares_times = has_hardware || facts->record->varied_axes & QISS_AXIS_CLASSICAL_RATE;
    QISS_ADD(facts, qiss_value_number(QISS_VALUE_POWER, samples), "classical_samples",
             .has_log2 = TRUE, .csv_since = 1,
             .sweep_label = compares_times ? NULL : "Classical samples", .sweep_since = 1,
             .sweep_order = 4);
    QISS_ADD(facts, qiss_value_number(QISS_VALUE_SECONDS, seconds), "classical_seconds",
             .has_log2 = TRUE, .csv_since = 1,
             .sweep_label = compares_times ? "Classical sampling" : NULL, .sweep_since = 1,
             .sweep_role = QISS_SWEEP_ALWAYS, .sweep_order = 4, .plot_panel = "Run time (seconds)",
             .is_headline = TRUE, .crossover_with = "runtime_seconds",
             .crossover_caveat = solver_caveat(facts->record, &estimate->forecast));
    QISS_ADD(facts, qiss_value_real("%g", rate), "classical_rate", .csv_since = 1,
             .sweep_label = "Shifts a second", .axis = QISS_AXIS_CLASSICAL_RATE, .sweep_order = 3);
    if (has_hardware)
        QISS_ADD(facts, isnan(speedup_log2) ? QISS_NO_VALUE : qiss_value_boolean(speedup_log2 > 0),
                 "quantum_is_faster", .csv_since = 1);
    if (!estimate->forecast.why_missing)
        note_classical(table, estimate, seconds, speedup_log2);
    if (estimate->forecast.solved_quickly)
        note_quick_solver(table, &estimate->instance.setup);
}

/* Adds and returns the facts that stand beside the main table in CSV, JSON and sweeps. */
static QissTable *add_facts(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissGateCounts *rotation = &estimate->totals[QISS_AS_EXECUTED].per_rotation;
    gboolean priced = qiss_estimate_is_priced(&estimate->options);
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "search");
    /* A missing plan has null in JSON, in place of its object of gates. */
    for (int i = 0; i < QISS_N_PLANS; i++)
        if (isnan(qiss_real_log2(forecast->rotations[i])))
            QISS_ADD(facts, QISS_NO_VALUE, plans[i].gates_key, QISS_JSON_ONLY);
    QISS_ADD(facts,
             forecast->why_missing ? qiss_value_text("%s", forecast->why_missing) : QISS_NO_VALUE,
             "why_missing", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, forecast->why_missing ? NAN : forecast->relative_error),
             "expected_relative_error", .csv_since = 1);
    QISS_ADD(facts, qiss_value_seed(&estimate->instance), "seed", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, QISS_DEFAULT_GROWTH), "lambda", .csv_since = 1);
    QISS_ADD(facts,
             qiss_value_number(QISS_VALUE_REAL,
                               qiss_real_times(forecast->rotations[QISS_PLAN_EXPECTED],
                                               (double)qiss_gate_counts_total(rotation))),
             "expected_gates_in_all", .has_log2 = TRUE,
             .provenance = qiss_search_plan_provenance(forecast, QISS_PLAN_EXPECTED),
             .csv_name = "expected_gates", .csv_since = 1,
             .sweep_label = priced ? NULL : "Expected gates", .sweep_name = "expected_gates",
             .sweep_order = 1, .plot_panel = "Expected gates", .is_headline = TRUE);
    return facts;
}

void qiss_report_search_forecast(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    QissTable *facts = add_facts(record, estimate);
    record->sweep_heading = "Grover rotations and gates";
    QissTable *table = qiss_record_list(record, "search", "A whole adaptive search", NULL);
    add_rotations(table, estimate);
    add_gates(table, forecast, &estimate->totals[QISS_AS_EXECUTED].per_rotation);
    add_toffolis(table, estimate);
    add_notes(table, estimate);
    if (estimate->instance.encoding || record->varied_axes & QISS_AXIS_ENCODING)
        qiss_report_assumed_share(facts, forecast->assumed_share);
    qiss_report_optimum_check(facts, table, &estimate->instance, &forecast->optimum_check);
    add_classical(facts, table, estimate);
    if (forecast->sampled.drawn > 0)
        add_sampled_forecast(record, estimate);
    if (!qiss_estimate_is_priced(&estimate->options))
        return;
    QISS_ADD(facts, qiss_value_text("%s", plans[estimate->options.price].name), "priced",
             .csv_since = 1);
    qiss_record_note(record, (QissNote){.kind = QISS_NOTE_ON_FIGURES}, "Only %s are priced.",
                     plans[estimate->options.price].phrase);
}
