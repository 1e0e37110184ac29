/* The rotations and gates of a whole adaptive search. */
#include "search/forecast.h"
#include "view/breakdown.h"
#include "view/subject.h"
#include "view/views.h"

/* Beyond a year, or on a plant, counting the schedules takes longer than finding the best. */
#define DAYS_COUNTED_QUICKLY 365

#define PLAN(name, label, provenance, phrase)                                                      \
    {                                                                                              \
        name, name "_rotations", name "_rotations_log2", name "_gates", label, phrase,             \
            QISS_PROVENANCE_##provenance                                                           \
    }

static const struct {
    const char *name, *rotations, *rotations_log2, *gates, *label, *phrase;
    QissProvenance provenance;
} plans[QISS_N_PLANS] = {
    PLAN("expected", "Expected", EXACT, "the expected rotations"),
    PLAN("budget_99", "99% budget", SAMPLED, "the 99% budget"),
    PLAN("stop_rule", "Stop rule", EXACT, "the stop rule's rotations"),
};

static QissProvenance provenance_of(const QissOutlook *outlook, QissPlan plan)
{
    return plan == QISS_PLAN_EXPECTED && outlook->error > 0 ? QISS_PROVENANCE_ESTIMATED
                                                            : plans[plan].provenance;
}

static void fill_table(QissTable *table, const QissOutlook *outlook, const QissTally *rotation)
{
    for (int row = -1; row < QISS_N_COLUMNS; row++) {
        qiss_table_row(table, "search");
        QISS_ADD(
            table,
            qiss_value_text("%s", row < 0 ? "Grover rotations" : qiss_paper_columns.of[row].label),
            NULL, "Count", .column = "count");
        for (int i = 0; i < QISS_N_PLANS; i++) {
            if (row < 0)
                QISS_ADD(table, qiss_value_number(QISS_VALUE_POWER, outlook->rotations[i]),
                         plans[i].rotations, plans[i].label, .column = plans[i].name,
                         .provenance = provenance_of(outlook, i),
                         .why = qiss_record_keep(table->record, g_strdup(outlook->why_missing)),
                         .brief = plans[i].label, .panel = "Grover rotations");
            else
                QISS_ADD(
                    table,
                    qiss_value_number(QISS_VALUE_REAL,
                                      qiss_real_times(outlook->rotations[i],
                                                      (double)qiss_tally_column(rotation, row))),
                    qiss_paper_columns.of[row].key, .within = plans[i].gates,
                    .column = plans[i].name, .provenance = provenance_of(outlook, i));
        }
    }
}

static void add_notes(QissTable *table, const QissEstimate *estimate)
{
    const QissOutlook *outlook = &estimate->outlook;
    const QissSetup *setup = &estimate->subject.setup;
    const char *days = qiss_record_instance(table->record);
    g_autofree char *runs = qiss_format_count(QISS_FORECAST_RUNS);
    QISS_NOTE(table, FIGURES,
              "The stop rule is the paper's: sqrt(N) rotations. Gates are those of the "
              "rotations, without each round's preparation and measurement.");
    if (outlook->solved_quickly)
        QISS_NOTE(table, FIGURES,
                  "At %s the classical solver, qiss-solve, answers this instance exactly in a "
                  "fraction of a second%s.",
                  days,
                  setup->days > DAYS_COUNTED_QUICKLY || !setup->model->is_default
                      ? " (with --no-count)"
                      : "");
    if (outlook->why_missing) {
        QISS_WARN(table->record,
                  "the expected rotations and the 99%% budget are missing at %s, because %s%s",
                  days, outlook->why_missing,
                  qiss_estimate_is_priced(&estimate->options) && !estimate->pricing.is_known
                      ? "; --price stop-rule prices the stop rule instead"
                      : "");
        return;
    }
    QISS_NOTE(
        table, FIGURES,
        "Expected is the mean until Algorithm 1 first measures an optimum, computed from the "
        "spectrum of costs. The budget that reaches it with 99%% probability is sampled from %s "
        "runs of that model, with seed %lu.",
        runs, setup->seed);
    g_autofree char *error = qiss_format_double("%.1f", ceil(1000 * outlook->error) / 10);
    if (outlook->error > 0)
        QISS_NOTE(table, FIGURES,
                  "At %s the cheapest costs are counted exactly, and the dearer ones are "
                  "estimated: they move the expected rotations by at most %s%%.",
                  days, error);
    double excess = qiss_real_log2(qiss_real_over(outlook->rotations[QISS_PLAN_STOP_RULE],
                                                  outlook->rotations[QISS_PLAN_EXPECTED]));
    if (excess > 20 && isfinite(excess))
        QISS_NOTE(table, FIGURES, "At %s the stop rule spends 2^%ld times the expected rotations.",
                  days, lround(excess));
}

void qiss_view_outlook(QissRecord *record, const QissEstimate *estimate)
{
    const QissOutlook *outlook = &estimate->outlook;
    const QissTally *rotation = &estimate->totals[QISS_AS_EXECUTED].each;
    gboolean priced = qiss_estimate_is_priced(&estimate->options);
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "search");
    for (int i = 0; i < QISS_N_PLANS; i++) {
        double size = qiss_real_log2(outlook->rotations[i]);
        QISS_ADD(facts, qiss_value_real(NULL, isfinite(size) ? size : NAN), plans[i].rotations_log2,
                 .provenance = provenance_of(outlook, i), QISS_JSON_ONLY);
        if (isnan(size))
            QISS_ADD(facts, QISS_NONE, plans[i].gates, QISS_JSON_ONLY);
    }
    QISS_ADD(facts, outlook->why_missing ? qiss_value_text("%s", outlook->why_missing) : QISS_NONE,
             "why_missing", .since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, outlook->why_missing ? NAN : outlook->error),
             "expected_relative_error", .since = 1);
    QISS_ADD(facts, qiss_value_seed(&estimate->subject), "seed", .since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, QISS_DEFAULT_GROWTH), "lambda", .since = 1);
    QISS_ADD(
        facts,
        qiss_value_number(QISS_VALUE_REAL, qiss_real_times(outlook->rotations[QISS_PLAN_EXPECTED],
                                                           (double)qiss_tally_gates(rotation))),
        "expected_gates_in_all", .provenance = provenance_of(outlook, QISS_PLAN_EXPECTED),
        .column = "expected_gates", .since = 1, .brief = priced ? NULL : "Expected gates",
        .brief_column = "expected_gates", .rank = 1, .panel = "Expected gates", .headline = TRUE);
    record->heading = "Grover rotations and gates";
    QissTable *table = qiss_record_list(record, "search", "A whole adaptive search", NULL);
    fill_table(table, outlook, rotation);
    add_notes(table, estimate);
    if (!priced)
        return;
    QISS_ADD(facts, qiss_value_text("%s", plans[estimate->options.price].name), "priced",
             .since = 1);
    QISS_NOTE(table, FIGURES, "The fault-tolerant figures price %s, as one circuit.",
              plans[estimate->options.price].phrase);
}
