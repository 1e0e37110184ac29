#include "circuit/walk.h"

#include <string.h>

#define SMALL_BLOCK 64

typedef struct {
    QissVisitor visit;
    gpointer data;
} Walker;

gint64 *qiss_qubits_in_order(gint64 count)
{
    gint64 *qubits = g_new(gint64, count + 1);
    for (gint64 i = 0; i < count; i++)
        qubits[i] = i;
    return qubits;
}

void qiss_bind_call(const QissOp *op, gint64 turn, const gint64 *qubits, gint64 *callee_qubits)
{
    const QissCall *call = op->call;
    for (int i = 0; i < call->n_slices; i++) {
        const QissSlice *slice = &call->slices[i];
        memcpy(callee_qubits, qubits + slice->start + turn * slice->stride,
               slice->length * sizeof *qubits);
        callee_qubits += slice->length;
    }
    memcpy(callee_qubits, qubits + op->spare,
           (call->callee->width - call->callee->arguments) * sizeof *qubits);
}

static void walk_block(const Walker *walker, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted);

static void walk_call(const Walker *walker, const QissOp *op, const gint64 *qubits,
                      gboolean inverted)
{
    const QissCall *call = op->call;
    const QissBlock *callee = call->callee;
    /* A callee on one run of qubits can share the caller's numbering. */
    gboolean shares = call->n_slices == 1 && callee->width == callee->arguments;
    gint64 small[SMALL_BLOCK];
    g_autofree gint64 *large =
        !shares && callee->width > SMALL_BLOCK ? g_new(gint64, callee->width) : NULL;
    gint64 *own = large ? large : small;

    gboolean backwards = inverted != call->inverted;
    for (gint64 i = 0; i < op->repeat.value; i++) {
        gint64 turn = backwards ? op->repeat.value - 1 - i : i;
        if (!shares)
            qiss_bind_call(op, turn, qubits, own);
        walk_block(walker, callee,
                   shares ? qubits + call->slices[0].start + turn * call->slices[0].stride : own,
                   backwards);
    }
}

static void walk_block(const Walker *walker, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted)
{
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - i : i];
        if (op->call) {
            walk_call(walker, op, qubits, inverted);
            continue;
        }
        /* The gates of a layer commute, so their order need not be reversed. */
        for (gint64 turn = 0; turn < op->repeat.value; turn++) {
            gint64 controls[2];
            QissFlatGate gate = qiss_bind_gate(op, turn, inverted, qubits, controls);
            walker->visit(&gate, walker->data);
        }
    }
}

void qiss_walk(const QissBlock *block, QissVisitor visit, gpointer data)
{
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    walk_block(&(Walker){visit, data}, block, qubits, FALSE);
}

void qiss_walk_rule(const QissFlatGate *gate, QissVisitor visit, gpointer data)
{
    const QissGateInfo *info = &qiss_gates[gate->gate];
    gint64 qubits[3] = {0};
    for (int i = 0; i < info->controls; i++)
        qubits[i] = gate->controls[i];
    qubits[info->controls] = gate->target;
    for (const QissRuleStep *step = info->rule; step < info->rule + info->rule_length; step++) {
        int controls = qiss_gates[step->gate].controls;
        visit(&(QissFlatGate){step->gate, qiss_rule_angle(step, gate->angle),
                              &qubits[step->operands[0]], controls,
                              qubits[step->operands[controls]]},
              data);
    }
}
