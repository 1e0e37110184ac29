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
#define MIN_WITNESSES 4

void qiss_search_forecast_cache_clear(QissSearchForecastCache *cache)
{
    g_clear_pointer(&cache->shared, g_hash_table_unref);
    g_clear_pointer(&cache->own, qiss_spectrum_free);
    g_clear_pointer(&cache->why_no_spectrum, g_free);
}

static const QissSpectrum *shared_spectrum(const QissInstance *instance,
                                           QissSearchForecastCache *cache)
{
    const QissModel *model = instance->problem.model;
    QissProblem largest;
    if (cache->sizes.min == 0 || instance->encoding ||
        !qiss_problem_init(&largest, model, cache->sizes.max, NULL))
        return NULL;
    if (!cache->shared)
        cache->shared = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    if (!g_hash_table_contains(cache->shared, model))
        g_hash_table_insert(
            cache->shared, (gpointer)model,
            qiss_spectra_find_cheapest(&largest, cache->sizes.min, instance->setup.progress));
    const GPtrArray *by_days = g_hash_table_lookup(cache->shared, model);
    return instance->problem.days < by_days->len ? by_days->pdata[instance->problem.days] : NULL;
}

static guint bins_below(const QissSpectrum *spectrum, gint64 threshold)
{
    guint count = 0;
    while (count < spectrum->bins->len &&
           g_array_index(spectrum->bins, QissSpectrumBin, count).cost < threshold)
        count++;
    return count;
}

/* Returns the least cost that was drawn, or -1. */
static gint64 sample_forecast(const QissInstance *instance, QissSampledForecast *found)
{
    static const gint64 budgets[QISS_N_BUDGETS] = {3, 10, 30, 100, 300};
    g_auto(QissRandomSearch) sample =
        qiss_random_search(&instance->problem, instance->setup.seed, instance->setup.progress);
    *found = (QissSampledForecast){.drawn = sample.n_drawn, .valid = sample.bins->len};
    /* Shares do not depend on the number of words, so any that is large will do. */
    const gint64 bits = MIN(instance->problem.decision_bits, 64);
    for (guint i = 0; i < sample.bins->len; i++)
        g_array_index(sample.bins, QissHistogramBin, i).schedules =
            (QissReal){1 / (double)sample.n_drawn, bits};
    g_autoptr(QissSpectrum) spectrum = qiss_spectrum_from_histogram(sample.bins, G_MAXINT64);
    const QissSpectrumBin *bins = (const QissSpectrumBin *)spectrum->bins->data;
    guint count = bins_below(spectrum, instance->problem.threshold);
    for (int i = 0; i < QISS_N_BUDGETS; i++) {
        guint bin = qiss_forecast_reachable_bin(bins, count, bits, (double)budgets[i]);
        gboolean known =
            bin < count && sample.bins->len >= MIN_WITNESSES &&
            bins[bin].cost >= g_array_index(sample.bins, QissHistogramBin, MIN_WITNESSES - 1).cost;
        found->budgets[i].rotations = budgets[i];
        found->budgets[i].cost = known ? bins[bin].cost : -1;
    }
    return spectrum->bins->len ? bins[0].cost : -1;
}

static void find_spectrum(const QissInstance *instance, QissSearchForecastCache *cache)
{
    const QissProblem *problem = &instance->problem;
    g_clear_pointer(&cache->own, qiss_spectrum_free);
    g_clear_pointer(&cache->why_no_spectrum, g_free);
    cache->model = problem->model;
    cache->days = problem->days;
    cache->encoding = instance->setup.encoding;
    cache->threshold = -1;
    g_autoptr(GError) refusal = NULL;
    if (!(cache->spectrum = shared_spectrum(instance, cache)))
        cache->spectrum = cache->own =
            qiss_spectrum_find_cheapest(problem, instance->setup.progress, &refusal);
    if (refusal)
        cache->why_no_spectrum = g_strdup_printf(
            "they need the spectrum of costs, which is out of reach (%s)", refusal->message);
    QissProblem plain = *problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution = qiss_solve(&plain, QISS_QUICK_EFFORT, NULL, NULL);
    cache->forecast.solved_quickly = solution && solution->is_proved;
}

static void withhold(QissSearchForecast *forecast, const char *why)
{
    forecast->rotations[QISS_PLAN_EXPECTED] = forecast->rotations[QISS_PLAN_BUDGET_99] =
        qiss_real(NAN);
    forecast->why_missing = why;
    forecast->error = 0;
    forecast->classical_samples = qiss_real(NAN);
}

static void set_stop_rule(const QissInstance *instance, QissSearchForecast *forecast)
{
    double bits = (double)instance->problem.decision_bits;
    double rarity_log2 = qiss_real_log2(forecast->classical_samples);
    forecast->assumed_share = 0;
    if (isnan(rarity_log2) && instance->setup.encoding == QISS_GUIDED) {
        rarity_log2 = fmin(bits, RAREST_LOG2);
        forecast->assumed_share = exp2(-rarity_log2);
    }
    forecast->rotations[QISS_PLAN_STOP_RULE] =
        !instance->encoding || isnan(rarity_log2)
            ? qiss_real_of_log2(bits / 2)
            : qiss_real_ceiling(qiss_real_times(qiss_real_of_log2(rarity_log2 / 2), STOP_FACTOR));
}

static void update_forecast(const QissInstance *instance, QissSearchForecastCache *cache)
{
    const QissProblem *problem = &instance->problem;
    const QissSpectrum *spectrum = cache->spectrum;
    QissSearchForecast *forecast = &cache->forecast;
    cache->threshold = problem->threshold;
    gboolean guided = instance->setup.encoding == QISS_GUIDED;
    gint64 cheapest = spectrum && spectrum->bins->len
                          ? g_array_index(spectrum->bins, QissSpectrumBin, 0).cost
                          : -1;
    forecast->classical_samples =
        qiss_real_over(qiss_real_of_log2((double)problem->decision_bits),
                       cheapest < 0 ? qiss_real(NAN)
                                    : g_array_index(spectrum->bins, QissSpectrumBin, 0).schedules);
    set_stop_rule(instance, forecast);
    forecast->sampled.drawn = 0;
    forecast->optimum_check = qiss_optimum_check_from_cost(
        instance, guided && !spectrum ? sample_forecast(instance, &forecast->sampled) : cheapest,
        spectrum != NULL);
    guint count = spectrum ? bins_below(spectrum, problem->threshold) : 0;
    if (count == 0) {
        withhold(forecast, spectrum ? "no valid schedule exists for the search to find"
                                    : cache->why_no_spectrum);
        return;
    }
    QissForecast found = qiss_forecast((const QissSpectrumBin *)spectrum->bins->data, count,
                                       problem->threshold - 1 > spectrum->complete_up_to,
                                       problem->decision_bits, instance->setup.seed);
    forecast->rotations[QISS_PLAN_EXPECTED] = found.expected_rotations;
    forecast->rotations[QISS_PLAN_BUDGET_99] = found.budget_99;
    forecast->error = found.relative_error;
    forecast->why_missing = NULL;
}

/* The forecast takes the marked schedules to be the valid ones, down to the last threshold. */
static gboolean marks_correctly(const QissInstance *instance, const QissSearchForecastCache *cache)
{
    if (instance->setup.construction != QISS_PUBLISHED || cache->forecast.why_missing)
        return !instance->program || !instance->program->warning;
    QissProblem last = instance->problem;
    last.threshold = g_array_index(cache->spectrum->bins, QissSpectrumBin, 0).cost + 1;
    g_autofree char *fault = qiss_published_why_unsound(&last);
    return !fault && !instance->program->warning;
}

QissSearchForecast qiss_search_forecast_find(const QissInstance *instance,
                                             QissSearchForecastCache *cache)
{
    if (cache->model != instance->problem.model || cache->days != instance->problem.days ||
        cache->encoding != instance->setup.encoding)
        find_spectrum(instance, cache);
    if (cache->threshold != instance->problem.threshold)
        update_forecast(instance, cache);
    QissSearchForecast forecast = cache->forecast;
    if (!marks_correctly(instance, cache))
        withhold(&forecast, "the published circuit can mark wrong schedules");
    return forecast;
}

gboolean qiss_search_forecast_rotations(const QissSearchForecast *forecast,
                                        const QissProblem *problem, QissPlan plan, mpz_t rotations)
{
    if (plan == QISS_PLAN_STOP_RULE &&
        qiss_real_log2(forecast->rotations[plan]) == (double)problem->decision_bits / 2) {
        /* Just past the limit is as good as any size for being refused. */
        mpz_ui_pow_ui(rotations, 2, MIN(problem->decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(rotations, rotations);
    } else if (plan == QISS_PLAN_STOP_RULE || !forecast->why_missing) {
        qiss_big_set_ceiling(rotations, forecast->rotations[plan]);
    }
    return plan == QISS_PLAN_STOP_RULE || !forecast->why_missing;
}

QissReal qiss_search_forecast_whole_rotations(const QissSearchForecast *forecast,
                                              const QissProblem *problem, QissPlan plan)
{
    QISS_BIG(whole);
    gboolean is_small = qiss_real_value(forecast->rotations[plan]) < 0x1p53;
    return is_small && qiss_search_forecast_rotations(forecast, problem, plan, whole)
               ? qiss_real_of_big(whole)
               : forecast->rotations[plan];
}
