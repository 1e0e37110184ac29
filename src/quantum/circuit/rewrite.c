#include "quantum/circuit/rewrite.h"
#include "quantum/circuit/toffoli-ladder.h"

/* A ladder with fewer controls than this is built once and shared. A larger one is built for each
 * gate. This changes the number of blocks, but not the circuit's gates. */
#define SHARED_LADDERS 8

/* What an original block has become. Each is NULL until it is first needed. */
typedef struct {
    QissBlock *forwards;
    QissBlock *backwards; /* The block inverted first, and then rewritten. */
} Rewritten;

typedef struct {
    QissRules rules;
    Rewritten *results;                     /* They are indexed by the id of the original block. */
    QissBlock *mcx_ladders[SHARED_LADDERS]; /* These two are indexed by the number of controls. */
    QissBlock *mcz_ladders[SHARED_LADDERS];
} Rewriter;

static QissBlock *rewrite_block(Rewriter *rewriter, QissBlock *block, gboolean backwards);

static gboolean rewrites(const Rewriter *rewriter, QissGate gate)
{
    return (rewriter->rules >> gate & 1) != 0;
}

/* Appends the gates of the rule of @gate, each expanded in turn if it is to be replaced. */
static void expand(const Rewriter *rewriter, QissBlock *block, QissGate gate, QissAngle angle,
                   const gint64 *qubits)
{
    const QissGateInfo *info = &qiss_gates[gate];
    for (const QissRuleStep *step = info->rule; step < info->rule + info->rule_length; step++) {
        const gint64 operands[3] = {qubits[step->operands[0]], qubits[step->operands[1]]};
        QissAngle step_angle = qiss_rule_angle(step, angle);
        if (rewrites(rewriter, step->gate))
            expand(rewriter, block, step->gate, step_angle, operands);
        else
            qiss_block_gate(block, step->gate, step_angle, operands);
    }
}

static QissBlock *ladder_for(Rewriter *rewriter, QissDag *dag, QissGate gate, gint64 controls)
{
    if (controls >= SHARED_LADDERS)
        return qiss_toffoli_ladder_new(dag, gate, controls);
    QissBlock **ladders = gate == QISS_GATE_MCZ ? rewriter->mcz_ladders : rewriter->mcx_ladders;
    if (!ladders[controls])
        ladders[controls] = qiss_toffoli_ladder_new(dag, gate, controls);
    return ladders[controls];
}

/* Appends a call of a Toffoli ladder in place of the MCX or MCZ @op. */
static void call_ladder(Rewriter *rewriter, QissBlock *block, const QissOp *op)
{
    gint64 first_control = op->qubits[0];
    gint64 target = op->qubits[1];
    gint64 controls = op->qubits[2];
    QissBlock *ladder = ladder_for(rewriter, block->dag, op->gate, controls);
    QISS_CALL(block, ladder, {first_control, controls, 0}, {target, 1, 0});
}

/* Rewrites the callees of @block forwards. Returns 0 if nothing in @block changes, or else about
 * how many operations its rewritten form has. */
static guint rewrite_callees(Rewriter *rewriter, const QissBlock *block)
{
    gboolean changes = FALSE;
    guint length = block->n_ops;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call) {
            if (rewrite_block(rewriter, op->call->callee, FALSE) != op->call->callee)
                changes = TRUE;
        } else if (rewrites(rewriter, op->gate)) {
            changes = TRUE;
            length += MAX(qiss_gates[op->gate].rule_length - 1, 0);
        }
    }
    return changes ? length : 0;
}

/* Whether an inverted call gets a callee that was inverted before it was rewritten.
 *
 * Other tools lower the inverse of a CPhase as they lower any CPhase, and not as that rule run
 * backwards. The two are equal, but their order of gates gives different depths. So to agree with
 * those tools, we invert first wherever CPhase is lowered. Phase folding is the exception, since it
 * must treat a block and its inverse alike. */
static gboolean inverts_before_rewriting(const Rewriter *rewriter)
{
    return rewrites(rewriter, QISS_GATE_CPHASE) && !(rewriter->rules & QISS_RULES_OPTIMIZE);
}

/* Makes the slices of @call, which has so many @repeats, run from the last repeat to the first. */
static void reverse_repeats(QissCall *call, gint64 repeats)
{
    for (int i = 0; i < call->n_slices; i++) {
        QissSlice *slice = &call->slices[i];
        slice->start += (repeats - 1) * slice->stride;
        slice->stride = -slice->stride;
    }
}

/* Appends to @copy the call @op with its rewritten callee. */
static void rewrite_call(Rewriter *rewriter, QissBlock *copy, const QissOp *op)
{
    QissBlock *original = op->call->callee;
    QissBlock *forwards = rewriter->results[original->id].forwards;
    g_assert(forwards);
    if (!op->call->inverted || forwards == original || !inverts_before_rewriting(rewriter)) {
        qiss_block_copy_op(copy, op, forwards);
        return;
    }
    /* The new callee is the inverse already, so the call itself becomes a plain one. */
    qiss_block_copy_op(copy, op, rewrite_block(rewriter, original, TRUE));
    QissCall *call = copy->ops[copy->n_ops - 1].call;
    call->inverted = FALSE;
    reverse_repeats(call, op->repeat.value);
}

/* Returns an empty block with the names and the qubits of @block, and room for
 * @length operations. */
static QissBlock *blank_like(const QissBlock *block, guint length)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->operator_name = block->operator_name;
    copy->width = block->width;
    qiss_block_reserve(copy, length);
    return copy;
}

static QissBlock *inverse_of(const QissBlock *block)
{
    QissBlock *inverse = blank_like(block, block->n_ops);
    qiss_block_add_inverse(inverse, block, 0, block->n_ops);
    return inverse;
}

/* Returns a rewritten copy of @block, whose callees have been rewritten forwards. */
static QissBlock *rewrite_ops(Rewriter *rewriter, const QissBlock *block, guint length)
{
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
    return copy;
}

/* Returns the rewritten form of @block or, if @backwards, that of its inverse. The latter is only
 * asked of a block that changes. */
static QissBlock *rewrite_block(Rewriter *rewriter, QissBlock *block, gboolean backwards)
{
    Rewritten *both = &rewriter->results[block->id];
    QissBlock **result = backwards ? &both->backwards : &both->forwards;
    if (*result)
        return *result;
    guint length = rewrite_callees(rewriter, block);
    g_assert(length > 0 || !backwards);
    if (length == 0)
        *result = block;
    else
        *result = rewrite_ops(rewriter, backwards ? inverse_of(block) : block, length);
    return *result;
}

void qiss_rewrite(QissBlock **roots, int n_roots, QissRules rules)
{
    g_autofree Rewritten *results = g_new0(Rewritten, qiss_dag_n_blocks(roots[0]->dag));
    Rewriter rewriter = {.rules = rules, .results = results};
    for (int i = 0; i < n_roots; i++)
        roots[i] = rewrite_block(&rewriter, roots[i], FALSE);
}
