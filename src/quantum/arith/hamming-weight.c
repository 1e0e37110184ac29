#include "quantum/arith/hamming-weight.h"
#include "base/number.h"

gint64 qiss_hamming_qubits(gint64 count)
{
    return qiss_unsigned_bits(count) + count - __builtin_popcountl(count);
}

QissBlock *qiss_hamming_adder(QissDag *dag)
{
    QissBlock *block = qiss_block_new(dag, "full_adder", 4);
    block->operator_name = "Full adder";
    QISS_GATE(block, CNOT, 1, 0);
    QISS_GATE(block, CNOT, 1, 2);
    QISS_GATE(block, AND, 0, 2, 3);
    QISS_GATE(block, CNOT, 1, 2);
    QISS_GATE(block, CNOT, 1, 3);
    QISS_GATE(block, CNOT, 2, 0);
    return block;
}

/* Each pass adds its bits two at a time into one counter bit, and hands the carries to the next. */
void qiss_hamming_count(QissBlock *block, QissBlock *adder, QissSlice bits, gint64 first_zero)
{
    int digits = qiss_unsigned_bits(bits.length);
    gint64 carries = first_zero + digits;
    for (gint64 i = 0; qiss_dag_keeps_hints(block->dag) && i < bits.length; i++)
        qiss_block_hint_word(block, QISS_HINT_OPERAND, bits.start + i * bits.stride, 1);
    for (gint64 counter = first_zero; bits.length > 0; counter++) {
        gint64 pairs = bits.length / 2;
        if (bits.length % 2 == 1)
            QISS_GATE(block, CNOT, bits.start + 2 * pairs * bits.stride, counter);
        QISS_REPEAT(block, adder, qiss_fixed(pairs), {counter, 1, 0},
                    {bits.start, 1, 2 * bits.stride},
                    {bits.start + bits.stride, 1, 2 * bits.stride}, {carries, 1, 1});
        bits = (QissSlice){carries, pairs, 1};
        carries += pairs;
    }
    qiss_block_hint_word(block, QISS_HINT_SUM, first_zero, digits);
}

QissBlock *qiss_and_chain_new(QissDag *dag, gint64 count, gint64 max_scratch)
{
    QissBlock *link = qiss_block_new(dag, "link", 3);
    QISS_GATE(link, AND, 0, 1, 2);

    QissBlock *block = qiss_block_new(dag, "all_ones", count);
    /* The MCZ's ladder takes a qubit too. */
    gint64 links = max_scratch >= count - 2 ? count - 2 : max_scratch - 1;
    gint64 chain = qiss_block_add_scratch(block, links);
    QISS_GATE(block, AND, 0, 1, chain);
    QISS_REPEAT(block, link, qiss_fixed(links - 1), {2, 1, 1}, {chain, 2, 1});
    if (links == count - 2)
        QISS_PHASE_GATE(block, CPHASE, QISS_HALF_TURN, chain + links - 1, count - 1);
    else
        qiss_block_controlled(block, QISS_GATE_MCZ, links + 1, count - links - 1,
                              chain + links - 1);
    qiss_block_add_inverse(block, block, 0, 2);
    return block;
}
