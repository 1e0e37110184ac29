/* qiss-estimate --search: the cost of a whole adaptive search. */
#include "job/estimate/breakdown.h"
#include "oracle/widths.h"
#include "solve/optimum.h"

#include <math.h>

/* Beyond a year, counting the schedules takes longer than finding the best. */
#define DAYS_COUNTED_QUICKLY 365

typedef struct {
    const char *key, *name;
    QissReal rotations;
} Plan;

enum {
    EXPECTED,
    BUDGET_99,
    STOP_RULE,
    N_PLANS
};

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
    outlook->least_cost = count ? g_array_index(lines, QissSpectralLine, 0).cost : 0;
    if (outlook->known)
        outlook->forecast = qiss_forecast((const QissSpectralLine *)lines->data, count,
                                          problem->decision_bits, subject->job->seed);
    else
        outlook->why_unknown =
            refusal ? g_strdup_printf("they need the spectrum of costs, which is out of reach (%s)",
                                      refusal->message)
                    : g_strdup("no valid schedule exists for the search to find");
}

static QissCell real_cell(QissReal real)
{
    return isnan(real.fraction) ? QISS_EMPTY_CELL : qiss_cell_power(qiss_real_log2(real));
}

static QissCell rotations_cell(const Plan *plan)
{
    double size = qiss_real_log2(plan->rotations);
    return size > 20 ? qiss_cell_exponent(size) : real_cell(plan->rotations);
}

static QissReal gates_of(const Plan *plan, const QissTally *rotation, QissColumn column)
{
    return qiss_real_times(plan->rotations, (double)qiss_tally_column(rotation, column));
}

static void add_plan(QissEstimate *estimate, json_t *json, const Plan *plan,
                     const QissTally *rotation)
{
    g_autofree char *key = g_strdup_printf("%s_rotations", plan->key);
    g_autofree char *key_log2 = g_strdup_printf("%s_log2", key);
    g_autofree char *key_gates = g_strdup_printf("%s_gates", plan->key);
    double size = qiss_real_log2(plan->rotations);
    gboolean known = !isnan(size);
    qiss_estimate_add_figure(estimate, key, plan->name, rotations_cell(plan), plan->rotations)
        ->panel = "Grover rotations";
    qiss_json_set(json, key_log2, isfinite(size) ? json_real(size) : json_null());
    qiss_json_set(json, key, qiss_json_real(plan->rotations));
    json_t *gates = known ? json_object() : json_null();
    for (QissColumn i = 0; known && i < QISS_N_COLUMNS; i++)
        qiss_json_set(gates, qiss_paper_columns.of[i].key,
                      qiss_json_real(gates_of(plan, rotation, i)));
    qiss_json_set(json, key_gates, gates);
}

static void add_table(QissEstimate *estimate, const Plan *plans, int count,
                      const QissTally *rotation)
{
    QissTable *table = qiss_subject_add_table(&estimate->subject, estimate->report, "search",
                                              "A whole adaptive search", 0, FALSE);
    qiss_table_add_column(table, "count", "Count");
    for (int plan = 0; plan < count; plan++)
        qiss_table_add_column(table, plans[plan].key, plans[plan].name);
    qiss_table_add_row(table);
    qiss_table_add(table, qiss_cell_text("Grover rotations"));
    for (int plan = 0; plan < count; plan++)
        qiss_table_add(table, rotations_cell(&plans[plan]));
    for (QissColumn i = 0; i < QISS_N_COLUMNS; i++) {
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_text("%s", qiss_paper_columns.of[i].header));
        for (int plan = 0; plan < count; plan++)
            qiss_table_add(table, real_cell(gates_of(&plans[plan], rotation, i)));
    }
}

static void choose_priced_run(QissEstimate *estimate, const Plan *plans)
{
    static const char *const names[] = {"the expected rotations", "the 99% budget",
                                        "the stop rule's rotations"};
    int price = estimate->subject.job->price;
    estimate->run_is_unknown = isnan(plans[price].rotations.fraction);
    if (price == STOP_RULE) {
        /* Just past the limit is as good as any size for being refused. */
        mpz_ui_pow_ui(estimate->run_rotations, 2,
                      MIN(estimate->subject.problem.decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(estimate->run_rotations, estimate->run_rotations);
    } else if (!estimate->run_is_unknown) {
        qiss_big_set_ceiling(estimate->run_rotations, plans[price].rotations);
    }
    qiss_report_note(estimate->report, "The fault-tolerant figures price %s, as one circuit.",
                     names[price]);
}

/* The forecast takes the marked schedules to be the valid ones, at every threshold on the way. */
static gboolean marks_rightly(const QissEstimate *estimate, const QissSearchOutlook *outlook)
{
    QissProblem last = estimate->subject.problem;
    last.threshold = outlook->least_cost + 1;
    g_autofree char *fault = outlook->known && estimate->subject.construction == QISS_PUBLISHED
                                 ? qiss_published_fault(&last)
                                 : NULL;
    return !fault && !estimate->program->warning;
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
        char *warning = g_strdup_printf(
            "the expected rotations and the 99%% budget are missing at %s, because %s%s", days,
            outlook->why_unknown,
            qiss_job_is_fault_tolerant(subject->job) && subject->job->price != STOP_RULE
                ? "; --price stop-rule prices the stop rule instead"
                : "");
        g_ptr_array_add(report->warnings, warning);
        if (estimate->alone)
            qiss_report_note(report, "Warning: %s.", warning);
        return;
    }
    qiss_report_note(
        report,
        "Expected is the mean until Algorithm 1 first measures an optimum, computed from the "
        "spectrum of costs. The budget that reaches it with 99%% probability is sampled from %s "
        "runs of that model, with seed %lu.",
        runs, subject->job->seed);
    double excess =
        qiss_real_log2(qiss_real_over(plans[STOP_RULE].rotations, plans[EXPECTED].rotations));
    if (excess > 20 && isfinite(excess))
        qiss_report_note(report, "At %s the stop rule spends 2^%ld times the expected rotations.",
                         days, lround(excess));
}

void qiss_estimate_search(QissEstimate *estimate, QissSearchOutlook *shared)
{
    const QissSubject *subject = &estimate->subject;
    find_outlook(subject, shared);
    QissSearchOutlook outlook = *shared;
    if (!marks_rightly(estimate, shared)) {
        outlook.known = FALSE;
        outlook.why_unknown = "the published circuit can mark wrong schedules";
    }
    const QissForecast *forecast = &outlook.forecast;
    const Plan plans[] = {
        {"expected", "Expected", qiss_real(outlook.known ? forecast->expected_rotations : NAN)},
        {"budget_99", "99% budget (sampled)", qiss_real(outlook.known ? forecast->budget_99 : NAN)},
        {"stop_rule", "Stop rule", qiss_real_of_log2((double)subject->problem.decision_bits / 2)}};

    const QissTally *rotation =
        qiss_counter_tally(estimate->counter, estimate->program->roots[QISS_ROOT_ROTATION]);
    add_table(estimate, plans, N_PLANS, rotation);
    json_auto_t *json = json_object();
    for (int plan = 0; plan < N_PLANS; plan++)
        add_plan(estimate, json, &plans[plan], rotation);
    qiss_json_set(json, "why_missing",
                  outlook.known ? json_null() : json_string(outlook.why_unknown));
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "search", json_incref(json));
    add_notes(estimate, &outlook, plans);
    if (qiss_job_is_fault_tolerant(subject->job)) {
        qiss_json_set(json, "priced", json_string(plans[subject->job->price].key));
        choose_priced_run(estimate, plans);
        return;
    }
    QissReal all = qiss_real_times(plans[EXPECTED].rotations, (double)qiss_tally_gates(rotation));
    qiss_figure_make_headline(
        qiss_estimate_add_figure(estimate, "expected_gates", "Expected gates", real_cell(all), all),
        "Expected gates");
    estimate->figures_heading = "Grover rotations and gates";
}
