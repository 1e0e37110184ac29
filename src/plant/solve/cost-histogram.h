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
} QissHistogramBin;

/* Gets the QissTallyMarks of the valid schedules of @days. They are all there up to the cost
 * @known, which is G_MAXINT64 if nothing was left out. */
typedef void (*QissHistogramCallback)(gint64 days, GArray *marks, gint64 known, gpointer data);

typedef struct {
    const QissStateGraph *graph;
    double max_reduced_cost; /* INFINITY for all */
    gint64 first_days;       /* every size from this to the graph's own is harvested */
    double max_work;         /* what a count takes is taken off */
    QissHistogramCallback callback;
    gpointer data;
    const QissProgress *progress;
} QissHistogramJob;

/* Refuses before it counts, if the work or the memory is too much. */
gboolean qiss_cost_histogram_count(QissHistogramJob *count, GError **error);

/* The least waste of an edge that has any, and at least one step of cost. */
double qiss_min_reduced_cost(const QissStateGraph *graph);
