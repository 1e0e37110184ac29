/* What does the circuit measure: after some rotations, or round by round in the adaptive search? */
#pragma once

#include "command/common/keeps-optimum.h"
#include "grover/search/adaptive-search.h"
#include "grover/search/outcomes.h"

typedef struct {
    gint64 shots;  /* 0 for none */
    gint64 listed; /* outcomes, at most */
    gboolean adaptive;
    gint64 runs;   /* 0 for one, with its trace */
    gint64 budget; /* -1 for the stop rule */
    double growth;
    gint64 samples; /* of random code words that stand in for all; 0 to sample only where they are
                    too many */
} QissSimulationOptions;

typedef struct {
    QissInstance instance;
    QissSimulationOptions options; /* with the budget and the pool that was used */
    QissOutcomes *outcomes;        /* or else: */
    QissAdaptiveStatistics *statistics;
    gint64 optimum;     /* -1 if there is none, or there was one run */
    gboolean is_graded; /* against an optimum that is known, or against there being none */
    QissOptimumCheck optimum_check;
    double assumed_share; /* of the cheapest code words, if the budget rests on one; or 0 */
    char *warning;        /* why a circuit that ran can mark wrong schedules, or NULL */
} QissSimulation;

QissSimulation *qiss_simulation_new(const QissSetup *setup, const QissSimulationOptions *options,
                                    GError **error);
void qiss_simulation_free(QissSimulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSimulation, qiss_simulation_free)
