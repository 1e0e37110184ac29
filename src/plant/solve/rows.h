/* Counts schedules by cost and volume along a graph's edges, in floating point.
 *
 * A schedule's waste is what it costs above its units at each stage's cheapest rate. Schedules of
 * one state and one waste differ only in how much they have made, and so make one dense row. The
 * rows are few whatever the prices, and fewer still if only little waste is of interest. */
#pragma once

#include "base/progress.h"
#include "base/real.h"
#include "plant/solve/graph.h"

typedef struct {
    gint64 cost, volume;
    QissReal schedules;
} QissTallyMark;

/* Gets the QissTallyMarks of the valid schedules of @days. They are all there up to the cost
 * @known, which is G_MAXINT64 if nothing was left out. */
typedef void (*QissHarvest)(gint64 days, GArray *marks, gint64 known, gpointer data);

typedef struct {
    const QissGraph *graph;
    double max_reduced_cost; /* INFINITY for all */
    gint64 first_days;       /* every size from this to the graph's own is harvested */
    double max_work;         /* what a count takes is taken off */
    QissHarvest callback;
    gpointer data;
    const QissProgress *progress;
} QissRowCount;

/* Refuses before it counts, if the work or the memory is too much. */
gboolean qiss_rows_count(QissRowCount *count, GError **error);

/* The least waste of an edge that has any, and at least one step of cost. */
double qiss_rows_grain(const QissGraph *graph);
