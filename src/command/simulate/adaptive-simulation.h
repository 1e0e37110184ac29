/* The computation of qiss-simulate --gas: Grover's adaptive search (the paper's Algorithm 1).
 *
 * The search measures after a random number of Grover rotations, and lowers its cost threshold
 * whenever that gives a valid schedule. grover/search runs it, and this module decides how:
 *
 *   - Which code words the oracle's gates run on. That is all of them, unless the user asks for a
 *     random sample or an encoded problem has more than 2^24. A sample then stands in for all.
 *   - When a run stops. Unless the user gives a limit, that is the stop rule: sqrt(N) Grover
 *     rotations for N plain code words, or else what common/search-forecast.h works out.
 *   - Against which optimum many runs are graded. The classical solver gives that.
 *
 * The classical solver never says which schedules are marked. That comes from the gates alone. */
#pragma once

#include "command/common/keeps-optimum.h"
#include "grover/search/adaptive-search.h"

#define QISS_USE_STOP_RULE (-1)

typedef struct {
    /* So many runs give statistics. 0 means one run, whose rounds are listed. */
    gint64 runs;
    /* A run stops once it is past so many Grover rotations, or at QISS_USE_STOP_RULE. */
    gint64 budget;
    /* This is lambda, by which the range of the random rotations grows after a failed round. */
    double growth;
    /* So many random code words stand in for all. 0 samples only where all are too many. */
    gint64 samples;
} QissAdaptiveSimulationOptions;

typedef struct {
    QissInstance instance;
    /* These are the user's options, with the budget and the samples that were used filled in. */
    QissAdaptiveSimulationOptions options;
    QissAdaptiveStatistics *statistics;
    /* The solver has proved an optimum, or that there is none. It is not asked for a single run. */
    gboolean is_graded;
    gint64 optimum;                 /* That optimum's cost, or -1. */
    QissOptimumCheck optimum_check; /* It is filled in for an encoded problem. */
    double assumed_share; /* The share of the cheapest code words that the budget assumes, or 0. */
    char *warning;        /* Why the result may mislead, or NULL. */
} QissAdaptiveSimulation;

QissAdaptiveSimulation *qiss_adaptive_simulation_new(const QissSetup *setup,
                                                     const QissAdaptiveSimulationOptions *options,
                                                     GError **error);
void qiss_adaptive_simulation_free(QissAdaptiveSimulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissAdaptiveSimulation, qiss_adaptive_simulation_free)
