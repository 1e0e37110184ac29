/* What is the cheapest valid schedule, and how many are there? Or: is the user's schedule valid? */
#pragma once

#include "command/common/keeps-optimum.h"
#include "plant/solve/planner.h"
#include "plant/solve/spectrum.h"

typedef struct {
    gboolean no_count, spectrum, by_volume;
    double time_limit; /* 0 for the solver's own choice */

    const char *schedule_file, *measured; /* a schedule to judge, in place of solving */
    gboolean has_days;                    /* or else that schedule gives them */
} QissSolveOptions;

/* The valid schedules of one volume. */
typedef struct {
    gint64 volume;
    QissRange costs;
    QissReal schedules;
} QissVolumeBin;

typedef struct {
    QissInstance instance;
    gboolean counted; /* or was to be */
    QissSolution *solution;
    QissOptimumCheck optimum_check;
    QissSpectrum *spectrum; /* or NULL */
    GArray *volumes;        /* likewise */

    guint8 *given_schedule; /* the user's schedule; there is then no solution */
    QissVerdict verdict;
} QissSolveResult;

QissSolveResult *qiss_solve_result_new(const QissSetup *setup, const QissSolveOptions *options,
                                       GError **error);
void qiss_solve_result_free(QissSolveResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSolveResult, qiss_solve_result_free)
