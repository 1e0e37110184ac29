/* Applies phase folding (phase-folding.h) to a whole DAG, without flattening it.
 *
 * Each block is optimised once, callees first, so the work follows the size of the DAG and not that
 * of the circuit. The result is a core and a boundary. The boundary holds the phases that could be
 * moved to the start or the end of the block, on single arguments. A block is treated in one of two
 * ways:
 *
 *   - It is folded if it is not very wide, and has at no depth a repeated call, a long layer, or a
 *     size that grows with the days. Its list of gates takes in the boundary phases of its callees,
 *     so that phases merge across calls. Small callees that have no label are inlined. Labelled
 *     calls remain, so that the component table keeps its rows.
 *   - Otherwise it is copied, with optimised callees. If every repeat of a call has the same qubit
 *     as an argument and preserves it, the boundary phases on that qubit are hoisted out of the
 *     loop, and applied once for all repeats.
 *
 * A phase on a parity of several qubits never leaves a block that is not inlined, so a pass over
 * the flat circuit could remove a few more. */
#pragma once

#include "quantum/circuit/dag.h"

/* Replaces each of @roots by an optimised block in the same DAG. Controlled phase gates other than
 * MCZ must have been lowered.
 *
 * The roots and their direct callees keep their operations, so that grover-parts.h still finds
 * Grover's structure. The blocks that those call keep their global phase, unless a call with
 * is_uncompute set undoes them, so that it cancels. */
void qiss_optimize(QissBlock **roots, int n_roots);

/* Returns a block that equals @block up to a global phase. It keeps no structure, and folds blocks
 * of any width. It serves for users' circuits. */
QissBlock *qiss_optimize_whole(QissBlock *block);

/* A callee is inlined only if its core has at most so many operations. This is a tuning choice that
 * bounds the growth of the DAG. It changes the optimised counts, but not what a
 * circuit computes. */
#define QISS_MAX_INLINED_OPS 8192
