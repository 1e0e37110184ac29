#include "quantum/circuit/rewrite.h"
#include "quantum/circuit/toffoli-ladder.h"

#define SHARED_LADDERS 8

typedef struct {
    QissRules rules;
    QissBlock *(*done)[2]; /* by the id of the original: forwards, backwards */
    QissBlock *ladders[2][SHARED_LADDERS];
} Rewriter;

static gboolean rewrites(const Rewriter *rewriter, QissGate gate)
{
    return (rewriter->rules >> gate & 1) != 0;
}

static void expand(const Rewriter *rewriter, QissBlock *block, QissGate gate, QissAngle angle,
                   const gint64 *qubits)
{
    const QissGateInfo *info = &qiss_gates[gate];
    for (const QissRuleStep *step = info->rule; step < info->rule + info->rule_length; step++) {
        const gint64 operands[3] = {qubits[step->operands[0]], qubits[step->operands[1]]};
        if (rewrites(rewriter, step->gate))
            expand(rewriter, block, step->gate, qiss_rule_angle(step, angle), operands);
        else
            qiss_block_gate(block, step->gate, qiss_rule_angle(step, angle), operands);
    }
}

static void call_ladder(Rewriter *rewriter, QissBlock *block, const QissOp *op)
{
    gint64 controls = op->qubits[2];
    QissBlock *unshared = NULL;
    QissBlock **ladder = controls < SHARED_LADDERS
                             ? &rewriter->ladders[op->gate == QISS_GATE_MCZ][controls]
                             : &unshared;
    if (!*ladder)
        *ladder = qiss_toffoli_ladder_new(block->dag, op->gate, controls);
    QISS_CALL(block, *ladder, {op->qubits[0], controls, 0}, {op->qubits[1], 1, 0});
}

static QissBlock *rewrite_block(Rewriter *rewriter, QissBlock *block, gboolean backwards);

/* Rewrites the callees, and returns about how many operations the new block needs: 0 if none. */
static guint rewrite_callees(Rewriter *rewriter, const QissBlock *block)
{
    gboolean changes = FALSE;
    guint length = block->n_ops;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call) {
            changes |= rewrite_block(rewriter, op->call->callee, FALSE) != op->call->callee;
        } else if (rewrites(rewriter, op->gate)) {
            changes = TRUE;
            length += MAX(qiss_gates[op->gate].rule_length - 1, 0);
        }
    }
    return changes ? length : 0;
}

/* Other tools lower the inverse of a CPhase as they lower any CPhase, not as that run backwards,
 * and the order shows in the depth. So for that rule, a block is inverted before it is lowered.
 * Not so for folding, which must treat a block and its inverse alike. */
static void rewrite_call(Rewriter *rewriter, QissBlock *copy, const QissOp *op)
{
    QissBlock *callee = rewriter->done[op->call->callee->id][FALSE];
    gboolean inverts_first = op->call->inverted && callee != op->call->callee &&
                             rewrites(rewriter, QISS_GATE_CPHASE) &&
                             !(rewriter->rules & QISS_RULES_OPTIMIZE);
    if (inverts_first)
        callee = rewrite_block(rewriter, op->call->callee, TRUE);
    qiss_block_copy_op(copy, op, callee);
    if (!inverts_first)
        return;
    QissCall *call = copy->ops[copy->n_ops - 1].call;
    call->inverted = FALSE;
    for (QissSlice *slice = call->slices; slice < call->slices + call->n_slices; slice++)
        *slice = (QissSlice){slice->start + (op->repeat.value - 1) * slice->stride, slice->length,
                             -slice->stride};
}

static QissBlock *blank_like(const QissBlock *block, guint length)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->operator_name = block->operator_name;
    copy->width = block->width;
    qiss_block_reserve(copy, length);
    return copy;
}

static QissBlock *rewrite_block(Rewriter *rewriter, QissBlock *block, gboolean backwards)
{
    QissBlock **done = &rewriter->done[block->id][backwards];
    if (*done)
        return *done;
    guint length = rewrite_callees(rewriter, block);
    if (length == 0)
        return *done = block;
    if (backwards) {
        const QissBlock *forwards = block;
        block = blank_like(forwards, forwards->n_ops);
        qiss_block_add_inverse(block, forwards, 0, forwards->n_ops);
    }

    QissBlock *copy = blank_like(block, length);
    for (const QissOp *op = block->ops; op < block->ops + block->n_ops; op++) {
        copy->first_free = op->first_free;
        if (op->call)
            rewrite_call(rewriter, copy, op);
        else if (!rewrites(rewriter, op->gate))
            qiss_block_copy_op(copy, op, NULL);
        else if (qiss_gates[op->gate].controls == QISS_ANY_CONTROLS)
            call_ladder(rewriter, copy, op);
        else
            expand(rewriter, copy, op->gate, op->angle, op->qubits);
    }
    return *done = copy;
}

void qiss_rewrite(QissBlock **roots, int n_roots, QissRules rules)
{
    g_autofree gpointer done = g_new0(QissBlock *, 2 * (gsize)qiss_dag_n_blocks(roots[0]->dag));
    Rewriter rewriter = {.rules = rules, .done = done};
    for (int i = 0; i < n_roots; i++)
        roots[i] = rewrite_block(&rewriter, roots[i], FALSE);
}
