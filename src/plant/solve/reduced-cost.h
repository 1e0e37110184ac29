/* A graph's edges in the terms of its rows: how far each moves along a row, and to which other. */
#pragma once

#include "base/real.h"
#include "plant/solve/graph.h"

typedef struct {
    gint64 from, advance, key;
    double reduced_cost;
    QissReal codes; /* how many of a shift's codes take it */
} QissReducedEdge;

/* At place x of the row with some key, in state s:
 *   volume = stride * x - offsets[s],   cost = (key + slope * x) / scale. */
typedef struct {
    QissReducedEdge *edges; /* by edge */
    gint64 *offsets;
    gint64 stride, slope, scale;
    double unit_cost, start_value; /* a valid schedule costs its waste plus, at least, its volume
                                      times the first, less the second */
} QissReducedCosts;

QissReducedCosts qiss_reduced_costs(const QissStateGraph *graph);
void qiss_reduced_costs_clear(QissReducedCosts *reduced);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissReducedCosts, qiss_reduced_costs_clear)
