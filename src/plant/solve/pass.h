/* Dynamic programming along a graph's edges, over the state and the volume so far. */
#pragma once

#include "base/progress.h"
#include "plant/solve/floor.h"
#include "plant/solve/graph.h"

/* After some shifts, for each cell: the least cost, and how many schedules reach the cell and how
 * many at that cost. Counts have @limbs each, with no carry out, so a row adds as one integer. */
typedef struct {
    QissRange window;
    gint64 n_cells, limbs;
    gint64 *cost;
    mp_limb_t *valid, *optimal;
} QissCells;

typedef struct {
    const QissGraph *graph;
    gint64 shifts;
    gboolean is_backward; /* that a schedule may end, and not in state 0 */
    gboolean counts;
    const QissProgress *progress;

    QissCells last;
    guint32 *best_edges; /* for each shift and cell, an edge that reaches it at the least cost */
    gint64 n_best_edges;
} QissPass;

/* Adds to @bytes and @work what the pass will take. */
void qiss_pass_estimate(const QissPass *pass, double *bytes, double *work);
void qiss_pass_run(QissPass *pass);
void qiss_pass_clear(QissPass *pass);

/* Writes the shifts that lead to @cell at its least cost, into the rows from @row by @direction. */
void qiss_pass_trace(const QissPass *pass, gint64 cell, guint8 *schedule, gint64 row,
                     int direction);
