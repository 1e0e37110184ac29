/* qiss-estimate --search: the cost of a whole adaptive search. */
#include "job/estimate/breakdown.h"
#include "solve/optimum.h"

#include <math.h>

/* Beyond a year, counting the schedules takes longer than finding the best. */
#define DAYS_COUNTED_QUICKLY 365

typedef struct {
    const char *key, *name;
    double log2; /* of the rotations; NAN if unknown */
} Plan;

static void find_outlook(const QissSubject *subject, QissSearchOutlook *outlook)
{
    const QissProblem *problem = &subject->problem;
    if (outlook->days == problem->days)
        return;
    g_free(outlook->why_unknown);
    *outlook = (QissSearchOutlook){.days = problem->days};
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GArray) lines = qiss_spectrum_find(problem, &subject->job->progress, &refusal);
    g_autoptr(QissSolution) solution = qiss_solve(problem, QISS_SOLVE_IF_QUICK, NULL, NULL);
    outlook->solved_quickly = solution != NULL;
    guint count = 0;
    while (lines && count < lines->len &&
           g_array_index(lines, QissSpectralLine, count).cost < problem->threshold)
        count++;
    outlook->known = count > 0;
    if (outlook->known)
        outlook->forecast = qiss_forecast((const QissSpectralLine *)lines->data, count,
                                          problem->decision_bits, subject->job->seed);
    else
        outlook->why_unknown =
            refusal ? g_strdup_printf("they need the spectrum of costs, which is out of reach (%s)",
                                      refusal->message)
                    : g_strdup("no valid schedule exists for the search to find");
}

static json_t *log2_json(double log2)
{
    return isfinite(log2) ? json_real(log2) : json_null();
}

/* The gates of a run, from those of one rotation as executed. */
static void add_plan(QissEstimate *estimate, QissTable *table, json_t *json, const Plan *plan)
{
    g_autofree char *key = g_strdup_printf("%s_rotations", plan->key);
    g_autofree char *key_log2 = g_strdup_printf("%s_log2", key);
    g_autofree char *key_gates = g_strdup_printf("%s_gates", plan->key);
    gboolean known = !isnan(plan->log2);
    QissCell cell = plan->log2 > 20 ? qiss_cell_exponent(plan->log2)
                    : known         ? qiss_cell_power(plan->log2)
                                    : QISS_EMPTY_CELL;
    qiss_estimate_add_figure(estimate, key, plan->name, cell, plan->log2)->panel =
        "Grover rotations";
    qiss_json_set(json, key_log2, log2_json(plan->log2));
    qiss_json_set(json, key, known ? qiss_json_power(plan->log2) : json_null());
    qiss_json_set(json, key_gates, known ? json_object() : json_null());
    if (!known)
        return;
    const QissTally *rotation =
        qiss_counter_tally(estimate->counter, estimate->program->roots[QISS_ROOT_ROTATION]);
    qiss_table_add_row(table);
    qiss_table_add(table, qiss_cell_text("%s", plan->name));
    qiss_table_add(table, qiss_cell_copy(&cell));
    for (int i = 0; i < QISS_N_COLUMNS; i++) {
        double gates_log2 = plan->log2 + log2((double)qiss_tally_column(rotation, i));
        qiss_table_add(table, qiss_cell_power(gates_log2));
        qiss_json_set(json_object_get(json, key_gates), qiss_paper_columns.of[i].key,
                      qiss_json_power(gates_log2));
    }
}

static void add_notes(const QissEstimate *estimate, const QissSearchOutlook *outlook,
                      const Plan *plans)
{
    QissReport *report = estimate->report;
    const QissSubject *subject = &estimate->subject;
    g_autofree char *days = qiss_format_plural(subject->problem.days, "day");
    g_autofree char *runs = qiss_format_count(QISS_FORECAST_RUNS);
    qiss_report_note(report,
                     "The stop rule is the paper's: sqrt(N) rotations. Gates are those of the "
                     "rotations, without each round's preparation and measurement.");
    if (outlook->solved_quickly)
        qiss_report_note(report,
                         "At %s the classical solver, qiss-solve, answers this instance exactly in "
                         "a fraction of a second%s.",
                         days,
                         subject->problem.days > DAYS_COUNTED_QUICKLY ? " (with --no-count)" : "");
    if (!outlook->known) {
        qiss_report_note(
            report,
            "At %s only the stop rule's figures are given. The others are missing because %s.",
            days, outlook->why_unknown);
        return;
    }
    qiss_report_note(
        report,
        "Expected is the mean until Algorithm 1 first measures an optimum, computed from the "
        "spectrum of costs. The budget that reaches it with 99%% probability is sampled from %s "
        "runs of that model, with seed %lu.",
        runs, subject->job->seed);
    if (plans[2].log2 - plans[0].log2 > 20 && isfinite(plans[0].log2))
        qiss_report_note(report, "At %s the stop rule spends 2^%ld times the expected rotations.",
                         days, lround(plans[2].log2 - plans[0].log2));
}

void qiss_estimate_search(QissEstimate *estimate, QissSearchOutlook *outlook)
{
    const QissSubject *subject = &estimate->subject;
    find_outlook(subject, outlook);
    const QissForecast *forecast = &outlook->forecast;
    const Plan plans[] = {{"expected", "Expected",
                           outlook->known ? (double)log2l(forecast->expected_rotations) : NAN},
                          {"budget_99", "99% budget (sampled)",
                           outlook->known ? (double)log2l(forecast->budget_99) : NAN},
                          {"stop_rule", "Stop rule", (double)subject->problem.decision_bits / 2}};

    QissTable *table = qiss_subject_add_table(subject, estimate->report, "search",
                                              "A whole adaptive search", 0, FALSE);
    qiss_table_add_column(table, "plan", "Run");
    qiss_table_add_column(table, "plan_rotations", "Rotations");
    qiss_columns_add_to(&qiss_paper_columns, table);
    json_auto_t *json = json_object();
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++)
        add_plan(estimate, table, json, &plans[i]);
    qiss_json_set(json, "why_missing",
                  outlook->known ? json_null() : json_string(outlook->why_unknown));
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "search", json_incref(json));
    add_notes(estimate, outlook, plans);

    if (outlook->known) {
        qiss_big_set_ceiling(estimate->run_rotations, forecast->expected_rotations);
    } else {
        mpz_ui_pow_ui(estimate->run_rotations, 2,
                      MIN(subject->problem.decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(estimate->run_rotations, estimate->run_rotations);
    }
    if (qiss_job_is_fault_tolerant(subject->job)) {
        qiss_report_note(estimate->report,
                         "The fault-tolerant figures price the expected rotations, or the stop "
                         "rule's where those are missing, as one circuit.");
        return;
    }
    const QissTally *rotation =
        qiss_counter_tally(estimate->counter, estimate->program->roots[QISS_ROOT_ROTATION]);
    double gates_log2 = plans[0].log2 + log2((double)qiss_tally_gates(rotation));
    qiss_figure_make_headline(
        qiss_estimate_add_figure(estimate, "expected_gates", "Expected gates",
                                 outlook->known ? qiss_cell_power(gates_log2) : QISS_EMPTY_CELL,
                                 gates_log2),
        "Expected gates");
    estimate->figures_heading = "Grover rotations and gates";
}
