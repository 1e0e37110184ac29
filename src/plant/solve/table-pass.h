/* Dense dynamic programming along a state graph (graph.h), one shift at a time.
 *
 * A table has a cell for each state and each volume of a window (volume-window.h). A cell holds the
 * least cost of reaching it and, if asked, exact counts of the ways there. The table after a shift
 * follows from the one before by relaxing every edge, as in the Bellman-Ford algorithm. An edge
 * moves a whole run of volumes by the same amount, so the inner loops are vector operations.
 *
 * Time grows as shifts times edges times the window's size, and with counts also as their number of
 * limbs. Only two tables are held, but the best edge into every cell of every shift is kept, to
 * trace a schedule back. */
#pragma once

#include "base/progress.h"
#include "plant/solve/graph.h"
#include "plant/solve/lower-bound.h"
#include "plant/solve/volume-window.h"

/* The table after some shifts. qiss_cost_table_cell gives the index of a cell. */
typedef struct {
    QissRange window;
    gint64 n_cells;
    gint64 *cost; /* Each cell's least cost, or QISS_INFINITE_COST if nothing reaches it. */
    /* Each count has so many GMP limbs, or 0 without counts. That is enough for all schedules, so
     * no carry leaves a count, and a run of cells can be added as if it were one long integer. */
    gint64 limbs;
    mp_limb_t *valid;   /* How many partial schedules reach each cell. */
    mp_limb_t *optimal; /* How many of those have its least cost. */
} QissCostTable;

static inline gint64 qiss_cost_table_cell(const QissCostTable *table, gint64 state, gint64 volume)
{
    return state * qiss_window_size(table->window) + volume - table->window.min;
}

typedef struct {
    /* The caller sets these. A pass over a reversed graph runs backwards: it covers the last shifts
     * of a schedule, and starts from every state in which a schedule may end. Any other covers the
     * first shifts, and starts from state 0. */
    const QissStateGraph *graph;
    gint64 shifts;
    gboolean counts; /* Whether to count schedules. */
    const QissProgress *progress;

    /* qiss_table_pass_run sets these. */
    QissCostTable last; /* The table after all of the pass's shifts. */
    /* For each shift and each cell, the index of an edge that reaches the cell at its
     * least cost. */
    guint32 *best_edges;
    gint64 n_best_edges;
} QissTablePass;

/* Adds to @bytes and @work what the pass will take. A unit of work is one addition of a cost or of
 * a limb. */
void qiss_table_pass_estimate(const QissTablePass *pass, double *bytes, double *work);

/* Runs the pass. The caller has checked that its bytes fit in memory. */
void qiss_table_pass_run(QissTablePass *pass);
void qiss_table_pass_clear(QissTablePass *pass);

/* Writes the pass's own rows of the whole @schedule, so that they reach @cell of the last table at
 * its least cost. */
void qiss_table_pass_trace(const QissTablePass *pass, gint64 cell, guint8 *schedule);
