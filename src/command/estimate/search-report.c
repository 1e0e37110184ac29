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

/* Beyond so many days, or on another line than the paper's, counting the schedules takes longer
 * than finding the best. A note that calls the solver quick then names --no-count. */
#define DAYS_COUNTED_QUICKLY 365

/* A note points out a stop rule that spends more than 2^this times the expected rotations. */
#define NOTABLE_EXCESS_LOG2 20

/* How each plan is named in a report. */
static const struct {
    const char *name; /* This names its column in CSV. The keys are those of its figures in JSON. */
    const char *rotations_key;
    const char *rotations_log2_key;
    const char *gates_key;
    const char *toffolis_key;
    const char *label;  /* This heads its column for people. */
    const char *phrase; /* This names it in a sentence. */
    QissProvenance provenance;
} plans[QISS_N_PLANS] = {
    [QISS_PLAN_EXPECTED] =
        {
            .name = "expected",
            .rotations_key = "expected_rotations",
            .rotations_log2_key = "expected_rotations_log2",
            .gates_key = "expected_gates",
            .toffolis_key = "expected_toffolis",
            .label = "Expected",
            .phrase = "the expected rotations",
            .provenance = QISS_PROVENANCE_EXACT,
        },
    [QISS_PLAN_BUDGET_99] =
        {
            .name = "budget_99",
            .rotations_key = "budget_99_rotations",
            .rotations_log2_key = "budget_99_rotations_log2",
            .gates_key = "budget_99_gates",
            .toffolis_key = "budget_99_toffolis",
            .label = "99% budget",
            .phrase = "the 99% budget",
            .provenance = QISS_PROVENANCE_SAMPLED,
        },
    [QISS_PLAN_STOP_RULE] =
        {
            .name = "stop_rule",
            .rotations_key = "stop_rule_rotations",
            .rotations_log2_key = "stop_rule_rotations_log2",
            .gates_key = "stop_rule_gates",
            .toffolis_key = "stop_rule_toffolis",
            .label = "Stop rule",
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

static void add_rotations(QissTable *table, const QissSearchForecast *forecast)
{
    /* The forecast's own text lives only until the next run. */
    const char *why_missing = qiss_record_keep(table->record, g_strdup(forecast->why_missing));
    start_row(table, "Grover rotations", FALSE);
    for (int i = 0; i < QISS_N_PLANS; i++)
        QISS_ADD(table, qiss_value_number(QISS_VALUE_POWER, forecast->rotations[i]),
                 plans[i].rotations_key, plans[i].label, .csv_name = plans[i].name,
                 .provenance = qiss_search_plan_provenance(forecast, i), .why_missing = why_missing,
                 .sweep_label = plans[i].label, .plot_panel = "Grover rotations");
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
                     .csv_name = plans[i].name,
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
                 .csv_name = plans[i].name, .provenance = qiss_search_plan_provenance(forecast, i),
                 .sweep_label = i == QISS_PLAN_EXPECTED && !is_priced ? "Expected Toffolis" : NULL,
                 .sweep_since = 2, .sweep_order = 1);
    }
    QISS_NOTE(table, FIGURES,
              "Toffolis are those of the fault-tolerant circuit, for a whole number of Grover "
              "rotations.");
    if (rotation->of[QISS_GATE_UNAND] > 0)
        QISS_NOTE(table, TABLE,
                  "CCNOT counts a temporary AND twice, to compute it and to undo it. Toffolis "
                  "count it once, since a measurement undoes it.");
    if (qiss_gate_counts_logical(rotation, QISS_LOGICAL_ROTATION) > 0 && !is_priced)
        QISS_NOTE(table, FIGURES,
                  "The %s circuit also has arbitrary rotations, which Toffolis leave out; "
                  "--clifford-t prices both.",
                  qiss_construction_name(estimate->instance.setup.construction));
}

static void note_stop_rule(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    /* A stop rule that rests on an assumption has a warning instead. */
    if (forecast->assumed_share > 0)
        return;
    if (estimate->instance.setup.encoding == QISS_PLAIN ||
        qiss_search_forecast_stops_at_root(forecast, &estimate->instance.problem))
        QISS_NOTE(table, FIGURES, "The stop rule is the paper's: sqrt(N) rotations.");
    else
        QISS_NOTE(table, FIGURES,
                  "The stop rule of an encoded search is 8 times the root of the classical "
                  "samples.");
}

static void note_quick_solver(QissTable *table, const QissSetup *setup)
{
    gboolean counts_slowly = setup->days > DAYS_COUNTED_QUICKLY || !setup->model->is_default;
    QISS_NOTE(table, FIGURES,
              "At %s the classical solver, qiss-solve, answers this instance exactly in a "
              "fraction of a second%s.",
              qiss_record_instance_name(table->record), counts_slowly ? " (with --no-count)" : "");
}

static void warn_of_missing_forecast(QissRecord *record, const QissEstimate *estimate)
{
    gboolean lacks_price =
        qiss_estimate_is_priced(&estimate->options) && !estimate->fault_tolerant.is_known;
    QISS_WARN(record, "the expected rotations and the 99%% budget are missing at %s, because %s%s",
              qiss_record_instance_name(record), estimate->forecast.why_missing,
              lacks_price ? "; --price stop-rule prices the stop rule instead" : "");
}

/* Says how the expected rotations and the 99% budget were found. */
static void note_method(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissSetup *setup = &estimate->instance.setup;
    const char *where = qiss_record_instance_name(table->record);
    g_autofree char *runs = qiss_format_count(QISS_FORECAST_RUNS);
    QISS_NOTE(table, FIGURES,
              "Expected is the mean until Algorithm 1 (lambda = 6/5) first measures %s, computed "
              "from the spectrum of costs. The budget that reaches it with 99%% probability is "
              "sampled from %s runs of that model, with seed %" G_GUINT64_FORMAT ".",
              setup->encoding == QISS_GUIDED ? "the cheapest schedule that the encoding keeps"
                                             : "an optimum",
              runs, setup->seed);
    if (forecast->relative_error > 0) {
        /* A bound is rounded up, here to a tenth of a percent. */
        g_autofree char *percent =
            qiss_format_double("%.1f", ceil(1000 * forecast->relative_error) / 10);
        QISS_NOTE(table, FIGURES,
                  "At %s the cheapest costs are counted exactly, and the dearer ones are "
                  "estimated: they move the expected rotations by at most %s%%.",
                  where, percent);
    }
    double excess_log2 = qiss_real_log2(qiss_real_over(forecast->rotations[QISS_PLAN_STOP_RULE],
                                                       forecast->rotations[QISS_PLAN_EXPECTED]));
    if (excess_log2 > NOTABLE_EXCESS_LOG2 && isfinite(excess_log2))
        QISS_NOTE(table, FIGURES, "At %s the stop rule spends 2^%ld times the expected rotations.",
                  where, lround(excess_log2));
}

static void add_notes(QissTable *table, const QissEstimate *estimate)
{
    note_stop_rule(table, estimate);
    QISS_NOTE(table, FIGURES, "Gates leave out each round's preparation and measurement.");
    if (estimate->forecast.solved_quickly)
        note_quick_solver(table, &estimate->instance.setup);
    if (estimate->forecast.why_missing)
        warn_of_missing_forecast(table->record, estimate);
    else
        note_method(table, estimate);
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
    for (int i = 0; i < QISS_N_BUDGETS; i++) {
        gint64 cost = sampled->budgets[i].cost;
        /* A budget without a cost is left out. But if the first two have none, the first keeps its
         * row, so that the table has its columns. */
        gboolean is_placeholder = i == 0 && sampled->budgets[1].cost < 0;
        if (cost < 0 && !is_placeholder)
            continue;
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
             .sweep_label = "Valid share", .sweep_since = 1, .sweep_order = 5);
    /* A CSV file holds this table in place of the main one, so the stop rule is added to it. */
    if (!record->varied_axes)
        QISS_ADD(
            facts,
            qiss_value_number(QISS_VALUE_POWER, estimate->forecast.rotations[QISS_PLAN_STOP_RULE]),
            NULL, .csv_name = plans[QISS_PLAN_STOP_RULE].rotations_key, .csv_since = 2);
    g_autofree char *valid = qiss_format_count(sampled->valid);
    g_autofree char *drawn = qiss_format_count(sampled->drawn);
    QISS_NOTE(table, TABLE,
              "Of %s random code words (seed %" G_GUINT64_FORMAT
              "), %s are valid schedules. The search measures that cost "
              "or less within a mean of so many rotations. Larger budgets reach past the sample. "
              "The gap is the share of the cost that lies above the lower bound.",
              drawn, estimate->instance.setup.seed, valid);
}

/* Random sampling is the like-for-like rival of Grover's search, but not the best classical method.
 * This sentence says so wherever a sweep finds that one overtakes the other. */
static const char *solver_caveat(QissRecord *record, const QissSearchForecast *forecast)
{
    return qiss_record_printf(
        record,
        forecast->solved_quickly
            ? "The classical solver, qiss-solve, finds the optimum at %s in a fraction of a second."
            : "The classical solver, qiss-solve, needs more than a fraction of a second at %s, and "
              "may still beat both.",
        qiss_record_instance_name(record));
}

/* @speedup_log2 compares the quantum search's time with that of sampling. It is NAN without a
 * machine. */
static const char *race_sentence(double speedup_log2)
{
    if (isnan(speedup_log2))
        return "";
    if (speedup_log2 > 0)
        return " The quantum search is faster than that, which says nothing of better classical "
               "methods.";
    return " That beats the quantum search.";
}

static void note_classical(QissTable *table, const QissEstimate *estimate, QissReal seconds,
                           double speedup_log2)
{
    g_autofree char *rate = qiss_format_double("%g", estimate->options.classical_rate);
    if (table->record->varied_axes) {
        QISS_NOTE(table, FIGURES,
                  "Classical random sampling draws from the same space, at %s shifts a second.",
                  rate);
        return;
    }
    QissValue samples = qiss_value_number(QISS_VALUE_POWER, estimate->forecast.classical_samples);
    QissValue duration = qiss_value_number(QISS_VALUE_SECONDS, seconds);
    g_autofree char *samples_text = qiss_value_display_text(&samples);
    g_autofree char *duration_text = qiss_value_display_text(&duration);
    qiss_value_clear(&samples);
    qiss_value_clear(&duration);
    QISS_NOTE(table, FIGURES,
              "Classical random sampling of the same space draws a mean of %s samples, which "
              "take %s at %s shifts a second.%s",
              samples_text, duration_text, rate, race_sentence(speedup_log2));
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

    QISS_ADD(facts, qiss_value_real(NULL, qiss_real_log2(samples)), "classical_samples_log2",
             QISS_JSON_ONLY);
    QISS_ADD(facts, qiss_value_real(NULL, qiss_real_log2(seconds)), "classical_seconds_log2",
             QISS_JSON_ONLY);
    /* A sweep shows the time where there is a machine to compare it with, and else the samples. */
    QISS_ADD(facts, qiss_value_number(QISS_VALUE_POWER, samples), "classical_samples",
             .csv_since = 1, .sweep_label = has_hardware ? NULL : "Classical samples",
             .sweep_since = 1, .sweep_order = 4);
    QISS_ADD(facts, qiss_value_number(QISS_VALUE_SECONDS, seconds), "classical_seconds",
             .csv_since = 1, .sweep_label = has_hardware ? "Sampling time" : NULL, .sweep_since = 1,
             .sweep_order = 4, .plot_panel = "Run time (seconds)", .is_headline = TRUE,
             .crossover_with = "runtime_seconds",
             .crossover_caveat = solver_caveat(facts->record, &estimate->forecast));
    QISS_ADD(facts, qiss_value_real(NULL, rate), "classical_rate", .csv_since = 1);
    if (has_hardware)
        QISS_ADD(facts, isnan(speedup_log2) ? QISS_NO_VALUE : qiss_value_boolean(speedup_log2 > 0),
                 "quantum_is_faster", .csv_since = 1);
    if (!estimate->forecast.why_missing)
        note_classical(table, estimate, seconds, speedup_log2);
}

/* Adds and returns the facts that stand beside the main table in CSV, JSON and sweeps. */
static QissTable *add_facts(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissGateCounts *rotation = &estimate->totals[QISS_AS_EXECUTED].per_rotation;
    gboolean priced = qiss_estimate_is_priced(&estimate->options);
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "search");
    for (int i = 0; i < QISS_N_PLANS; i++) {
        double size = qiss_real_log2(forecast->rotations[i]);
        QISS_ADD(facts, qiss_value_real(NULL, isfinite(size) ? size : NAN),
                 plans[i].rotations_log2_key,
                 .provenance = qiss_search_plan_provenance(forecast, i), QISS_JSON_ONLY);
        /* A missing plan has null in JSON, in place of its object of gates. */
        if (isnan(size))
            QISS_ADD(facts, QISS_NO_VALUE, plans[i].gates_key, QISS_JSON_ONLY);
    }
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
             "expected_gates_in_all",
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
    add_rotations(table, forecast);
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
    QISS_NOTE(table, FIGURES, "The fault-tolerant figures price %s, as one circuit.",
              plans[estimate->options.price].phrase);
}
