/* How many valid schedules there are at each cost, in floating point. The problem's cost threshold
 * plays no part. */
#pragma once

#include "base/progress.h"
#include "model/problem.h"

typedef struct {
    gint64 cost;
    long double schedules;
} QissSpectralLine;

/* A QissSpectralLine for each cost that a valid schedule has, from the least up. */
GArray *qiss_spectrum_find(const QissProblem *problem, const QissProgress *progress,
                           GError **error);
