/* The cheapest valid schedule, by whichever method reaches it. The problem's cost threshold plays
 * no part. With an encoding, only what has a code word is a schedule, and counts are of code words.
 */
#pragma once

#include "base/progress.h"
#include "plant/solve/solution.h"

typedef struct {
    gboolean counts;  /* the optimal and the valid schedules */
    double seconds;   /* 0 for a few, and then any exact method whose end is in sight */
    gboolean untimed; /* the seconds only set the work, and the clock is never read */
    guint64 seed;
} QissEffort;

#define QISS_QUICK_EFFORT ((QissEffort){.seconds = 0.4, .untimed = TRUE})

/* Fails only for a problem that is too large even for the narrowest search. */
QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error);
