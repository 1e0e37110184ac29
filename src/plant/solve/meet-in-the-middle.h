/* The exact optimum and the exact counts, by dense dynamic programming from both ends. The planner
 * and the docs call this method the table.
 *
 * One pass (table-pass.h) covers the first half of the shifts, and another covers the second half
 * backwards. A valid schedule is a first and a second half that meet in the same state, and whose
 * volumes add up to one in the corridor. Compared with a single pass, the counts have half as
 * many digits, and the two halves run on two threads.
 *
 * The time grows as the graph's edges times the square of the shifts, and with counts as the cube.
 * The work is known before the passes start. The method serves every encoding. */
#pragma once

#include "base/progress.h"
#include "plant/solve/graph.h"
#include "plant/solve/solution.h"

typedef struct {
    double max_tries; /* For the state graph; see graph.h. */
    double max_work;  /* For both passes together; see qiss_table_pass_estimate. */
} QissTableLimits;

/* Replaces the schedule in @solution with a proved optimum, and with @counts sets both counts.
 * Returns FALSE, and leaves @solution as it is, past @limits or if memory is short. */
gboolean qiss_meet_in_the_middle(const QissProblem *problem, gboolean counts,
                                 QissTableLimits limits, const QissProgress *progress,
                                 QissSolution *solution);
