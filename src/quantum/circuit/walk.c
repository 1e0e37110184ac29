#include "quantum/circuit/walk.h"
#include "base/memory.h"

#include <string.h>

#define STACK_QUBITS 64

/* The walker numbers the qubits anew at each level, and a few levels span them all. */
#define SPANNING_LEVELS 5

typedef struct {
    QissGateRunVisitor visit;
    gpointer data;
} Walker;

typedef struct {
    QissGateVisitor visit;
    gpointer data;
} GateWalker;

gboolean qiss_walk_check_size(gint64 width, double more_bytes, GError **error)
{
    return qiss_memory_check((double)width * SPANNING_LEVELS * sizeof(gint64) + more_bytes,
                             "following the circuit's gates", error);
}

gint64 *qiss_qubits_in_order(gint64 count)
{
    gint64 *qubits = g_new(gint64, count + 1);
    for (gint64 i = 0; i < count; i++)
        qubits[i] = i;
    return qubits;
}

void qiss_bind_call(const QissOp *op, gint64 repeat, const gint64 *qubits, gint64 *callee_qubits)
{
    const QissCall *call = op->call;
    for (int i = 0; i < call->n_slices; i++) {
        const QissSlice *slice = &call->slices[i];
        memcpy(callee_qubits, qubits + slice->start + repeat * slice->stride,
               slice->length * sizeof *qubits);
        callee_qubits += slice->length;
    }
    memcpy(callee_qubits, qubits + op->first_free,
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
    gint64 small[STACK_QUBITS];
    g_autofree gint64 *large =
        !shares && callee->width > STACK_QUBITS ? g_new(gint64, callee->width) : NULL;
    gint64 *own = large ? large : small;

    gboolean backwards = inverted != call->inverted;
    for (gint64 i = 0; i < op->repeat.value; i++) {
        gint64 repeat = backwards ? op->repeat.value - 1 - i : i;
        if (!shares)
            qiss_bind_call(op, repeat, qubits, own);
        walk_block(walker, callee,
                   shares ? qubits + call->slices[0].start + repeat * call->slices[0].stride : own,
                   backwards);
    }
}

static void walk_block(const Walker *walker, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted)
{
    gint64 direction = inverted ? -1 : 1;
    for (gint64 left = block->n_ops; left > 0;) {
        const QissOp *op = &block->ops[inverted ? left - 1 : block->n_ops - left];
        gint64 gates = block->has_calls ? 0 : left;
        while (gates < left && !op[gates * direction].call)
            gates++;
        if (gates > 0)
            walker->visit(&(QissGateRun){op, gates, inverted, qubits}, walker->data);
        else
            walk_call(walker, op, qubits, inverted);
        left -= MAX(gates, 1);
    }
}

void qiss_walk_runs(const QissBlock *block, QissGateRunVisitor visit, gpointer data)
{
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    walk_block(&(Walker){visit, data}, block, qubits, FALSE);
}

static void visit_gates(const QissGateRun *run, gpointer data)
{
    const GateWalker *walker = data;
    for (gint64 i = 0; i < run->count; i++) {
        const QissOp *op = run->first + (run->inverted ? -i : i);
        /* The gates of a layer commute, so their order need not be reversed. */
        for (gint64 repeat = 0; repeat < op->repeat.value; repeat++) {
            gint64 controls[2];
            QissFlatGate gate = qiss_bind_gate(op, repeat, run->inverted, run->qubits, controls);
            walker->visit(&gate, walker->data);
        }
    }
}

void qiss_walk(const QissBlock *block, QissGateVisitor visit, gpointer data)
{
    qiss_walk_runs(block, visit_gates, &(GateWalker){visit, data});
}

void qiss_walk_rule(const QissFlatGate *gate, QissGateVisitor visit, gpointer data)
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
