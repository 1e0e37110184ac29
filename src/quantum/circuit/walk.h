/* Visits the gates of a block one by one, in the order in which they run, without storing them.
 *
 * The walk goes depth first through the calls, unrolls their repeats, and runs inverted calls
 * backwards. For each block that it is in, it has a qubit map: an array that gives, for each of the
 * block's own qubit numbers, the number of that qubit in the outermost block. Parameters called
 * @qubits are such maps.
 *
 * The time follows the length of the flat circuit, but the memory only its width and the depth of
 * its calls. The DAG must have no binding error. */
#pragma once

#include "quantum/circuit/dag.h"

/* One gate of the flat circuit, on the qubits of the outermost block. */
typedef struct {
    QissGate gate;
    QissAngle angle;
    const gint64 *controls; /* They are valid only during the visit. */
    gint64 n_controls;
    gint64 target;
} QissFlatGate;

typedef void (*QissGateVisitor)(const QissFlatGate *gate, gpointer data);

/* Fails if a walk over @width qubits would not fit in memory, together with @more_bytes that the
 * visitor needs. */
gboolean qiss_walk_check_size(gint64 width, double more_bytes, GError **error);

/* Calls @visit for each gate that @block runs. */
void qiss_walk(const QissBlock *block, QissGateVisitor visit, gpointer data);

/* Calls @visit for each gate of the rewrite rule of @gate. Those are not expanded further. */
void qiss_walk_rule(const QissFlatGate *gate, QissGateVisitor visit, gpointer data);

/* Consecutive gates and layers of one block, with no call between them. */
typedef struct {
    const QissOp *first; /* The operation that runs first. */
    gint64 count;
    /* The run goes from @first down to lower addresses, and each gate stands for its inverse. */
    gboolean inverted;
    const gint64 *qubits; /* The block's qubit map. */
} QissGateRun;

typedef void (*QissGateRunVisitor)(const QissGateRun *run, gpointer data);

/* The same walk as qiss_walk, in runs. It is for a visitor that does so little with each gate that
 * a function call for each would be most of the work. */
void qiss_walk_runs(const QissBlock *block, QissGateRunVisitor visit, gpointer data);

/* The last three functions are the steps of a walk, for readers that do their own recursion. */

/* Returns a new array of the numbers 0 to @count - 1: the qubit map of an outermost block. */
gint64 *qiss_qubits_in_order(gint64 count);

/* Works out the callee's qubit map for repeat number @repeat of the call @op, from the caller's map
 * @qubits. @callee_qubits has room for the callee's whole width. */
void qiss_bind_call(const QissOp *op, gint64 repeat, const gint64 *qubits, gint64 *callee_qubits);

/* Returns repeat number @repeat of the gate or layer @op, or its inverse if @inverted. @controls is
 * room for two qubits. The result points into that, or into @qubits. */
static inline QissFlatGate qiss_bind_gate(const QissOp *op, gint64 repeat, gboolean inverted,
                                          const gint64 *qubits, gint64 *controls)
{
    const QissGateInfo *info = &qiss_gates[op->gate];
    QissFlatGate flat = {.gate = inverted ? info->inverse : op->gate,
                         .angle = inverted ? -op->angle : op->angle,
                         .controls = controls,
                         .n_controls = info->controls};
    if (info->controls == QISS_ANY_CONTROLS) {
        /* The controls are adjacent in the block, so a part of its map lists them. */
        flat.controls = qubits + op->qubits[0];
        flat.n_controls = op->qubits[2];
        flat.target = qubits[op->qubits[1]];
        return flat;
    }
    for (int i = 0; i < info->controls; i++)
        controls[i] = qubits[op->qubits[i] + repeat];
    flat.target = qubits[op->qubits[info->controls] + repeat];
    return flat;
}
