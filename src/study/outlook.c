#include "study/outlook.h"
#include "oracle/widths.h"
#include "search/forecast.h"
#include "solve/optimum.h"

void qiss_outlook_memo_clear(QissOutlookMemo *memo)
{
    g_clear_pointer(&memo->shared, g_hash_table_unref);
    g_clear_pointer(&memo->own, qiss_spectrum_free);
    g_clear_pointer(&memo->why_no_lines, g_free);
}

static const QissSpectrum *shared_spectrum(const QissSubject *subject, QissOutlookMemo *memo)
{
    const QissModel *model = subject->problem.model;
    QissProblem largest;
    if (memo->sizes.least == 0 || !qiss_problem_init(&largest, model, memo->sizes.most, NULL))
        return NULL;
    if (!memo->shared)
        memo->shared = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    if (!g_hash_table_contains(memo->shared, model))
        g_hash_table_insert(
            memo->shared, (gpointer)model,
            qiss_spectra_find_cheapest(&largest, memo->sizes.least, subject->setup.progress));
    const GPtrArray *by_days = g_hash_table_lookup(memo->shared, model);
    return subject->problem.days < by_days->len ? by_days->pdata[subject->problem.days] : NULL;
}

static void find_spectrum(const QissSubject *subject, QissOutlookMemo *memo)
{
    const QissProblem *problem = &subject->problem;
    g_clear_pointer(&memo->own, qiss_spectrum_free);
    g_clear_pointer(&memo->why_no_lines, g_free);
    memo->model = problem->model;
    memo->days = problem->days;
    memo->threshold = -1;
    g_autoptr(GError) refusal = NULL;
    if (!(memo->spectrum = shared_spectrum(subject, memo)))
        memo->spectrum = memo->own =
            qiss_spectrum_find_cheapest(problem, subject->setup.progress, &refusal);
    if (refusal)
        memo->why_no_lines = g_strdup_printf(
            "they need the spectrum of costs, which is out of reach (%s)", refusal->message);
    g_autoptr(QissSolution) solution = qiss_solve(problem, QISS_QUICK_EFFORT, NULL, NULL);
    memo->outlook.solved_quickly = solution && solution->is_proved;
}

static void withhold(QissOutlook *outlook, const char *why)
{
    outlook->rotations[QISS_PLAN_EXPECTED] = outlook->rotations[QISS_PLAN_BUDGET_99] =
        qiss_real(NAN);
    outlook->why_missing = why;
    outlook->error = 0;
}

static void forecast(const QissSubject *subject, QissOutlookMemo *memo)
{
    const QissProblem *problem = &subject->problem;
    const QissSpectrum *spectrum = memo->spectrum;
    QissOutlook *outlook = &memo->outlook;
    memo->threshold = problem->threshold;
    outlook->rotations[QISS_PLAN_STOP_RULE] = qiss_real_of_log2((double)problem->decision_bits / 2);
    guint count = 0;
    while (spectrum && count < spectrum->lines->len &&
           g_array_index(spectrum->lines, QissSpectralLine, count).cost < problem->threshold)
        count++;
    if (count == 0) {
        withhold(outlook,
                 spectrum ? "no valid schedule exists for the search to find" : memo->why_no_lines);
        return;
    }
    QissForecast found = qiss_forecast((const QissSpectralLine *)spectrum->lines->data, count,
                                       problem->threshold - 1 > spectrum->known,
                                       problem->decision_bits, subject->setup.seed);
    outlook->rotations[QISS_PLAN_EXPECTED] = qiss_real(found.expected_rotations);
    outlook->rotations[QISS_PLAN_BUDGET_99] = qiss_real(found.budget_99);
    outlook->error = found.error;
    outlook->why_missing = NULL;
}

/* The forecast takes the marked schedules to be the valid ones, down to the last threshold. */
static gboolean marks_rightly(const QissSubject *subject, const QissOutlookMemo *memo)
{
    if (subject->setup.construction != QISS_PUBLISHED || memo->outlook.why_missing)
        return !subject->program->warning;
    QissProblem last = subject->problem;
    last.threshold = g_array_index(memo->spectrum->lines, QissSpectralLine, 0).cost + 1;
    g_autofree char *fault = qiss_published_fault(&last);
    return !fault && !subject->program->warning;
}

QissOutlook qiss_outlook_find(const QissSubject *subject, QissOutlookMemo *memo)
{
    if (memo->model != subject->problem.model || memo->days != subject->problem.days)
        find_spectrum(subject, memo);
    if (memo->threshold != subject->problem.threshold)
        forecast(subject, memo);
    QissOutlook outlook = memo->outlook;
    if (!marks_rightly(subject, memo))
        withhold(&outlook, "the published circuit can mark wrong schedules");
    return outlook;
}

gboolean qiss_outlook_rotations(const QissOutlook *outlook, const QissProblem *problem,
                                QissPlan plan, mpz_t rotations)
{
    if (plan == QISS_PLAN_STOP_RULE) {
        /* Just past the limit is as good as any size for being refused. */
        mpz_ui_pow_ui(rotations, 2, MIN(problem->decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(rotations, rotations);
    } else if (!outlook->why_missing) {
        qiss_big_set_ceiling(rotations, outlook->rotations[plan]);
    }
    return plan == QISS_PLAN_STOP_RULE || !outlook->why_missing;
}
