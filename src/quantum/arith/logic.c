#include "quantum/arith/logic.h"

#define MAX_XOR_LENGTH 20

void qiss_logic_init(QissLogic *logic, QissDag *dag, const char *name, gint64 inputs)
{
    QissBlock *block = qiss_block_new(dag, name, inputs);
    *logic = (QissLogic){block, block, NULL, g_ptr_array_new_with_free_func(g_free)};
}

void qiss_logic_clear(QissLogic *logic)
{
    g_ptr_array_unref(logic->qubit_lists);
}

void qiss_logic_section(QissLogic *logic, const char *label)
{
    QissBlock *open = logic->section;
    if (open != logic->block && open->n_ops > 0) {
        open->arguments = open->width = logic->block->first_free;
        qiss_block_include(logic->block, open)->label = logic->label;
    }
    logic->label = label;
    logic->section = label ? qiss_block_new(open->dag, "logic", 0) : logic->block;
}

QissBlock *qiss_logic_finish(QissLogic *logic)
{
    qiss_logic_section(logic, NULL);
    logic->block->arguments = logic->block->width;
    return logic->block;
}

void qiss_logic_uncompute(QissLogic *logic, guint from, guint to, gint64 first_free)
{
    qiss_block_add_inverse(logic->block, logic->block, from, to);
    logic->block->first_free = first_free;
}

static gint64 *new_qubit_list(QissLogic *logic, int count)
{
    gint64 *qubits = g_new(gint64, count);
    g_ptr_array_add(logic->qubit_lists, qubits);
    return qubits;
}

QissBit qiss_bit_of(QissLogic *logic, gint64 qubit)
{
    gint64 *qubits = new_qubit_list(logic, 1);
    qubits[0] = qubit;
    return (QissBit){FALSE, 1, qubits};
}

QissBit qiss_bit_xor(QissLogic *logic, QissBit a, QissBit b)
{
    QissBit sum = a.count ? a : b;
    sum.negated = a.negated != b.negated;
    if (a.count == 0 || b.count == 0)
        return sum;
    gint64 *qubits = new_qubit_list(logic, a.count + b.count);
    sum.qubits = qubits;
    sum.count = 0;
    for (int i = 0, j = 0; i < a.count || j < b.count;) {
        if (j == b.count || (i < a.count && a.qubits[i] < b.qubits[j])) {
            qubits[sum.count++] = a.qubits[i++];
        } else if (i == a.count || b.qubits[j] < a.qubits[i]) {
            qubits[sum.count++] = b.qubits[j++];
        } else {
            i++;
            j++;
        }
    }
    return sum;
}

void qiss_bit_xor_into(QissLogic *logic, QissBit bit, gint64 target)
{
    for (int i = 0; i < bit.count; i++)
        if (bit.qubits[i] != target)
            QISS_GATE(logic->section, CNOT, bit.qubits[i], target);
    if (bit.negated)
        QISS_GATE(logic->section, X, target);
}

/* The newest qubit of @bit that @other lacks, or -1. */
static gint64 unshared_qubit(QissBit bit, QissBit other)
{
    int j = other.count - 1;
    for (int i = bit.count - 1; i >= 0; i--) {
        while (j >= 0 && other.qubits[j] > bit.qubits[i])
            j--;
        if (j < 0 || other.qubits[j] != bit.qubits[i])
            return bit.qubits[i];
    }
    return -1;
}

/* (a AND b) XOR c, in one fresh qubit unless it needs no AND. */
static QissBit and_xor(QissLogic *logic, QissBit a, QissBit b, QissBit c)
{
    if (a.count == 0)
        return a.negated ? qiss_bit_xor(logic, b, c) : c;
    if (b.count == 0)
        return and_xor(logic, b, a, c);
    gint64 holds_a = unshared_qubit(a, b);
    gint64 holds_b = unshared_qubit(b, a);
    /* If one bit is a part of the other, a AND b = a AND (a = b) sets them apart. */
    if (holds_a < 0 || holds_b < 0)
        return and_xor(logic, holds_a < 0 ? a : b, qiss_bit_not(qiss_bit_xor(logic, a, b)), c);

    gint64 result = qiss_block_add_scratch(logic->block, 1);
    qiss_bit_xor_into(logic, a, holds_a);
    qiss_bit_xor_into(logic, b, holds_b);
    QISS_GATE(logic->section, AND, holds_a, holds_b, result);
    qiss_bit_xor_into(logic, b, holds_b);
    qiss_bit_xor_into(logic, a, holds_a);
    qiss_bit_xor_into(logic, c, result);
    return qiss_bit_of(logic, result);
}

QissBit qiss_bit_and(QissLogic *logic, QissBit a, QissBit b)
{
    return and_xor(logic, a, b, QISS_ZERO);
}

QissBit qiss_bit_majority(QissLogic *logic, QissBit a, QissBit b, QissBit c)
{
    /* The third bit is added most often, so let it be the shortest. */
    if (a.count < c.count || b.count < c.count)
        return qiss_bit_majority(logic, b, c, a);
    return and_xor(logic, qiss_bit_xor(logic, a, c), qiss_bit_xor(logic, b, c), c);
}

void qiss_bits_hint(QissLogic *logic, const QissBit *bits, guint count, QissHintKind kind,
                    gint64 value)
{
    /* A section that stays empty is dropped. */
    QissBlock *block = logic->section->n_ops > 0 ? logic->section : logic->block;
    for (guint i = 0; qiss_dag_keeps_hints(block->dag) && i < count; i++) {
        for (int j = 0; j < bits[i].count; j++)
            qiss_block_hint(block, QISS_HINT_QUBIT, bits[i].qubits[j]);
        qiss_block_hint(block, QISS_HINT_BIT, bits[i].negated);
    }
    qiss_block_hint(block, kind, value);
}

gint64 qiss_bit_to_qubit(QissLogic *logic, QissBit bit, gint64 min_qubit)
{
    if (bit.count == 1 && !bit.negated && bit.qubits[0] >= min_qubit)
        return bit.qubits[0];
    gint64 copy = qiss_block_add_scratch(logic->block, 1);
    qiss_bit_xor_into(logic, bit, copy);
    return copy;
}

QissBit qiss_bit_shorten(QissLogic *logic, QissBit bit)
{
    return bit.count <= MAX_XOR_LENGTH ? bit : qiss_bit_of(logic, qiss_bit_to_qubit(logic, bit, 0));
}
