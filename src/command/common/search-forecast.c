#include "command/common/search-forecast.h"
#include "grover/oracle/fourier-widths.h"
#include "grover/search/forecast.h"
#include "plant/solve/planner.h"
#include "plant/solve/random-search.h"

/* An encoded search stops after this many times the square root of the classical samples, which is
 * about twice its 99% budget. */
#define STOP_FACTOR 8

/* Where the cheapest code words of the guided encoding were not counted, the stop rule assumes that
 * they are one in 2^this. It is a placeholder that changes results, and the reports warn of it. */
#define ASSUMED_RARITY_LOG2 16

/* A sampled forecast names a cost only if so many of the drawn code words cost that or less. */
#define MIN_WITNESSES 4

void qiss_search_forecast_cache_clear(QissSearchForecastCache *cache)
{
    g_clear_pointer(&cache->shared_spectra, g_hash_table_unref);
    g_clear_pointer(&cache->owned_spectrum, qiss_spectrum_free);
    g_clear_pointer(&cache->why_no_spectrum, g_free);
}

/* Returns the spectrum from the one pass for all days of a sweep, or NULL if that has none. An
 * encoding's tables depend on the days, so encoded problems cannot share a pass. */
static const QissSpectrum *shared_spectrum(const QissInstance *instance,
                                           QissSearchForecastCache *cache)
{
    const QissModel *model = instance->problem.model;
    QissProblem longest;
    if (cache->shared_days.min == 0 || instance->encoding ||
        !qiss_problem_init(&longest, model, cache->shared_days.max, NULL))
        return NULL;
    if (!cache->shared_spectra)
        cache->shared_spectra =
            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    if (!g_hash_table_contains(cache->shared_spectra, model))
        g_hash_table_insert(
            cache->shared_spectra, (gpointer)model,
            qiss_spectra_find_cheapest(&longest, cache->shared_days.min, instance->setup.progress));
    const GPtrArray *by_days = g_hash_table_lookup(cache->shared_spectra, model);
    return instance->problem.days < by_days->len ? by_days->pdata[instance->problem.days] : NULL;
}

static gboolean is_solved_quickly(const QissProblem *problem)
{
    QissProblem plain = *problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution = qiss_solve(&plain, QISS_QUICK_EFFORT, NULL, NULL);
    return solution && solution->is_proved;
}

/* Fills @cache with all that does not depend on the threshold. */
static void update_spectrum(const QissInstance *instance, QissSearchForecastCache *cache)
{
    const QissProblem *problem = &instance->problem;
    g_clear_pointer(&cache->owned_spectrum, qiss_spectrum_free);
    g_clear_pointer(&cache->why_no_spectrum, g_free);
    cache->model = problem->model;
    cache->days = problem->days;
    cache->encoding = instance->setup.encoding;
    cache->threshold = -1;

    g_autoptr(GError) refusal = NULL;
    cache->spectrum = shared_spectrum(instance, cache);
    if (!cache->spectrum) {
        cache->owned_spectrum =
            qiss_spectrum_find_cheapest(problem, instance->setup.progress, &refusal);
        cache->spectrum = cache->owned_spectrum;
    }
    if (refusal)
        cache->why_no_spectrum = g_strdup_printf(
            "they need the spectrum of costs, which is out of reach (%s)", refusal->message);
    cache->forecast.solved_quickly = is_solved_quickly(problem);
}

/* The number of bins of @spectrum whose cost lies below @threshold. They are its first ones. */
static guint bins_below(const QissSpectrum *spectrum, gint64 threshold)
{
    guint count = 0;
    while (count < spectrum->bins->len &&
           g_array_index(spectrum->bins, QissSpectrumBin, count).cost < threshold)
        count++;
    return count;
}

/* Makes a sampled forecast: the costs of random code words stand in for the spectrum. Returns the
 * least cost that was drawn, or -1 if no word was valid. */
static gint64 sample_forecast(const QissInstance *instance, QissSampledForecast *sampled)
{
    static const gint64 budgets[QISS_N_BUDGETS] = {3, 10, 30, 100, 300};
    g_auto(QissRandomSearch) sample =
        qiss_random_search(&instance->problem, instance->setup.seed, instance->setup.progress);
    *sampled = (QissSampledForecast){.drawn = sample.n_drawn, .valid = sample.bins->len};

    /* Each drawn word stands for an equal part of 2^bits code words. The search depends only on
     * shares, so any large number of bits gives the same forecast. */
    const gint64 bits = MIN(instance->problem.decision_bits, 64);
    QissHistogramBin *words = (QissHistogramBin *)sample.bins->data;
    for (guint i = 0; i < sample.bins->len; i++)
        words[i].schedules = (QissReal){1 / (double)sample.n_drawn, bits};
    /* This also sorts the words by cost. */
    g_autoptr(QissSpectrum) spectrum = qiss_spectrum_from_histogram(sample.bins, G_MAXINT64);

    const QissSpectrumBin *bins = (const QissSpectrumBin *)spectrum->bins->data;
    guint n_bins = bins_below(spectrum, instance->problem.threshold);
    for (int i = 0; i < QISS_N_BUDGETS; i++) {
        guint reached = qiss_forecast_reachable_bin(bins, n_bins, bits, (double)budgets[i]);
        gboolean is_witnessed =
            reached < n_bins && sample.bins->len >= MIN_WITNESSES &&
            g_array_index(sample.bins, QissHistogramBin, MIN_WITNESSES - 1).cost <=
                bins[reached].cost;
        sampled->budgets[i].rotations = budgets[i];
        sampled->budgets[i].cost = is_witnessed ? bins[reached].cost : -1;
    }
    return spectrum->bins->len > 0 ? bins[0].cost : -1;
}

/* Marks the figures that rest on the spectrum as missing. The stop rule stays. */
static void withhold(QissSearchForecast *forecast, const char *why)
{
    forecast->rotations[QISS_PLAN_EXPECTED] = qiss_real(NAN);
    forecast->rotations[QISS_PLAN_BUDGET_99] = qiss_real(NAN);
    forecast->why_missing = why;
    forecast->relative_error = 0;
    forecast->classical_samples = qiss_real(NAN);
}

/* The paper stops after sqrt(N) Grover rotations, as if only one of N code words were optimal. An
 * encoding is there to make cheap code words common, so an encoded search goes by their rarity. */
static void set_stop_rule(const QissInstance *instance, QissSearchForecast *forecast)
{
    double bits = (double)instance->problem.decision_bits;
    double rarity_log2 = qiss_real_log2(forecast->classical_samples);
    forecast->assumed_share = 0;
    if (isnan(rarity_log2) && instance->setup.encoding == QISS_GUIDED) {
        rarity_log2 = fmin(bits, ASSUMED_RARITY_LOG2);
        forecast->assumed_share = exp2(-rarity_log2);
    }
    if (!instance->encoding || isnan(rarity_log2))
        forecast->rotations[QISS_PLAN_STOP_RULE] = qiss_real_of_log2(bits / 2);
    else
        forecast->rotations[QISS_PLAN_STOP_RULE] =
            qiss_real_ceiling(qiss_real_times(qiss_real_of_log2(rarity_log2 / 2), STOP_FACTOR));
}

/* Sets the expected rotations and the 99% budget from @spectrum. */
static void forecast_rotations(const QissInstance *instance, const QissSpectrum *spectrum,
                               QissSearchForecast *forecast)
{
    const QissProblem *problem = &instance->problem;
    guint n_bins = bins_below(spectrum, problem->threshold);
    if (n_bins == 0) {
        withhold(forecast, "no valid schedule exists for the search to find");
        return;
    }
    gboolean has_uncounted_costs = problem->threshold - 1 > spectrum->complete_up_to;
    QissForecast found =
        qiss_forecast((const QissSpectrumBin *)spectrum->bins->data, n_bins, has_uncounted_costs,
                      problem->decision_bits, instance->setup.seed);
    forecast->rotations[QISS_PLAN_EXPECTED] = found.expected_rotations;
    forecast->rotations[QISS_PLAN_BUDGET_99] = found.budget_99;
    forecast->relative_error = found.relative_error;
    forecast->why_missing = NULL;
}

/* Brings the forecast in @cache up to date for its spectrum and the threshold of @instance. */
static void update_forecast(const QissInstance *instance, QissSearchForecastCache *cache)
{
    const QissSpectrum *spectrum = cache->spectrum;
    QissSearchForecast *forecast = &cache->forecast;
    cache->threshold = instance->problem.threshold;

    QissSpectrumBin cheapest = {.cost = -1, .schedules = qiss_real(NAN)};
    if (spectrum && spectrum->bins->len > 0)
        cheapest = g_array_index(spectrum->bins, QissSpectrumBin, 0);
    QissReal code_words = qiss_real_of_log2((double)instance->problem.decision_bits);
    forecast->classical_samples = qiss_real_over(code_words, cheapest.schedules);
    set_stop_rule(instance, forecast);

    forecast->sampled.drawn = 0;
    if (!spectrum && instance->setup.encoding == QISS_GUIDED)
        cheapest.cost = sample_forecast(instance, &forecast->sampled);
    forecast->optimum_check =
        qiss_optimum_check_from_cost(instance, cheapest.cost, spectrum != NULL);

    if (spectrum)
        forecast_rotations(instance, spectrum, forecast);
    else
        withhold(forecast, cache->why_no_spectrum);
}

/* Whether the circuit marks just the valid schedules, as the forecast assumes. A program's warning
 * covers its own threshold. The published circuit can go wrong at a lower one, so it is also
 * examined at the threshold that admits only the optimum. */
static gboolean marks_correctly(const QissInstance *instance, const QissSearchForecastCache *cache)
{
    if (instance->program && instance->program->warning)
        return FALSE;
    if (instance->setup.construction != QISS_PUBLISHED || cache->forecast.why_missing)
        return TRUE;
    QissProblem last = instance->problem;
    last.threshold = g_array_index(cache->spectrum->bins, QissSpectrumBin, 0).cost + 1;
    g_autofree char *fault = qiss_published_why_unsound(&last);
    return fault == NULL;
}

QissSearchForecast qiss_search_forecast_find(const QissInstance *instance,
                                             QissSearchForecastCache *cache)
{
    if (cache->model != instance->problem.model || cache->days != instance->problem.days ||
        cache->encoding != instance->setup.encoding)
        update_spectrum(instance, cache);
    if (cache->threshold != instance->problem.threshold)
        update_forecast(instance, cache);
    /* The cache also serves other circuits, so only a copy is withheld. */
    QissSearchForecast forecast = cache->forecast;
    if (!marks_correctly(instance, cache))
        withhold(&forecast, "the published circuit can mark wrong schedules");
    return forecast;
}

gboolean qiss_search_forecast_stops_at_root(const QissSearchForecast *forecast,
                                            const QissProblem *problem)
{
    return qiss_real_log2(forecast->rotations[QISS_PLAN_STOP_RULE]) ==
           (double)problem->decision_bits / 2;
}

gboolean qiss_search_forecast_rotations(const QissSearchForecast *forecast,
                                        const QissProblem *problem, QissPlan plan, mpz_t rotations)
{
    if (plan != QISS_PLAN_STOP_RULE && forecast->why_missing)
        return FALSE;
    if (plan == QISS_PLAN_STOP_RULE && qiss_search_forecast_stops_at_root(forecast, problem)) {
        /* An integer square root gives every digit of floor(sqrt(N)). A run past the limit is
         * refused whatever its length, so N is capped just past that. */
        mpz_ui_pow_ui(rotations, 2, MIN(problem->decision_bits, 2 * QISS_MAX_RUN_BITS + 2));
        mpz_sqrt(rotations, rotations);
    } else {
        qiss_big_set_ceiling(rotations, forecast->rotations[plan]);
    }
    return TRUE;
}

QissReal qiss_search_forecast_whole_rotations(const QissSearchForecast *forecast,
                                              const QissProblem *problem, QissPlan plan)
{
    QISS_BIG(whole);
    /* From 2^53 on, a double has no fraction to round. */
    gboolean is_small = qiss_real_value(forecast->rotations[plan]) < 0x1p53;
    if (is_small && qiss_search_forecast_rotations(forecast, problem, plan, whole))
        return qiss_real_of_big(whole);
    return forecast->rotations[plan];
}
