/* Phase folding from DAG to DAG, with repeats and labelled calls left as they are.
 *
 * Each block without repeats is folded once. It hands its phases on single arguments up to its
 * caller, which merges them with others. Around a repeat, those on qubits that every turn shares
 * and preserves are applied once for all turns. */
#pragma once

#include "quantum/circuit/dag.h"

/* Replaces each of @roots, which have no controlled phase gate but MCZ. They and their callees keep
 * their form, and what those call keeps its global phase unless it is mirrored. */
void qiss_optimize(QissBlock **roots, int n_roots);

/* The same for a circuit of any form, up to a global phase. */
QissBlock *qiss_optimize_whole(QissBlock *block);

/* A callee without a label is opened if it is no longer than this. */
#define QISS_MAX_INLINED_OPS 8192
