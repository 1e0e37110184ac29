/* Optimises a straight list of gates and calls: merges the phases on each parity (Amy, Maslov and
 * Mosca, arXiv:1303.2042), and cancels neighbours that undo each other. */
#pragma once

#include "quantum/circuit/dag.h"

/* A gate, or a call that runs once. */
typedef struct {
    QissOp op;
    QissBlock *callee;
    gint64 *qubits;          /* of a call's arguments; the item owns them */
    const guint8 *preserves; /* for each of those, whether it comes back with its value */
    gboolean is_removed;
} QissFoldItem;

/* What a list does besides its items: phases on single arguments, which a caller can merge further.
 */
typedef struct {
    gint64 arguments;
    QissAngle *on_entry, *on_exit;
    guint8 *preserves;
    QissAngle global_phase;
} QissBoundary;

QissBoundary qiss_boundary_new(gint64 arguments);
void qiss_boundary_clear(QissBoundary *boundary);

/* Folds @items on @width qubits in place, and adds to @boundary. */
void qiss_fold_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary);
