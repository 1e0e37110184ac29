#include "quantum/arith/and-chain.h"

QissBlock *qiss_and_chain_new(QissDag *dag, gint64 count, gint64 max_scratch)
{
    gboolean is_whole = max_scratch >= count - 2;
    /* A shorter chain leaves one scratch qubit for the ladder of the MCZ. */
    gint64 links = is_whole ? count - 2 : max_scratch - 1;
    g_assert(links >= 1);

    QissBlock *link = qiss_block_new(dag, "link", 3);
    QISS_GATE(link, AND, 0, 1, 2);

    /* Scratch qubit first_link + i becomes the AND of the qubits 0 to i + 1. */
    QissBlock *block = qiss_block_new(dag, "all_ones", count);
    gint64 first_link = qiss_block_add_scratch(block, links);
    gint64 last_link = first_link + links - 1;
    QISS_GATE(block, AND, 0, 1, first_link);
    QISS_REPEAT(block, link, qiss_fixed(links - 1), {2, 1, 1}, {first_link, 2, 1});
    guint chain_ops = block->n_ops;

    if (is_whole)
        QISS_PHASE_GATE(block, CPHASE, QISS_HALF_TURN, last_link, count - 1);
    else
        qiss_block_controlled(block, QISS_GATE_MCZ, links + 1, count - links - 1, last_link);
    qiss_block_add_inverse(block, block, 0, chain_ops);
    return block;
}
