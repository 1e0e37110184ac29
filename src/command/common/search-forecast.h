/* Forecasts how many Grover rotations a whole adaptive search takes, without simulating it.
 *
 * Grover's adaptive search (the paper's Algorithm 1) lowers its cost threshold each time that it
 * measures a cheaper valid schedule. Its course depends only on the spectrum, which is the number
 * of valid schedules at each cost. This module has the classical solver count the cheap end of the
 * spectrum, hands that to the model in grover/search/forecast.h, and works out the stop rule.
 * Counting is the slow part, so the runs of a sweep share it through a cache.
 *
 * The forecast assumes that the oracle marks just the valid schedules, and is withheld for a
 * circuit that may not. It is also missing where the spectrum is out of the solver's reach. For the
 * guided encoding, a sample of random code words then gives a rougher, sampled forecast. */
#pragma once

#include "base/real.h"
#include "command/common/keeps-optimum.h"
#include "plant/solve/spectrum.h"

/* A plan is a way to say how long a search runs. */
typedef enum {
    QISS_PLAN_EXPECTED,  /* It runs for the mean time until an optimum is first measured. */
    QISS_PLAN_BUDGET_99, /* It runs until 99% of all searches have measured one. */
    QISS_PLAN_STOP_RULE, /* It runs to a limit that is set in advance. */
    QISS_N_PLANS,
} QissPlan;

#define QISS_N_BUDGETS 5

/* What a sample of random code words says about a search whose spectrum is unknown. */
typedef struct {
    gint64 drawn; /* So many code words were drawn. It is 0 if there is no sampled forecast. */
    gint64 valid; /* So many of them are valid schedules. */
    /* For a few small budgets, the cost that the search reaches within a mean of so many Grover
     * rotations. The cost is -1 where the sample cannot tell. */
    struct {
        gint64 rotations;
        gint64 cost;
    } budgets[QISS_N_BUDGETS];
} QissSampledForecast;

typedef struct {
    /* The Grover rotations of each plan. Only the stop rule's are always known. */
    QissReal rotations[QISS_N_PLANS];
    /* Why the other two are missing, or NULL. The text lives until the cache is used again. */
    const char *why_missing;
    /* The relative error of the expected rotations. It is 0 if every cost was counted. */
    double relative_error;
    /* The mean number of random code words that are drawn until one has the least cost. */
    QissReal classical_samples;
    /* Where the share of such words is unknown, the stop rule may assume one. Otherwise it is 0. */
    double assumed_share;
    QissOptimumCheck optimum_check;
    QissSampledForecast sampled;
    /* The classical solver settles the same problem exactly in a fraction of a second. */
    gboolean solved_quickly;
} QissSearchForecast;

/* Remembers the last spectrum, which serves every circuit and threshold, and the last forecast. It
 * starts as zeros, and only @shared_days is for the caller to set. */
typedef struct {
    /* The days of a sweep whose spectra are all to be counted in one pass, or zeros. */
    QissRange shared_days;
    /* Maps a model to the result of that pass, a GPtrArray of QissSpectrum indexed by the days. */
    GHashTable *shared_spectra;

    /* The last spectrum is that of this model, these days and this encoding. */
    const QissModel *model;
    gint64 days;
    QissEncodingKind encoding;
    const QissSpectrum *spectrum; /* It is one of the shared spectra, the owned one, or NULL. */
    QissSpectrum *owned_spectrum;
    char *why_no_spectrum;

    /* The last forecast is for that spectrum and this threshold, or -1 if there is none yet. */
    gint64 threshold;
    QissSearchForecast forecast;
} QissSearchForecastCache;

void qiss_search_forecast_cache_clear(QissSearchForecastCache *cache);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissSearchForecastCache, qiss_search_forecast_cache_clear)

/* Forecasts the search that starts at the threshold of @instance. */
QissSearchForecast qiss_search_forecast_find(const QissInstance *instance,
                                             QissSearchForecastCache *cache);

/* Whether the stop rule comes to sqrt(N) Grover rotations for N code words, as the paper's does. */
gboolean qiss_search_forecast_stops_at_root(const QissSearchForecast *forecast,
                                            const QissProblem *problem);

/* Sets @rotations to those of @plan, as a whole number. If they are missing, it returns FALSE and
 * leaves @rotations as it is. */
gboolean qiss_search_forecast_rotations(const QissSearchForecast *forecast,
                                        const QissProblem *problem, QissPlan plan, mpz_t rotations);

/* The same in floating point, which is cheap at any magnitude. It is NAN if they are missing. */
QissReal qiss_search_forecast_whole_rotations(const QissSearchForecast *forecast,
                                              const QissProblem *problem, QissPlan plan);
