/* Phase folding on a straight list of gates and calls (Amy, Maslov and Mosca, arXiv:1303.2042).
 *
 * In a circuit of CNOT and X gates, each qubit always holds a parity: the XOR of some of the input
 * bits, perhaps negated. A phase gate multiplies each basis state by a factor that depends only on
 * that parity. So all phase gates on one parity can be merged into one, wherever they stand and on
 * whichever qubit. Any other gate that changes a qubit, such as H or a Toffoli, gives it a new
 * variable, which later parities are made of as if it were an input bit.
 *
 * A second pass cancels pairs of gates that undo each other and have nothing between them.
 *
 * Both passes take time in proportion to the length of the list plus its number of qubits. This
 * module sees one list at a time, and optimize.h applies it to a whole DAG. */
#pragma once

#include "quantum/circuit/dag.h"

/* A gate, or a call that runs once. The folding does not look inside a call. */
typedef struct {
    QissOp op;
    QissBlock *callee; /* The block to call in place of that of @op, or NULL for a gate. */
    gint64 *qubits;    /* The qubit of each argument of a call. The list's owner frees them. */
    /* For each argument of a call, whether it comes back with the value that it had. */
    const guint8 *preserves;
    gboolean is_removed; /* The folding has merged or cancelled the item. */
} QissFoldItem;

/* The phases that the folding has moved out of a list, to its two ends. There a caller can merge
 * them with its own. The original list equals the phases @on_entry, the items that remain, the
 * phases @on_exit, and @global_phase. */
typedef struct {
    gint64 arguments;    /* The length of the three arrays. They are about the first qubits. */
    QissAngle *on_entry; /* The phase on each argument before the items. */
    QissAngle *on_exit;  /* The phase on each argument after them. */
    guint8 *preserves;   /* Whether each argument is known to end with the value that it had. */
    QissAngle global_phase;
} QissBoundary;

/* Returns a boundary with no phases. */
QissBoundary qiss_boundary_new(gint64 arguments);
void qiss_boundary_clear(QissBoundary *boundary);

/* Folds @count @items on @width qubits in place: it changes angles, and marks items as removed. It
 * adds to the phases of @boundary, and sets which arguments are preserved. */
void qiss_fold_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary);
