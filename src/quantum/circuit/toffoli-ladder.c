#include "quantum/circuit/toffoli-ladder.h"

/* Stores the AND of two qubits in a third that is known to be one. */
static QissBlock *new_rung(QissDag *dag)
{
    QissBlock *block = qiss_block_new(dag, "rung", 3);
    QISS_GATE(block, X, 2);
    QISS_GATE(block, CCNOT, 0, 1, 2);
    return block;
}

/* Leaves in qubit 0 the AND of qubits 2 and up, provided that qubits 0 and 1 were one.
 *
 * Going up, the AND of each pair replaces the odd qubit of the pair below. Going down, those are
 * folded into the even qubits. A qubit that is written over is one, or else the AND of its own pair
 * is zero and so is the result. */
static QissBlock *fold_controls(QissDag *dag, gint64 controls)
{
    QissBlock *block = qiss_block_new(dag, "fold_controls", controls);
    QissBlock *step = new_rung(dag);
    gint64 top = controls / 2 - 1;
    QISS_REPEAT(block, step, qiss_fixed(top), {2, 2, 2}, {1, 1, 2});
    if (controls % 2 == 1)
        QISS_CALL(block, step, {controls - 1, 1, 0}, {2 * top - 1, 1, 0}, {2 * top - 2, 1, 0});
    else
        QISS_CALL(block, step, {2 * top - 1, 1, 0}, {2 * top - 3, 1, 0}, {2 * top - 4, 1, 0});
    gint64 rest = controls % 2 == 1 ? top - 1 : top - 2;
    QISS_REPEAT(block, step, qiss_fixed(rest), {2 * rest, 1, -2}, {2 * rest - 1, 1, -2},
                {2 * rest - 2, 1, -2});
    return block;
}

static void add_ladder(QissBlock *block, gint64 controls)
{
    gint64 target = controls;
    gint64 first_pair = qiss_block_add_scratch(block, 1);
    QISS_GATE(block, CCNOT, 0, 1, first_pair);
    if (controls == 3) {
        QISS_GATE(block, CCNOT, first_pair, 2, target);
    } else {
        /* With four controls there is nothing to fold on the way down. */
        QissBlock *fold =
            controls == 4 ? new_rung(block->dag) : fold_controls(block->dag, controls);
        const QissSlice slices[] = {{controls == 4 ? 2 : 0, controls == 4 ? 2 : controls, 0},
                                    {0, controls == 4, 0}};
        qiss_block_call(block, fold, qiss_fixed(1), slices, 2);
        QISS_GATE(block, CCNOT, first_pair, 0, target);
        qiss_block_call(block, fold, qiss_fixed(1), slices, 2)->inverted = TRUE;
    }
    QISS_GATE(block, CCNOT, 0, 1, first_pair);
}

QissBlock *qiss_toffoli_ladder_new(QissDag *dag, QissGate gate, gint64 controls)
{
    static const QissGate few[] = {QISS_GATE_X, QISS_GATE_CNOT, QISS_GATE_CCNOT};
    QissBlock *block = qiss_block_new(dag, qiss_gates[gate].name, controls + 1);
    if (gate == QISS_GATE_MCZ)
        QISS_GATE(block, H, controls);
    if (controls <= 2)
        qiss_block_gate(block, few[controls], 0, (const gint64[]){0, 1, 2});
    else
        add_ladder(block, controls);
    if (gate == QISS_GATE_MCZ)
        QISS_GATE(block, H, controls);
    return block;
}
