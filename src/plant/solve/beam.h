/* Looks for a cheap schedule with a frontier of limited width. */
#pragma once

#include "base/progress.h"
#include "plant/solve/frontier.h"

typedef struct {
    gint64 width;
    gint64 ceiling; /* the most that the schedule may cost */
    guint64 seed;
    gint64 deadline; /* as g_get_monotonic_time has it, or 0 */
    const QissProgress *progress;
} QissBeamOptions;

typedef struct {
    guint8 *schedule;       /* NULL if none was found */
    gboolean is_exhaustive; /* no state was dropped, so there is no cheaper one */
    gboolean gave_up;       /* for time or memory */
    double work;
} QissBeamResult;

QissBeamResult qiss_beam_search(const QissProblem *problem, const QissBeamOptions *beam);
