#include "quantum/arith/hamming-weight.h"
#include "base/number.h"

/* The carries number n / 2 + n / 4 + ..., each rounded down, which is n - popcount(n). */
gint64 qiss_hamming_qubits(gint64 count)
{
    gint64 carries = count - __builtin_popcountl(count);
    return qiss_unsigned_bits(count) + carries;
}

/* The carry is the majority of the three bits, which equals ((s XOR a) AND (b XOR a)) XOR a. */
QissBlock *qiss_hamming_adder(QissDag *dag)
{
    const gint64 s = 0;
    const gint64 a = 1;
    const gint64 b = 2;
    const gint64 carry = 3;
    QissBlock *block = qiss_block_new(dag, "full_adder", 4);
    block->operator_name = "Full adder";
    QISS_GATE(block, CNOT, a, s);
    QISS_GATE(block, CNOT, a, b);
    QISS_GATE(block, AND, s, b, carry);
    QISS_GATE(block, CNOT, a, b);
    QISS_GATE(block, CNOT, a, carry);
    QISS_GATE(block, CNOT, b, s);
    return block;
}

void qiss_hamming_count(QissBlock *block, QissBlock *adder, QissSlice bits, gint64 first_zero)
{
    /* Unlike the gates, the hints take time for each bit, so the loop is skipped if it can be. */
    if (qiss_dag_keeps_hints(block->dag))
        for (gint64 i = 0; i < bits.length; i++)
            qiss_block_hint_word(block, QISS_HINT_OPERAND, bits.start + i * bits.stride, 1);

    int digits = qiss_unsigned_bits(bits.length);
    gint64 carries = first_zero + digits;
    for (gint64 digit = first_zero; digit < first_zero + digits; digit++) {
        gint64 pairs = bits.length / 2;
        /* A bit without a partner is copied while the digit is still zero, so it has no carry. */
        if (bits.length % 2 == 1)
            QISS_GATE(block, CNOT, bits.start + 2 * pairs * bits.stride, digit);
        QISS_REPEAT(block, adder, qiss_fixed(pairs), {digit, 1, 0},
                    {bits.start, 1, 2 * bits.stride},
                    {bits.start + bits.stride, 1, 2 * bits.stride}, {carries, 1, 1});
        /* The carries are the bits that the next digit counts. */
        bits = (QissSlice){.start = carries, .length = pairs, .stride = 1};
        carries += pairs;
    }
    g_assert(bits.length == 0);
    qiss_block_hint_word(block, QISS_HINT_SUM, first_zero, digits);
}
