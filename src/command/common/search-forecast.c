#include "command/common/search-forecast.h"
#include "grover/oracle/fourier-widths.h"
#include "grover/search/forecast.h"
#include "plant/solve/planner.h"
#include "plant/solve/random-search.h"

/* An encoded search stops after this many times the root of the classical samples, which is about
 * twice its 99% budget. Where those are unknown, guided words are taken to be this rare. */
#define STOP_FACTOR 8
#define RAREST_LOG2 16

/* A cost is given only if so many of the drawn words reach it. */
#define FEWEST_WITNESSES 4

void qiss_search_forecast_cache_clear(QissSearchForecastCache *memo)
{
    g_clear_pointer(&memo->shared, g_hash_table_unref);
    g_clear_pointer(&memo->own, qiss_spectrum_free);
    g_clear_pointer(&memo->why_no_lines, g_free);
}

static const QissSpectrum *shared_spectrum(const QissInstance *subject,
                                           QissSearchForecastCache *memo)
{
    const QissModel *model = subject->problem.model;
    QissProblem largest;
    if (memo->sizes.min == 0 || subject->encoding ||
        !qiss_problem_init(&largest, model, memo->sizes.max, NULL))
        return NULL;
    if (!memo->shared)
        memo->shared = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    if (!g_hash_table_contains(memo->shared, model))
        g_hash_table_insert(
            memo->shared, (gpointer)model,
            qiss_spectra_find_cheapest(&largest, memo->sizes.min, subject->setup.progress));
    const GPtrArray *by_days = g_hash_table_lookup(memo->shared, model);
    return subject->problem.days < by_days->len ? by_days->pdata[subject->problem.days] : NULL;
}

static guint lines_below(const QissSpectrum *spectrum, gint64 threshold)
{
    guint count = 0;
    while (count < spectrum->bins->len &&
           g_array_index(spectrum->bins, QissSpectrumBin, count).cost < threshold)
        count++;
    return count;
}

/* Returns the least cost that was drawn, or -1. */
static gint64 glimpse(const QissInstance *subject, QissSampledForecast *found)
{
    static const gint64 budgets[QISS_N_BUDGETS] = {3, 10, 30, 100, 300};
    g_auto(QissRandomSearch) draws =
        qiss_random_search(&subject->problem, subject->setup.seed, subject->setup.progress);
    *found = (QissSampledForecast){.drawn = draws.n_drawn, .valid = draws.bins->len};
    /* Shares do not depend on the number of words, so any that is large will do. */
    const gint64 bits = MIN(subject->problem.decision_bits, 64);
    for (guint i = 0; i < draws.bins->len; i++)
        g_array_index(draws.bins, QissHistogramBin, i).schedules =
            (QissReal){1 / (double)draws.n_drawn, bits};
    g_autoptr(QissSpectrum) spectrum = qiss_spectrum_from_histogram(draws.bins, G_MAXINT64);
    const QissSpectrumBin *lines = (const QissSpectrumBin *)spectrum->bins->data;
    guint count = lines_below(spectrum, subject->problem.threshold);
    for (int i = 0; i < QISS_N_BUDGETS; i++) {
        guint line = qiss_forecast_reachable_bin(lines, count, bits, (double)budgets[i]);
        gboolean known = line < count && draws.bins->len >= FEWEST_WITNESSES &&
                         lines[line].cost >=
                             g_array_index(draws.bins, QissHistogramBin, FEWEST_WITNESSES - 1).cost;
        found->budgets[i].rotations = budgets[i];
        found->budgets[i].cost = known ? lines[line].cost : -1;
    }
    return spectrum->bins->len ? lines[0].cost : -1;
}

static void find_spectrum(const QissInstance *subject, QissSearchForecastCache *memo)
{
    const QissProblem *problem = &subject->problem;
    g_clear_pointer(&memo->own, qiss_spectrum_free);
    g_clear_pointer(&memo->why_no_lines, g_free);
    memo->model = problem->model;
    memo->days = problem->days;
    memo->encoding = subject->setup.encoding;
    memo->threshold = -1;
    g_autoptr(GError) refusal = NULL;
    if (!(memo->spectrum = shared_spectrum(subject, memo)))
        memo->spectrum = memo->own =
            qiss_spectrum_find_cheapest(problem, subject->setup.progress, &refusal);
    if (refusal)
        memo->why_no_lines = g_strdup_printf(
            "they need the spectrum of costs, which is out of reach (%s)", refusal->message);
    QissProblem plain = *problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution = qiss_solve(&plain, QISS_QUICK_EFFORT, NULL, NULL);
    memo->forecast.solved_quickly = solution && solution->is_proved;
}

static void withhold(QissSearchForecast *outlook, const char *why)
{
    outlook->rotations[QISS_PLAN_EXPECTED] = outlook->rotations[QISS_PLAN_BUDGET_99] =
        qiss_real(NAN);
    outlook->why_missing = why;
    outlook->error = 0;
    outlook->classical_samples = qiss_real(NAN);
}

static void set_stop_rule(const QissInstance *subject, QissSearchForecast *outlook)
{
    double bits = (double)subject->problem.decision_bits;
    double rarity_log2 = qiss_real_log2(outlook->classical_samples);
    outlook->assumed_share = 0;
    if (isnan(rarity_log2) && subject->setup.encoding == QISS_GUIDED) {
        rarity_log2 = fmin(bits, RAREST_LOG2);
        outlook->assumed_share = exp2(-rarity_log2);
    }
    outlook->rotations[QISS_PLAN_STOP_RULE] =
        !subject->encoding || isnan(rarity_log2)
            ? qiss_real_of_log2(bits / 2)
            : qiss_real_ceiling(qiss_real_times(qiss_real_of_log2(rarity_log2 / 2), STOP_FACTOR));
}

static void forecast(const QissInstance *subject, QissSearchForecastCache *memo)
{
    const QissProblem *problem = &subject->problem;
    const QissSpectrum *spectrum = memo->spectrum;
    QissSearchForecast *outlook = &memo->forecast;
    memo->threshold = problem->threshold;
    gboolean guided = subject->setup.encoding == QISS_GUIDED;
    gint64 least = spectrum && spectrum->bins->len
                       ? g_array_index(spectrum->bins, QissSpectrumBin, 0).cost
                       : -1;
    outlook->classical_samples = qiss_real_over(
        qiss_real_of_log2((double)problem->decision_bits),
        least < 0 ? qiss_real(NAN) : g_array_index(spectrum->bins, QissSpectrumBin, 0).schedules);
    set_stop_rule(subject, outlook);
    outlook->sampled.drawn = 0;
    outlook->optimum_check = qiss_optimum_check_from_cost(
        subject, guided && !spectrum ? glimpse(subject, &outlook->sampled) : least,
        spectrum != NULL);
    guint count = spectrum ? lines_below(spectrum, problem->threshold) : 0;
    if (count == 0) {
        withhold(outlook,
                 spectrum ? "no valid schedule exists for the search to find" : memo->why_no_lines);
        return;
    }
    QissForecast found = qiss_forecast((const QissSpectrumBin *)spectrum->bins->data, count,
                                       problem->threshold - 1 > spectrum->complete_up_to,
                                       problem->decision_bits, subject->setup.seed);
    outlook->rotations[QISS_PLAN_EXPECTED] = found.expected_rotations;
    outlook->rotations[QISS_PLAN_BUDGET_99] = found.budget_99;
    outlook->error = found.relative_error;
    outlook->why_missing = NULL;
}

/* The forecast takes the marked schedules to be the valid ones, down to the last threshold. */
static gboolean marks_rightly(const QissInstance *subject, const QissSearchForecastCache *memo)
{
    if (subject->setup.construction != QISS_PUBLISHED || memo->forecast.why_missing)
        return !subject->program || !subject->program->warning;
    QissProblem last = subject->problem;
    last.threshold = g_array_index(memo->spectrum->bins, QissSpectrumBin, 0).cost + 1;
    g_autofree char *fault = qiss_published_why_unsound(&last);
    return !fault && !subject->program->warning;
}

QissSearchForecast qiss_search_forecast_find(const QissInstance *subject,
                                             QissSearchForecastCache *memo)
{
    if (memo->model != subject->problem.model || memo->days != subject->problem.days ||
        memo->encoding != subject->setup.encoding)
        find_spectrum(subject, memo);
    if (memo->threshold != subject->problem.threshold)
        forecast(subject, memo);
    QissSearchForecast outlook = memo->forecast;
    if (!marks_rightly(subject, memo))
        withhold(&outlook, "the published circuit can mark wrong schedules");
    return outlook;
}

gboolean qiss_search_forecast_rotations(const QissSearchForecast *outlook,
                                        const QissProblem *problem, QissPlan plan, mpz_t rotations)
{
    if (plan == QISS_PLAN_STOP_RULE &&
        qiss_real_log2(outlook->rotations[plan]) == (double)problem->decision_bits / 2) {
        /* Just past the limit is as good as any size for being refused. */
        mpz_ui_pow_ui(rotations, 2, MIN(problem->decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(rotations, rotations);
    } else if (plan == QISS_PLAN_STOP_RULE || !outlook->why_missing) {
        qiss_big_set_ceiling(rotations, outlook->rotations[plan]);
    }
    return plan == QISS_PLAN_STOP_RULE || !outlook->why_missing;
}

QissReal qiss_search_forecast_whole_rotations(const QissSearchForecast *outlook,
                                              const QissProblem *problem, QissPlan plan)
{
    QISS_BIG(whole);
    gboolean is_small = qiss_real_value(outlook->rotations[plan]) < 0x1p53;
    return is_small && qiss_search_forecast_rotations(outlook, problem, plan, whole)
               ? qiss_real_of_big(whole)
               : outlook->rotations[plan];
}
