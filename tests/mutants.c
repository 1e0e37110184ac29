#include "mutants.h"

static gint64 random_below(GRand *random, gint64 bound)
{
    return g_rand_int_range(random, 0, (gint32)MAX(1, bound));
}

/* Plus or minus one, or now and then two. */
static gint64 small_change(GRand *random)
{
    return (g_rand_boolean(random) ? 1L : -1L) * (1 + (random_below(random, 4) == 0));
}

/* Moves one qubit of a gate to another place. Like each change below, it returns FALSE if the
 * random choice does not apply, and the caller then tries again. */
static gboolean move_qubit(const QissBlock *block, QissOp *op, GRand *random)
{
    int count = qiss_gates[op->gate].controls + 1;
    gint64 qubit = random_below(random, block->width - op->repeat.value + 1);
    for (int i = 0; i < count; i++)
        if (op->qubits[i] == qubit)
            return FALSE;
    op->qubits[random_below(random, count)] = qubit;
    return TRUE;
}

/* Replaces a gate by another with as many controls. */
static gboolean change_kind(QissOp *op, GRand *random)
{
    static const QissGate by_controls[3][4] = {
        {QISS_GATE_X, QISS_GATE_H, QISS_GATE_PHASE, QISS_GATE_X},
        {QISS_GATE_CNOT, QISS_GATE_CPHASE, QISS_GATE_CNOT, QISS_GATE_CPHASE},
        {QISS_GATE_CCNOT, QISS_GATE_AND, QISS_GATE_UNAND, QISS_GATE_CCPHASE}};
    QissGate gate = by_controls[qiss_gates[op->gate].controls][random_below(random, 4)];
    if (gate == op->gate)
        return FALSE;
    op->gate = gate;
    op->angle = qiss_gates[gate].action == QISS_ACTION_PHASE ? QISS_HALF_TURN : 0;
    return TRUE;
}

/* Drops a gate, moves one of its qubits, changes its kind or its angle, or swaps it with the
 * operation before it. */
static gboolean change_gate(QissBlock *block, QissOp *op, GRand *random)
{
    QissOp before = *op;
    if (op->call || op->repeat.value == 0)
        return FALSE;
    switch (random_below(random, 5)) {
    case 0:
        op->repeat.value--;
        return TRUE;
    case 1:
        return move_qubit(block, op, random);
    case 2:
        return change_kind(op, random);
    case 3:
        if (qiss_gates[op->gate].action == QISS_ACTION_PHASE)
            op->angle += QISS_HALF_TURN >> random_below(random, 5);
        return op->angle != before.angle;
    default:
        if (op == block->ops)
            return FALSE;
        *op = op[-1];
        op[-1] = before;
        return TRUE;
    }
}

/* Returns a copy of @block in which one gate, at any depth, is changed, or NULL if the try
 * fails. */
static QissBlock *changed_copy(const QissBlock *block, GRand *random)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->width = block->width;
    copy->hints = block->hints;
    for (const QissOp *op = block->ops; op < block->ops + block->n_ops; op++)
        qiss_block_copy_op(copy, op, op->call ? op->call->callee : NULL);
    if (copy->n_ops == 0)
        return NULL;
    QissOp *op = &copy->ops[random_below(random, copy->n_ops)];
    if (!op->call)
        return change_gate(copy, op, random) ? copy : NULL;
    op->call->callee = changed_copy(op->call->callee, random);
    return op->call->callee ? copy : NULL;
}

/* Splits a repeated call into three: the repeats before a random one, that one with a changed gate,
 * and those after it. */
static gboolean change_one_repeat(const QissBlock *block, QissOp *op, GRand *random)
{
    if (!op->call || op->repeat.value <= 1)
        return FALSE;
    QissBlock *changed = changed_copy(op->call->callee, random);
    if (!changed)
        return FALSE;
    gint64 turn = random_below(random, op->repeat.value);
    const gint64 ends[] = {0, turn, turn + 1, op->repeat.value};
    QissBlock *split = qiss_block_new(block->dag, "split", block->width);
    for (int part = 0; part < 3; part++) {
        qiss_block_copy_op(split, op, part == 1 ? changed : op->call->callee);
        QissOp *own = &split->ops[part];
        own->repeat.value = ends[part + 1] - ends[part];
        own->call->inverted = FALSE;
        for (int i = 0; i < own->call->n_slices; i++)
            own->call->slices[i].start += ends[part] * own->call->slices[i].stride;
    }
    QissBlock *holder = qiss_block_new(block->dag, "holder", block->width);
    qiss_block_include(holder, split)->inverted = op->call->inverted;
    *op = holder->ops[0];
    return TRUE;
}

/* Changes a call's number of repeats, or the start or the stride of one of its slices. */
static gboolean change_call(const QissBlock *block, QissOp *op, GRand *random)
{
    if (!op->call || op->call->n_slices == 0)
        return FALSE;
    gsize bytes = op->call->n_slices * sizeof(QissSlice);
    g_autofree QissSlice *slices = g_memdup2(op->call->slices, bytes);
    QissSize repeat = op->repeat;
    QissSlice *slice = &slices[random_below(random, op->call->n_slices)];
    gint64 *numbers[] = {&repeat.value, &slice->start, &slice->stride};
    *numbers[random_below(random, repeat.value > 1 ? 3 : 2)] += small_change(random);
    /* The changed call is made once in a DAG of its own, to see whether its qubits still fit. */
    g_autoptr(QissDag) trial = qiss_dag_new();
    QissBlock *caller = qiss_block_new(trial, "trial", block->width);
    caller->first_free = op->first_free;
    qiss_block_call(caller, op->call->callee, repeat, slices, op->call->n_slices);
    if (repeat.value < 0 || qiss_dag_binding_error(trial))
        return FALSE;
    memcpy(op->call->slices, slices, bytes);
    op->repeat = repeat;
    return TRUE;
}

/* Changes the qubit, the value or the kind of one of the block's hints. */
static gboolean change_hint(const QissBlock *block, GRand *random)
{
    if (!block->hints)
        return FALSE;
    QissHint *hint =
        &g_array_index(block->hints, QissHint, random_below(random, block->hints->len));
    if (hint->kind == QISS_HINT_QUBIT)
        hint->value = (hint->value + 1 + random_below(random, block->width - 1)) % block->width;
    else if (g_rand_boolean(random))
        hint->value += small_change(random);
    else
        hint->kind = (QissHintKind)(QISS_HINT_BIT + random_below(random, QISS_HINT_READOUT));
    return TRUE;
}

static gboolean try_mutation(QissBlock *block, QissOp *op, Mutation mutation, GRand *random)
{
    switch (mutation) {
    case MUTATE_GATE:
        return change_gate(block, op, random);
    case MUTATE_GATE_ONCE:
        return change_one_repeat(block, op, random);
    case MUTATE_CALL:
        return change_call(block, op, random);
    default:
        return change_hint(block, random);
    }
}

void mutate(QissProgram *program, Mutation mutation, GRand *random)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&program->roots[QISS_ROOT_ROTATION], 1);
    gboolean done = FALSE;
    while (!done) {
        QissBlock *block = blocks->pdata[random_below(random, blocks->len)];
        if (block->n_ops == 0)
            continue;
        QissOp *op = &block->ops[random_below(random, block->n_ops)];
        done = try_mutation(block, op, mutation, random);
    }
    if (mutation == MUTATE_HINT && g_rand_boolean(random))
        mutate(program, MUTATE_GATE, random);
}
