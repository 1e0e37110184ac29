/* A graph's edges in the terms of its rows: how far each moves along a row, and to which other. */
#pragma once

#include "base/real.h"
#include "plant/solve/graph.h"

typedef struct {
    gint64 from, advance, key;
    double reduced_cost;
    QissReal codes; /* how many of a shift's codes take it */
} QissMove;

/* At place x of the row with some key, in state s:
 *   volume = stride * x - offsets[s],   cost = (key + slope * x) / scale. */
typedef struct {
    QissMove *edges; /* by edge */
    gint64 *offsets;
    gint64 stride, slope, scale;
    double unit_cost, start_value; /* a valid schedule costs its waste plus, at least, its volume
                                      times the first, less the second */
} QissLedger;

QissLedger qiss_ledger(const QissGraph *graph);
void qiss_ledger_clear(QissLedger *ledger);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLedger, qiss_ledger_clear)
