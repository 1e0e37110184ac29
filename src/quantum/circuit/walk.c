#include "quantum/circuit/walk.h"
#include "base/memory.h"

#include <string.h>

/* A qubit map of up to so many entries lies on the stack. This changes only the time. */
#define STACK_QUBITS 64

/* Each level of calls has its own qubit map. This estimates how many of those, at one time, are as
 * wide as the whole circuit. */
#define SPANNING_LEVELS 5

typedef struct {
    QissGateRunVisitor visit;
    gpointer data;
} Walker;

/* The visitor of qiss_walk, to which visit_gates hands the gates of each run. */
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
    /* The scratch follows the arguments, and lies on the caller's free qubits. */
    memcpy(callee_qubits, qubits + op->first_free,
           (call->callee->width - call->callee->arguments) * sizeof *qubits);
}

static void walk_block(const Walker *walker, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted);

/* Walks all repeats of the call @op. The caller has the map @qubits, and may itself
 * be @inverted. */
static void walk_call(const Walker *walker, const QissOp *op, const gint64 *qubits,
                      gboolean inverted)
{
    const QissCall *call = op->call;
    const QissBlock *callee = call->callee;
    /* If the callee has one slice and no scratch, its map is a part of the caller's. */
    gboolean shares_map = call->n_slices == 1 && callee->width == callee->arguments;
    gint64 on_stack[STACK_QUBITS];
    g_autofree gint64 *on_heap = NULL;
    gint64 *own_map = on_stack;
    if (!shares_map && callee->width > STACK_QUBITS) {
        on_heap = g_new(gint64, callee->width);
        own_map = on_heap;
    }

    gboolean backwards = inverted != call->inverted;
    for (gint64 i = 0; i < op->repeat.value; i++) {
        gint64 repeat = backwards ? op->repeat.value - 1 - i : i;
        const gint64 *map = own_map;
        if (shares_map)
            map = qubits + call->slices[0].start + repeat * call->slices[0].stride;
        else
            qiss_bind_call(op, repeat, qubits, own_map);
        walk_block(walker, callee, map, backwards);
    }
}

/* Returns the length of the run of gates that starts at @op and goes in @direction, where @left
 * operations of @block remain. */
static inline gint64 run_length(const QissBlock *block, const QissOp *op, gint64 direction,
                                gint64 left)
{
    if (!block->has_calls)
        return left;
    gint64 length = 1;
    while (length < left && !op[length * direction].call)
        length++;
    return length;
}

static void walk_block(const Walker *walker, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted)
{
    gint64 direction = inverted ? -1 : 1;
    gint64 left = block->n_ops;
    while (left > 0) {
        const QissOp *op = &block->ops[inverted ? left - 1 : block->n_ops - left];
        if (op->call) {
            walk_call(walker, op, qubits, inverted);
            left--;
        } else {
            gint64 count = run_length(block, op, direction, left);
            QissGateRun run = {.first = op, .count = count, .inverted = inverted, .qubits = qubits};
            walker->visit(&run, walker->data);
            left -= count;
        }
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
        /* A step has at most one control, which is then its first operand. */
        int controls = qiss_gates[step->gate].controls;
        QissFlatGate part = {.gate = step->gate,
                             .angle = qiss_rule_angle(step, gate->angle),
                             .controls = &qubits[step->operands[0]],
                             .n_controls = controls,
                             .target = qubits[step->operands[controls]]};
        visit(&part, data);
    }
}
