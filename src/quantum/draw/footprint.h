/* Finds which qubits a block uses, and which of them it changes, without unrolling it.
 *
 * A set of qubits is a sorted list of spans. A call with many repeats is taken to use all qubits
 * between those of its first repeat and of its last, so a set may be too large but never too small.
 * Each block is read once, and the time follows the size of the DAG. */
#pragma once

#include "quantum/circuit/dag.h"

/* The qubits from @first to @end - 1. */
typedef struct {
    gint64 first;
    gint64 end;
} QissSpan;

/* Both are sorted arrays of QissSpans that do not touch. A qubit in both is a target. */
typedef struct {
    GArray *controls; /* The qubits that are read. */
    GArray *targets;
} QissFootprint;

/* Stands for the number of a repeat, and means all of them together. */
#define QISS_ALL_REPEATS (-1)

QissFootprint qiss_footprint_new(void);
void qiss_footprint_clear(QissFootprint *footprint);

/* Returns the new footprint of the gate or layer @op. */
QissFootprint qiss_footprint_of_gate(const QissOp *op);

/* Adds @more to @footprint. */
void qiss_footprint_add(QissFootprint *footprint, const QissFootprint *more);

/* Renumbers @footprint from the callee's qubits to the caller's, for that @repeat of the call. */
void qiss_footprint_to_caller(QissFootprint *footprint, const QissOp *call, gint64 repeat);

/* Returns an empty cache of footprints by block. */
GHashTable *qiss_footprint_cache_new(void);

/* Returns the footprint of @block, which @cache owns. A control that pairs of X gates negate for a
 * while is still a control. */
const QissFootprint *qiss_footprint_of_block(GHashTable *cache, const QissBlock *block);
