/* Counts valid schedules exactly, with a frontier (frontier.h) that is never cut to a beam.
 *
 * The work follows the number of states that are reached. It stays small under a cost ceiling near
 * the optimum, which the lower bound turns into strong pruning, and without a ceiling only for few
 * shifts or few levels. Like the frontier, this does not serve the guided encoding. */
#pragma once

#include "base/progress.h"
#include "plant/solve/frontier.h"
#include "plant/solve/solution.h"
#include "plant/solve/spectrum.h"

/* Takes @frontier through all steps. Returns FALSE if memory runs out, or as soon as the work is
 * forecast to pass @max_work. */
gboolean qiss_exact_count_run(QissFrontier *frontier, double max_work,
                              const QissProgress *progress);

/* Sets @total to the sum of the counts of the frontier's states. */
void qiss_exact_count_total(const QissFrontier *frontier, mpz_t total);

/* Adds to a proved @solution the number of optimal schedules and then that of valid ones, as far as
 * each can be counted within @max_work. */
void qiss_exact_count_solution(const QissProblem *problem, double max_work,
                               const QissProgress *progress, QissSolution *solution);

/* Returns the QissHistogramBins of the valid schedules that cost at most @ceiling, and takes the
 * work off @work_left. Returns NULL if that is not enough. */
GArray *qiss_exact_count_histogram(const QissProblem *problem, gint64 ceiling, double *work_left,
                                   const QissProgress *progress);
