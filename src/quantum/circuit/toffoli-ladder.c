#include "quantum/circuit/toffoli-ladder.h"

/* One rung of the ladder. If qubit 2 is one, it replaces it by the AND of qubits 0 and 1. */
static QissBlock *new_rung(QissDag *dag)
{
    QissBlock *block = qiss_block_new(dag, "rung", 3);
    QISS_GATE(block, X, 2);
    QISS_GATE(block, CCNOT, 0, 1, 2);
    return block;
}

/* Leaves in qubit 0 the AND of qubits 2 and up, provided that qubits 0 and 1 were one. It takes
 * @controls - 3 rungs, and leaves other partial results behind.
 *
 * Pair k is the qubits 2k and 2k + 1. Going up, the AND of each pair replaces the odd qubit of the
 * pair below it. Going down, each even qubit receives the AND of all the pairs above it.
 *
 * A rung is only right if its target is one. If all controls are one, every target is. Otherwise,
 * take the lowest pair that has a zero. All qubits below it were one, so its AND is stored rightly
 * as zero, and the rungs that carry that zero down to qubit 0 are right too. Wrong values further
 * up do not matter, since they are ANDed with it. */
static QissBlock *fold_controls(QissDag *dag, gint64 controls)
{
    g_assert(controls >= 5);
    QissBlock *block = qiss_block_new(dag, "fold_controls", controls);
    QissBlock *rung = new_rung(dag);
    gint64 top_pair = controls / 2 - 1;
    QISS_REPEAT(block, rung, qiss_fixed(top_pair), {2, 2, 2}, {1, 1, 2});

    /* The way down starts by joining the top pair's AND with a control that has no partner, or else
     * with the AND of the pair below. The result goes to the even qubit of pair @start. */
    gint64 top_and = 2 * top_pair - 1;
    gint64 start = 0;
    if (controls % 2 == 1) {
        start = top_pair - 1;
        QISS_CALL(block, rung, {controls - 1, 1, 0}, {top_and, 1, 0}, {2 * start, 1, 0});
    } else {
        start = top_pair - 2;
        QISS_CALL(block, rung, {top_and, 1, 0}, {top_and - 2, 1, 0}, {2 * start, 1, 0});
    }
    QISS_REPEAT(block, rung, qiss_fixed(start), {2 * start, 1, -2}, {2 * start - 1, 1, -2},
                {2 * start - 2, 1, -2});
    return block;
}

/* Flips @target if @first_pair is one and so are the controls from qubit 2 on. The block @fold, on
 * @slices, brings the AND of those controls into qubit 0. */
static void flip_by_folded(QissBlock *block, QissBlock *fold, const QissSlice *slices, int n_slices,
                           gint64 first_pair, gint64 target)
{
    qiss_block_call(block, fold, qiss_fixed(1), slices, n_slices);
    QISS_GATE(block, CCNOT, first_pair, 0, target);
    qiss_block_call(block, fold, qiss_fixed(1), slices, n_slices)->inverted = TRUE;
}

/* Appends an MCX of three controls or more. The scratch qubit holds the AND of the first two. If
 * that is zero, the target is left alone whatever the folding yields, and the folding is undone. */
static void add_ladder(QissBlock *block, gint64 controls)
{
    gint64 target = controls;
    gint64 first_pair = qiss_block_add_scratch(block, 1);
    QISS_GATE(block, CCNOT, 0, 1, first_pair);
    if (controls == 3) {
        QISS_GATE(block, CCNOT, first_pair, 2, target);
    } else if (controls == 4) {
        /* One rung takes the only other pair straight to qubit 0. */
        const QissSlice slices[] = {{2, 2, 0}, {0, 1, 0}};
        flip_by_folded(block, new_rung(block->dag), slices, 2, first_pair, target);
    } else {
        const QissSlice all = {0, controls, 0};
        flip_by_folded(block, fold_controls(block->dag, controls), &all, 1, first_pair, target);
    }
    QISS_GATE(block, CCNOT, 0, 1, first_pair);
}

QissBlock *qiss_toffoli_ladder_new(QissDag *dag, QissGate gate, gint64 controls)
{
    g_assert(gate == QISS_GATE_MCX || gate == QISS_GATE_MCZ);
    static const QissGate flip_by_controls[] = {QISS_GATE_X, QISS_GATE_CNOT, QISS_GATE_CCNOT};
    QissBlock *block = qiss_block_new(dag, qiss_gates[gate].name, controls + 1);
    gint64 target = controls;
    /* Z is H X H. */
    if (gate == QISS_GATE_MCZ)
        QISS_GATE(block, H, target);
    if (controls <= 2)
        qiss_block_gate(block, flip_by_controls[controls], 0, (const gint64[]){0, 1, 2});
    else
        add_ladder(block, controls);
    if (gate == QISS_GATE_MCZ)
        QISS_GATE(block, H, target);
    return block;
}
