/* Simulates Grover's adaptive search for the cheapest valid schedule, which is Algorithm 1 of the
 * paper, and gives the statistics of many runs.
 *
 * The oracle marks the valid schedules that cost less than a threshold. How many those are is not
 * known, so neither is the best number of Grover rotations, and it is chosen at random as by Boyer
 * et al. (arXiv:quant-ph/9605034). A run starts with the range m = 1, and repeats this round:
 *
 *   1. Draw j uniformly from the integers below m. Apply j Grover rotations, and measure.
 *   2. Evaluate the measured schedule classically.
 *   3. If it is valid and below the threshold, the round succeeds: its cost becomes the threshold,
 *      and m goes back to 1. Otherwise m grows by a factor lambda, up to the square root of the
 *      number of states.
 *
 * A run cannot tell that it has found the optimum, and stops when it has spent its budget of Grover
 * rotations. Measurements come from sampler.h, so most of the time goes into running the oracle's
 * gates once for each threshold that occurs. */
#pragma once

#include "grover/search/sampler.h"
#include "plant/model/schedule.h"

/* The usual value of lambda, 6/5. */
#define QISS_DEFAULT_GROWTH 1.2

typedef struct {
    double growth; /* The factor lambda, which is above 1. */
    gint64 budget; /* A run stops after the round that takes its Grover rotations above this. */
    guint64 seed;  /* Each run draws from its own stream of this seed. */
} QissAdaptiveOptions;

/* The record of one round. */
typedef struct {
    gint64 threshold;       /* The threshold at its start. */
    double range;           /* The value of m. */
    gint64 rotations;       /* The value of j. */
    gint64 total_rotations; /* The Grover rotations of the run so far, this round's included. */
    guint64 index;          /* The state that was measured. */
    QissVerdict verdict;    /* Its evaluation. The round succeeded if this names no broken rule. */
} QissRound;

/* The last of a run's QissRounds that succeeded, which has its cheapest schedule; or NULL. */
const QissRound *qiss_adaptive_best_round(const GArray *rounds);

/* The percentiles that a QissAdaptivePoint gives, in rising order. */
#define QISS_N_PERCENTILES 7
extern const int qiss_percentiles[QISS_N_PERCENTILES];

/* The distribution, over all runs, of the best cost that is found within so many Grover @rotations.
 * A run that has found nothing counts with the first threshold, as in the paper's Fig. 6. */
typedef struct {
    gint64 rotations;
    double mean;
    gint64 percentiles[QISS_N_PERCENTILES];
    double optimal_fraction; /* The share of the runs whose best cost is the optimum. */
} QissAdaptivePoint;

typedef struct {
    /* A QissAdaptivePoint for each number of Grover rotations from 0 to the budget or, if there is
     * only one run, to the end of that run. */
    GArray *points;
    double optimal_fraction; /* The share of the runs that have found the optimum when they stop. */
    double mean_rotations;   /* The Grover rotations of a whole run. */
    double mean_rounds;
    double mean_rotations_to_optimum; /* It is taken over the runs that found it, or is NAN. */
    GArray *best_run; /* The QissRounds of the run that found the cheapest schedule. */
} QissAdaptiveStatistics;

/* Makes so many independent @runs, at least one, from the threshold of @problem. @optimum is
 * the least cost, or -1 if that is not known. It enters only the statistics, never a run. */
QissAdaptiveStatistics *qiss_adaptive_search(const QissProblem *problem, QissSampler *sampler,
                                             const QissAdaptiveOptions *options, gint64 runs,
                                             gint64 optimum, const QissProgress *progress,
                                             GError **error);
void qiss_adaptive_statistics_free(QissAdaptiveStatistics *statistics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissAdaptiveStatistics, qiss_adaptive_statistics_free)
