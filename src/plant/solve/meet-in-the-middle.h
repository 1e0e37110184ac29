/* The exact optimum, by dynamic programming over a table of the buffers' levels and the volume. */
#pragma once

#include "base/progress.h"
#include "plant/solve/graph.h"
#include "plant/solve/solution.h"

/* Fills in @solution. Returns FALSE, and leaves it, if that would take more than @limits or not fit
 * in memory. */
gboolean qiss_meet_in_the_middle(const QissProblem *problem, gboolean counts,
                                 QissGraphLimits limits, const QissProgress *progress,
                                 QissSolution *solution);
