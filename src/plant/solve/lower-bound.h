/* A lower bound on the cost of completing a partial schedule, for branch and bound.
 *
 * The bound relaxes the problem: no stage ever lacks parts or room, so the stages are independent.
 * Each must still make what the corridor's lower end asks, less the units that are already past it.
 * The least cost of that output is a knapsack problem over the stage's remaining steps, where a
 * step is one shop in one shift. The bound is the sum over the stages.
 *
 * For a stage's last few steps the knapsack is solved exactly, by a binary search in a precomputed
 * Pareto front. Before that, its fractional relaxation is solved greedily and rounded up. Either
 * way, a query takes time about proportional to the number of shops. */
#pragma once

#include "plant/model/problem.h"

/* The cost of what cannot be done. It is above every real cost, and two of it can be added. */
#define QISS_INFINITE_COST (G_MAXINT64 / 4)

/* The bound for all partial schedules of one length. */
typedef struct QissLowerBound QissLowerBound;

/* The bound starts before the first step. @problem must outlive it. */
QissLowerBound *qiss_lower_bound_new(const QissProblem *problem);
void qiss_lower_bound_free(QissLowerBound *bound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLowerBound, qiss_lower_bound_free)

/* Moves past the next step. The shops of a shift work in the order of model->shops_by_stage. */
void qiss_lower_bound_advance(QissLowerBound *bound);

/* Returns the least that the remaining steps can cost from @line_state (see line-state.h), or
 * QISS_INFINITE_COST if some stage cannot make enough. After the last step, that is 0 if every
 * volume has reached its corridor's lower end, and infinite otherwise.
 *
 * @estimate receives the same bound without the rounding. It ties less often, so it serves better
 * for ranking states. It means nothing if the bound is infinite. */
gint64 qiss_lower_bound_remaining(const QissLowerBound *bound, const gint64 *line_state,
                                  double *estimate);

/* Returns the bound for a whole schedule, or problem->lower_bound if that is higher. The latter
 * prices every unit at its stage's cheapest rate. */
gint64 qiss_lower_bound_initial(const QissProblem *problem);
