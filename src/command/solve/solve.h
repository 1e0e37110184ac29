/* The computation of qiss-solve: the cheapest valid schedule, and how many valid ones there are.
 *
 * This is classical, and builds no circuit. The planner of plant/solve picks the method, and says
 * whether its answer is proved or only the best that it found. With an encoding, only schedules
 * that have a code word are considered, and the counts are of code words. */
#pragma once

#include "command/common/keeps-optimum.h"
#include "plant/solve/planner.h"
#include "plant/solve/spectrum.h"

typedef struct {
    gboolean no_count;  /* The optimal and the valid schedules are not counted. */
    gboolean spectrum;  /* The valid schedules are counted at each cost. */
    gboolean by_volume; /* The valid schedules are counted at each volume. */
    double time_limit;  /* It is in seconds. 0 leaves the time to the solver. */
} QissSolveOptions;

/* The valid schedules of one volume: the range of their costs, and their number. */
typedef struct {
    gint64 volume;
    QissRange costs;
    QissReal schedules;
} QissVolumeBin;

typedef struct {
    QissInstance instance;
    gboolean wants_counts; /* The solution says whether they could be found. */
    QissSolution *solution;
    QissOptimumCheck optimum_check;
    QissSpectrum *spectrum; /* It is NULL unless it was asked for. */
    GArray *volumes;        /* These are QissVolumeBins by rising volume, or likewise NULL. */
} QissSolveResult;

QissSolveResult *qiss_solve_result_new(const QissSetup *setup, const QissSolveOptions *options,
                                       GError **error);
void qiss_solve_result_free(QissSolveResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSolveResult, qiss_solve_result_free)
