/* The exact optimum, by dynamic programming over the buffers' levels and the volume so far.
 * The problem's cost threshold plays no part. */
#pragma once

#include "base/progress.h"
#include "model/schedule.h"

typedef struct {
    guint8 *schedule; /* NULL if none is valid */
    gint64 cost, volume;
    mpz_t optimal, valid; /* numbers of schedules, if they were counted */
} QissSolution;

typedef enum {
    QISS_SOLVE_AND_COUNT,
    QISS_SOLVE,
    QISS_SOLVE_IF_QUICK, /* refuses what would take more than a fraction of a second */
} QissEffort;

QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error);
void qiss_solution_free(QissSolution *solution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSolution, qiss_solution_free)
