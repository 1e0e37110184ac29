/* The rotations and gates of a whole adaptive search. */
#include "command/common/encoding-report.h"
#include "command/estimate/component-table.h"
#include "command/job/views.h"
#include "grover/search/forecast.h"

/* Beyond a year, or on a plant, counting the schedules takes longer than finding the best. */
#define DAYS_COUNTED_QUICKLY 365

#define PLAN(name, label, provenance, phrase)                                                      \
    {                                                                                              \
        name, name "_rotations", name "_rotations_log2", name "_gates", name "_toffolis", label,   \
            phrase, QISS_PROVENANCE_##provenance                                                   \
    }

static const struct {
    const char *name, *rotations, *rotations_log2, *gates, *toffolis, *label, *phrase;
    QissProvenance provenance;
} plans[QISS_N_PLANS] = {
    PLAN("expected", "Expected", EXACT, "the expected rotations"),
    PLAN("budget_99", "99% budget", SAMPLED, "the 99% budget"),
    PLAN("stop_rule", "Stop rule", EXACT, "the stop rule's rotations"),
};

QissProvenance qiss_search_plan_provenance(const QissSearchForecast *forecast, QissPlan plan)
{
    if (plan == QISS_PLAN_EXPECTED && forecast->error > 0)
        return QISS_PROVENANCE_ESTIMATED;
    if (plan == QISS_PLAN_STOP_RULE && forecast->assumed_share > 0)
        return QISS_PROVENANCE_ASSUMED;
    return plans[plan].provenance;
}

static void fill_table(QissTable *table, const QissSearchForecast *forecast,
                       const QissGateCounts *rotation)
{
    for (int row = -1; row < QISS_N_COLUMNS; row++) {
        qiss_table_row(table, "search");
        QISS_ADD(
            table,
            qiss_value_text("%s", row < 0 ? "Grover rotations" : qiss_paper_columns.of[row].label),
            NULL, "Count", .csv_name = "count");
        for (int i = 0; i < QISS_N_PLANS; i++) {
            if (row < 0)
                QISS_ADD(table, qiss_value_number(QISS_VALUE_POWER, forecast->rotations[i]),
                         plans[i].rotations, plans[i].label, .csv_name = plans[i].name,
                         .provenance = qiss_search_plan_provenance(forecast, i),
                         .why_missing =
                             qiss_record_keep(table->record, g_strdup(forecast->why_missing)),
                         .sweep_label = plans[i].label, .plot_panel = "Grover rotations");
            else
                QISS_ADD(table,
                         qiss_value_number(
                             QISS_VALUE_REAL,
                             qiss_real_times(forecast->rotations[i],
                                             (double)qiss_gate_counts_column(rotation, row))),
                         qiss_paper_columns.of[row].key, .json_group = plans[i].gates,
                         .csv_name = plans[i].name,
                         .provenance = qiss_search_plan_provenance(forecast, i));
        }
    }
}

/* The figure that the field quotes. It is the one that --clifford-t gives for the same run. */
static void add_toffolis(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissGateCounts *rotation = &estimate->lowered_rotation;
    gboolean is_priced = qiss_estimate_is_priced(&estimate->options);
    qiss_table_row(table, "search")->has_rule_above = TRUE;
    QISS_ADD(table, qiss_value_text("Toffolis"), NULL, "Count", .csv_name = "count");
    for (int i = 0; i < QISS_N_PLANS; i++) {
        QissReal toffolis = qiss_real_times(
            qiss_search_forecast_whole_rotations(forecast, &estimate->instance.problem, i),
            (double)qiss_gate_counts_logical(rotation, QISS_LOGICAL_TOFFOLI));
        QISS_ADD(table, qiss_value_number(QISS_VALUE_REAL, toffolis), plans[i].toffolis,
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

static void add_notes(QissTable *table, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissSetup *setup = &estimate->instance.setup;
    const char *days = qiss_record_instance_name(table->record);
    g_autofree char *runs = qiss_format_count(QISS_FORECAST_RUNS);
    gboolean stops_at_root = qiss_real_log2(forecast->rotations[QISS_PLAN_STOP_RULE]) ==
                             (double)estimate->instance.problem.decision_bits / 2;
    if (setup->encoding == QISS_PLAIN || (stops_at_root && forecast->assumed_share == 0))
        QISS_NOTE(table, FIGURES, "The stop rule is the paper's: sqrt(N) rotations.");
    else if (forecast->assumed_share == 0)
        QISS_NOTE(table, FIGURES,
                  "The stop rule of an encoded search is 8 times the root of the classical "
                  "samples.");
    QISS_NOTE(table, FIGURES, "Gates leave out each round's preparation and measurement.");
    if (forecast->solved_quickly)
        QISS_NOTE(table, FIGURES,
                  "At %s the classical solver, qiss-solve, answers this instance exactly in a "
                  "fraction of a second%s.",
                  days,
                  setup->days > DAYS_COUNTED_QUICKLY || !setup->model->is_default
                      ? " (with --no-count)"
                      : "");
    if (forecast->why_missing) {
        QISS_WARN(table->record,
                  "the expected rotations and the 99%% budget are missing at %s, because %s%s",
                  days, forecast->why_missing,
                  qiss_estimate_is_priced(&estimate->options) && !estimate->fault_tolerant.is_known
                      ? "; --price stop-rule prices the stop rule instead"
                      : "");
        return;
    }
    QISS_NOTE(
        table, FIGURES,
        "Expected is the mean until Algorithm 1 (lambda = 6/5) first measures %s, computed "
        "from the "
        "spectrum of costs. The budget that reaches it with 99%% probability is sampled from %s "
        "runs of that model, with seed %" G_GUINT64_FORMAT ".",
        setup->encoding == QISS_GUIDED ? "the cheapest schedule that the encoding keeps"
                                       : "an optimum",
        runs, setup->seed);
    g_autofree char *error = qiss_format_double("%.1f", ceil(1000 * forecast->error) / 10);
    if (forecast->error > 0)
        QISS_NOTE(table, FIGURES,
                  "At %s the cheapest costs are counted exactly, and the dearer ones are "
                  "estimated: they move the expected rotations by at most %s%%.",
                  days, error);
    double excess = qiss_real_log2(qiss_real_over(forecast->rotations[QISS_PLAN_STOP_RULE],
                                                  forecast->rotations[QISS_PLAN_EXPECTED]));
    if (excess > 20 && isfinite(excess))
        QISS_NOTE(table, FIGURES, "At %s the stop rule spends 2^%ld times the expected rotations.",
                  days, lround(excess));
}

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
        if (cost < 0 && (i > 0 || sampled->budgets[1].cost >= 0))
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
    /* A CSV file holds this table, and not that of the whole search. */
    if (!record->varied_axes)
        QISS_ADD(
            facts,
            qiss_value_number(QISS_VALUE_POWER, estimate->forecast.rotations[QISS_PLAN_STOP_RULE]),
            NULL, .csv_name = plans[QISS_PLAN_STOP_RULE].rotations, .csv_since = 2);
    g_autofree char *valid = qiss_format_count(sampled->valid);
    g_autofree char *drawn = qiss_format_count(sampled->drawn);
    QISS_NOTE(table, TABLE,
              "Of %s random code words (seed %" G_GUINT64_FORMAT
              "), %s are valid schedules. The search measures that cost "
              "or less within a mean of so many rotations. Larger budgets reach past the sample. "
              "The gap is the share of the cost that lies above the lower bound.",
              drawn, estimate->instance.setup.seed, valid);
}

/* Random sampling is the like-for-like rival of Grover's search, but not the best classical one. */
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

/* Classical search draws code words until one has the least cost. */
static void add_classical(QissTable *facts, QissTable *table, const QissEstimate *estimate)
{
    double rate = estimate->options.classical_rate;
    QissReal samples = estimate->forecast.classical_samples;
    QissValue count = qiss_value_number(QISS_VALUE_POWER, samples);
    QissValue seconds = qiss_value_number(
        QISS_VALUE_SECONDS,
        qiss_real_over(qiss_real_times(samples, (double)estimate->instance.problem.shifts),
                       qiss_real(rate)));
    const QissPhysical *machine = estimate->fault_tolerant.physical;
    double lead = machine ? qiss_real_log2(qiss_real_over(seconds.number, machine->seconds)) : NAN;
    gboolean races = estimate->options.hardware.name != NULL;
    g_autofree char *count_text = qiss_value_display_text(&count);
    g_autofree char *time_text = qiss_value_display_text(&seconds);
    g_autofree char *rate_text = qiss_format_double("%g", rate);
    QISS_ADD(facts, qiss_value_real(NULL, qiss_real_log2(samples)), "classical_samples_log2",
             QISS_JSON_ONLY);
    QISS_ADD(facts, qiss_value_real(NULL, qiss_real_log2(seconds.number)), "classical_seconds_log2",
             QISS_JSON_ONLY);
    QISS_ADD(facts, count, "classical_samples", .csv_since = 1,
             .sweep_label = races ? NULL : "Classical samples", .sweep_since = 1, .sweep_order = 4);
    QISS_ADD(facts, seconds, "classical_seconds", .csv_since = 1,
             .sweep_label = races ? "Sampling time" : NULL, .sweep_since = 1, .sweep_order = 4,
             .plot_panel = "Run time (seconds)", .is_headline = TRUE,
             .crossover_with = "runtime_seconds",
             .crossover_caveat = solver_caveat(facts->record, &estimate->forecast));
    QISS_ADD(facts, qiss_value_real(NULL, rate), "classical_rate", .csv_since = 1);
    if (races)
        QISS_ADD(facts, isnan(lead) ? QISS_NO_VALUE : qiss_value_boolean(lead > 0),
                 "quantum_is_faster", .csv_since = 1);
    if (estimate->forecast.why_missing)
        return;
    if (table->record->varied_axes)
        QISS_NOTE(table, FIGURES,
                  "Classical random sampling draws from the same space, at %s shifts a second.",
                  rate_text);
    else
        QISS_NOTE(table, FIGURES,
                  "Classical random sampling of the same space draws a mean of %s samples, which "
                  "take %s at %s shifts a second.%s",
                  count_text, time_text, rate_text,
                  isnan(lead) ? ""
                  : lead > 0  ? " The quantum search is faster than that, which says nothing of "
                                "better classical methods."
                              : " That beats the quantum search.");
}

void qiss_report_search_forecast(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchForecast *forecast = &estimate->forecast;
    const QissGateCounts *rotation = &estimate->totals[QISS_AS_EXECUTED].per_rotation;
    gboolean priced = qiss_estimate_is_priced(&estimate->options);
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "search");
    for (int i = 0; i < QISS_N_PLANS; i++) {
        double size = qiss_real_log2(forecast->rotations[i]);
        QISS_ADD(facts, qiss_value_real(NULL, isfinite(size) ? size : NAN), plans[i].rotations_log2,
                 .provenance = qiss_search_plan_provenance(forecast, i), QISS_JSON_ONLY);
        if (isnan(size))
            QISS_ADD(facts, QISS_NO_VALUE, plans[i].gates, QISS_JSON_ONLY);
    }
    QISS_ADD(facts,
             forecast->why_missing ? qiss_value_text("%s", forecast->why_missing) : QISS_NO_VALUE,
             "why_missing", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, forecast->why_missing ? NAN : forecast->error),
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
    record->sweep_heading = "Grover rotations and gates";
    QissTable *table = qiss_record_list(record, "search", "A whole adaptive search", NULL);
    fill_table(table, forecast, rotation);
    add_toffolis(table, estimate);
    add_notes(table, estimate);
    if (estimate->instance.encoding || record->varied_axes & QISS_AXIS_ENCODING)
        qiss_report_assumed_share(facts, forecast->assumed_share);
    qiss_report_optimum_check(facts, table, &estimate->instance, &forecast->optimum_check);
    add_classical(facts, table, estimate);
    if (forecast->sampled.drawn)
        add_sampled_forecast(record, estimate);
    if (!priced)
        return;
    QISS_ADD(facts, qiss_value_text("%s", plans[estimate->options.price].name), "priced",
             .csv_since = 1);
    QISS_NOTE(table, FIGURES, "The fault-tolerant figures price %s, as one circuit.",
              plans[estimate->options.price].phrase);
}
