/* What is the cheapest valid schedule, and how many are there? Or: is the user's schedule valid? */
#pragma once

#include "command/common/keeps-optimum.h"
#include "plant/solve/optimum.h"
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
} QissVolumeLine;

typedef struct {
    QissSubject instance;
    gboolean counted; /* or was to be */
    QissSolution *solution;
    QissFidelity optimum_check;
    QissSpectrum *spectrum; /* or NULL */
    GArray *volumes;        /* likewise */

    guint8 *given_schedule; /* the user's schedule; there is then no solution */
    QissVerdict verdict;
} QissAnswer;

QissAnswer *qiss_study_solution(const QissSetup *setup, const QissSolveOptions *options,
                                GError **error);
void qiss_answer_free(QissAnswer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissAnswer, qiss_answer_free)
