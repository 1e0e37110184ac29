#include "quantum/arith/logic.h"

/* qiss_bit_shorten copies an XOR of more qubits than this. It is a tuning choice that trades CNOTs
 * for qubits, so it changes those counts, but not what a circuit computes. */
#define MAX_XOR_LENGTH 20

void qiss_logic_init(QissLogic *logic, QissDag *dag, const char *name, gint64 inputs)
{
    QissBlock *block = qiss_block_new(dag, name, inputs);
    *logic = (QissLogic){
        .block = block, .section = block, .qubit_lists = g_ptr_array_new_with_free_func(g_free)};
}

void qiss_logic_clear(QissLogic *logic)
{
    g_ptr_array_unref(logic->qubit_lists);
}

void qiss_logic_section(QissLogic *logic, const char *label)
{
    QissBlock *open = logic->section;
    if (open != logic->block && open->n_ops > 0) {
        /* The section takes all qubits in use as arguments, and so keeps their numbers. */
        open->arguments = logic->block->first_free;
        open->width = open->arguments;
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
    return (QissBit){.count = 1, .qubits = qubits};
}

QissBit qiss_bit_xor(QissLogic *logic, QissBit a, QissBit b)
{
    gboolean negated = a.negated != b.negated;
    if (a.count == 0)
        return (QissBit){.negated = negated, .count = b.count, .qubits = b.qubits};
    if (b.count == 0)
        return (QissBit){.negated = negated, .count = a.count, .qubits = a.qubits};

    /* The two ascending lists are merged. A qubit that is in both cancels. */
    gint64 *qubits = new_qubit_list(logic, a.count + b.count);
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < a.count && j < b.count) {
        if (a.qubits[i] < b.qubits[j]) {
            qubits[count++] = a.qubits[i++];
        } else if (b.qubits[j] < a.qubits[i]) {
            qubits[count++] = b.qubits[j++];
        } else {
            i++;
            j++;
        }
    }
    while (i < a.count)
        qubits[count++] = a.qubits[i++];
    while (j < b.count)
        qubits[count++] = b.qubits[j++];
    return (QissBit){.negated = negated, .count = count, .qubits = qubits};
}

void qiss_bit_xor_into(QissLogic *logic, QissBit bit, gint64 target)
{
    for (int i = 0; i < bit.count; i++)
        if (bit.qubits[i] != target)
            QISS_GATE(logic->section, CNOT, bit.qubits[i], target);
    if (bit.negated)
        QISS_GATE(logic->section, X, target);
}

/* Returns the highest qubit of @bit that @other lacks, or -1 if there is none. */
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

/* Returns (a AND b) XOR c, in one fresh qubit unless it needs no AND.
 *
 * An AND gate needs each input in a single qubit. So each input is gathered in place, into one of
 * its qubits that the other input lacks, which leaves that other input intact. */
static QissBit and_xor(QissLogic *logic, QissBit a, QissBit b, QissBit c)
{
    if (a.count == 0)
        return a.negated ? qiss_bit_xor(logic, b, c) : c;
    if (b.count == 0)
        return and_xor(logic, b, a, c);
    gint64 holds_a = unshared_qubit(a, b);
    gint64 holds_b = unshared_qubit(b, a);
    if (holds_a < 0 || holds_b < 0) {
        /* All qubits of one input are in the other too. The AND is also that smaller input AND
         * (a == b), and those two share no qubit. */
        QissBit smaller = holds_a < 0 ? a : b;
        QissBit are_equal = qiss_bit_not(qiss_bit_xor(logic, a, b));
        return and_xor(logic, smaller, are_equal, c);
    }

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

/* The majority is ((a XOR c) AND (b XOR c)) XOR c: it is c, unless both others differ from c. */
QissBit qiss_bit_majority(QissLogic *logic, QissBit a, QissBit b, QissBit c)
{
    /* The formula has c three times, so the bits are rotated until c has the fewest qubits. */
    if (a.count < c.count || b.count < c.count)
        return qiss_bit_majority(logic, b, c, a);
    return and_xor(logic, qiss_bit_xor(logic, a, c), qiss_bit_xor(logic, b, c), c);
}

void qiss_bits_hint(QissLogic *logic, const QissBit *bits, guint count, QissHintKind kind,
                    gint64 value)
{
    if (!qiss_dag_keeps_hints(logic->block->dag))
        return;
    /* A section that stays empty is dropped, and its hints would be lost with it. */
    QissBlock *block = logic->section->n_ops > 0 ? logic->section : logic->block;
    for (guint i = 0; i < count; i++) {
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
    if (bit.count <= MAX_XOR_LENGTH)
        return bit;
    return qiss_bit_of(logic, qiss_bit_to_qubit(logic, bit, 0));
}
