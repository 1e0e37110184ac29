/* Streams the flat gates of a block, and never stores them. */
#pragma once

#include "quantum/circuit/dag.h"

typedef struct {
    QissGate gate;
    QissAngle angle;
    const gint64 *controls;
    gint64 n_controls;
    gint64 target;
} QissFlatGate;

typedef void (*QissGateVisitor)(const QissFlatGate *gate, gpointer data);

/* Refuses a walk over @width qubits that would not fit, with @more_bytes of the reader's own. */
gboolean qiss_walk_check_size(gint64 width, double more_bytes, GError **error);

void qiss_walk(const QissBlock *block, QissGateVisitor visit, gpointer data);

/* Visits the gates that the rule of @gate puts in its place. */
void qiss_walk_rule(const QissFlatGate *gate, QissGateVisitor visit, gpointer data);

/* Fills @callee_qubits, the callee's whole width, for repeat number @repeat of the call @op. */
void qiss_bind_call(const QissOp *op, gint64 repeat, const gint64 *qubits, gint64 *callee_qubits);

/* Repeat number @repeat of the gate @op, on a block's @qubits. @controls is room for two. */
static inline QissFlatGate qiss_bind_gate(const QissOp *op, gint64 repeat, gboolean inverted,
                                          const gint64 *qubits, gint64 *controls)
{
    const QissGateInfo *info = &qiss_gates[op->gate];
    QissFlatGate flat = {inverted ? info->inverse : op->gate, inverted ? -op->angle : op->angle,
                         controls, info->controls, 0};
    if (info->controls == QISS_ANY_CONTROLS) {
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

/* @count gates of one block with no call between them, from @first on or, if @inverted, back. */
typedef struct {
    const QissOp *first;
    gint64 count;
    gboolean inverted;
    const gint64 *qubits;
} QissGateRun;

typedef void (*QissGateRunVisitor)(const QissGateRun *run, gpointer data);

/* The same walk in runs, for a reader to whom a call for each gate would be most of the work. */
void qiss_walk_runs(const QissBlock *block, QissGateRunVisitor visit, gpointer data);

/* The numbers 0 to @count - 1: the qubits of an outermost block. */
gint64 *qiss_qubits_in_order(gint64 count);
