/* Counts the valid schedules by cost and volume, by dense dynamic programming along a state graph
 * (graph.h) in floating point.
 *
 * The table after some shifts has a row for each state and each reduced cost that occurs, and along
 * the row a count for each volume. reduced-cost.h explains these coordinates; read it first. A
 * shift adds each row, moved and multiplied by an edge's number of codes, to a row of the next
 * table. So the time grows as the shifts times the edges times the counts of one state.
 *
 * Reduced cost never falls, and cheap schedules have little of it. So leaving out the rows above a
 * limit saves most of the work, and still counts all schedules up to a known cost. The table after
 * d days also holds the answer for d days, so one count can serve a range of sizes. */
#pragma once

#include "base/progress.h"
#include "plant/solve/reduced-cost.h"
#include "plant/solve/spectrum.h"

typedef struct {
    gint64 max_decision_bits; /* The problem may have up to 2^this schedules. */
    double max_tries;         /* For the state graph; see graph.h. */
    /* The most for the graph's edges times the square of the shifts. Rows grow longer with every
     * shift, so the work grows at least as this does, and it is known sooner. */
    double max_graph_size;
    double max_work; /* A unit of work is one addition of doubles. */
} QissHistogramLimits;

/* Returns the QissHistogramBins of all valid schedules, or fails past @limits. */
GArray *qiss_cost_histogram_whole(const QissProblem *problem, const QissHistogramLimits *limits,
                                  const QissProgress *progress, GError **error);

/* Receives the QissHistogramBins of the valid schedules of @days. All that cost @complete_up_to or
 * less are there, and no others. That is G_MAXINT64 if none was left out. */
typedef void (*QissHistogramCallback)(gint64 days, GArray *histogram, gint64 complete_up_to,
                                      gpointer data);

typedef struct {
    double max_reduced_cost; /* Rows above this are left out. It may be INFINITY. */
    gint64 first_days;       /* The callback gets each size from this to the graph's own. */
    double max_work;         /* A count that succeeds takes its work off this. */
    QissHistogramCallback callback;
    gpointer data;
    const QissProgress *progress;
} QissHistogramJob;

/* Returns the graph to count @problem on, or NULL past @limits. */
QissStateGraph *qiss_cost_histogram_graph(const QissProblem *problem,
                                          const QissHistogramLimits *limits,
                                          const QissProgress *progress);

/* Runs @job on such a graph. If the work or the memory would be too much, it fails before any call
 * of the callback. */
gboolean qiss_cost_histogram_count(const QissStateGraph *graph, QissHistogramJob *job,
                                   GError **error);
