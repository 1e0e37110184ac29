/* Grover's adaptive search: the paper's Algorithm 1, on the simulator. */
#pragma once

#include "grover/search/sampler.h"
#include "plant/model/schedule.h"

#define QISS_DEFAULT_GROWTH 1.2

typedef struct {
    double growth; /* lambda */
    gint64 budget; /* a run stops after the round that takes its rotations above this */
    guint64 seed;
} QissAdaptiveOptions;

typedef struct {
    gint64 threshold;
    double range; /* m */
    gint64 rotations, total_rotations;
    guint64 index; /* what was measured */
    QissVerdict verdict;
} QissRound;

/* The last round that succeeded, or NULL. */
const QissRound *qiss_adaptive_best_round(const GArray *rounds);

/* The best costs in hand among all runs after some rotations. A run that has found nothing counts
 * with the first threshold, as in the paper's Fig. 6. */
#define QISS_N_PERCENTILES 7
extern const int qiss_percentiles[QISS_N_PERCENTILES];

typedef struct {
    gint64 rotations;
    double mean;
    gint64 percentiles[QISS_N_PERCENTILES];
    double optimal_fraction;
} QissAdaptivePoint;

typedef struct {
    GArray *points; /* for each number of rotations up to the budget; for one run, up to its end */
    double optimal_fraction; /* when the runs stop */
    double mean_rotations, mean_rounds;
    double mean_rotations_to_optimum; /* among the runs that found it; NAN if none did */
    GArray *best_run;
} QissAdaptiveStatistics;

/* @optimum, the least cost or -1, only grades the runs. */
QissAdaptiveStatistics *qiss_adaptive_search(const QissProblem *problem, QissSampler *sampler,
                                             const QissAdaptiveOptions *options, gint64 runs,
                                             gint64 optimum, const QissProgress *progress,
                                             GError **error);
void qiss_adaptive_statistics_free(QissAdaptiveStatistics *statistics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissAdaptiveStatistics, qiss_adaptive_statistics_free)
