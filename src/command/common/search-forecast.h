/* How many rotations does a whole adaptive search take? */
#pragma once

#include "base/real.h"
#include "command/common/keeps-optimum.h"
#include "plant/solve/spectrum.h"

typedef enum {
    QISS_PLAN_EXPECTED,
    QISS_PLAN_BUDGET_99,
    QISS_PLAN_STOP_RULE,
    QISS_N_PLANS,
} QissPlan;

#define QISS_N_BUDGETS 5

/* What random code words say of a search that cannot be forecast. */
typedef struct {
    gint64 drawn; /* 0 if none were */
    gint64 valid;
    struct {
        gint64 rotations;
        gint64 cost; /* -1 if none of the words is reached, or too few of them are cheaper */
    } budgets[QISS_N_BUDGETS];
} QissSampledForecast;

typedef struct {
    QissReal rotations[QISS_N_PLANS];
    const char *why_missing; /* the first two; it lives until the memo is used again */
    double error;            /* relative, of the expected rotations; 0 if every cost was counted */
    QissReal classical_samples; /* the inverse of the cheapest cost's share of the code words */
    double assumed_share; /* that the stop rule takes for that share where it is unknown; or 0 */
    QissOptimumCheck optimum_check;
    QissSampledForecast sampled;
    gboolean solved_quickly;
} QissSearchForecast;

/* The last problem's spectrum of costs, which serves every circuit and threshold. */
typedef struct {
    const QissModel *model;
    gint64 days, threshold;
    QissEncodingKind encoding;
    const QissSpectrum *spectrum;
    QissSpectrum *own;
    QissRange sizes;    /* the days of a sweep that is worth one pass for all; or zeros */
    GHashTable *shared; /* from a model to what that pass found */
    char *why_no_spectrum;
    QissSearchForecast forecast;
} QissSearchForecastCache;

QissSearchForecast qiss_search_forecast_find(const QissInstance *instance,
                                             QissSearchForecastCache *cache);
void qiss_search_forecast_cache_clear(QissSearchForecastCache *cache);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissSearchForecastCache, qiss_search_forecast_cache_clear)

/* Sets the whole @rotations of @plan. Returns FALSE if they are missing. */
gboolean qiss_search_forecast_rotations(const QissSearchForecast *forecast,
                                        const QissProblem *problem, QissPlan plan, mpz_t rotations);

/* The same at any magnitude, and unknown if they are missing. */
QissReal qiss_search_forecast_whole_rotations(const QissSearchForecast *forecast,
                                              const QissProblem *problem, QissPlan plan);
