/* Dynamic programming along a graph's edges, over the state and the volume so far. */
#pragma once

#include "base/progress.h"
#include "plant/solve/graph.h"
#include "plant/solve/lower-bound.h"

/* After some shifts, for each cell: the least cost, and how many schedules reach the cell and how
 * many at that cost. Counts have @limbs each, with no carry out, so a row adds as one integer. */
typedef struct {
    QissRange window;
    gint64 n_cells, limbs;
    gint64 *cost;
    mp_limb_t *valid, *optimal;
} QissCostTable;

typedef struct {
    const QissStateGraph *graph;
    gint64 shifts;
    gboolean is_backward; /* that a schedule may end, and not in state 0 */
    gboolean counts;
    const QissProgress *progress;

    QissCostTable last;
    guint32 *best_edges; /* for each shift and cell, an edge that reaches it at the least cost */
    gint64 n_best_edges;
} QissTablePass;

/* Adds to @bytes and @work what the pass will take. */
void qiss_table_pass_estimate(const QissTablePass *pass, double *bytes, double *work);
void qiss_table_pass_run(QissTablePass *pass);
void qiss_table_pass_clear(QissTablePass *pass);

/* Writes the shifts that lead to @cell at its least cost, into the rows from @row by @direction. */
void qiss_table_pass_trace(const QissTablePass *pass, gint64 cell, guint8 *schedule, gint64 row,
                           int direction);
