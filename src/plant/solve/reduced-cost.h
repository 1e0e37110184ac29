/* Reduced costs, and the change of coordinates that keeps the cost histogram small.
 *
 * A table of schedules by volume and cost would be as wide as the prices are large. But most of a
 * schedule's cost is explained by what it has made. So value each unit at the cheapest rates of the
 * stages that it has passed. An edge's reduced cost is its cost less the value that it adds, in
 * finished units and in the buffers. It is never negative, it is small for cheap schedules, and it
 * takes few distinct values whatever the prices are.
 *
 * For example, let every stage cost 1 for each unit that it can make. Then the reduced cost is the
 * number of units that were paid for and not made.
 *
 * Partial schedules with the same state and the same reduced cost differ only in their volume, so
 * they form one dense row. Reduced costs are fractions, so a row is identified by an exact integer,
 * its key. A place is an integer position along a row. The schedules at place x of the row with
 * some key, in state s, have
 *
 *     volume = stride * x - offsets[s]        (of the first product)
 *     cost   = (key + slope * x) / scale
 *
 * The stride skips volumes that cannot occur in the state. An edge adds the same amounts to the key
 * and to x for the whole row. */
#pragma once

#include "base/real.h"
#include "plant/solve/graph.h"

/* An edge of the graph in these coordinates. */
typedef struct {
    gint64 from;         /* The state that it leaves. */
    gint64 advance;      /* What it adds to the place. */
    gint64 key;          /* What it adds to the key. */
    double reduced_cost; /* This is rounded, and serves only to leave out dear rows. */
    QissReal codes;      /* How many values of a shift's qubits take it. */
} QissReducedEdge;

typedef struct {
    QissReducedEdge *edges; /* In the order of the graph's edges. */
    gint64 *offsets;        /* For each state, how far its volumes lie below stride * x. */
    gint64 stride;          /* The volume from one place to the next. */
    gint64 slope;           /* @slope / @scale is the cost from one place to the next. */
    gint64 scale;
    /* A schedule's cost is at least its reduced cost + @unit_cost * volume - @start_value. */
    double unit_cost;   /* The value of a finished unit: the sum of the stages' cheapest rates. */
    double start_value; /* The value of what the buffers hold at the start. */
} QissReducedCosts;

/* @graph must have been built by cost, so that all choices of an edge cost the same. */
QissReducedCosts qiss_reduced_costs(const QissStateGraph *graph);
void qiss_reduced_costs_clear(QissReducedCosts *reduced);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissReducedCosts, qiss_reduced_costs_clear)

/* The most by which rounding is taken to change a reduced cost, as a share of the cost of the
 * dearest schedule. */
#define QISS_REDUCED_COST_MARGIN 1e-11

/* The smallest positive reduced cost of an edge, but at least 1. It is INFINITY if there
 * is none. */
double qiss_min_reduced_cost(const QissStateGraph *graph);
