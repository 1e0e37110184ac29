/* Runs a long chain of steps in few qubits, by computing states again instead of keeping them.
 *
 * Each step computes the next state from the last, into a zero register. A step may lose
 * information, so a state can only be erased by undoing the step that made it, and that needs the
 * state before. Keeping all states would take a register for each step. Bennett's pebble game
 * trades those registers for time, by two constructions that call each other:
 *
 *   - A level goes from checkpoint to checkpoint, and leaves the states at those set. At level 1,
 *     each step ends in a checkpoint. At a higher level, each segment does.
 *   - A segment covers many steps, and leaves only its last state. It runs the next lower level
 *     over all its steps but the last, takes the last step, and undoes that level.
 *
 * A segment works in the registers of the checkpoints that are still to come. So each has one
 * register fewer than the one before it, and is shorter. In exported circuits, the block of a level
 * is called "trail", and that of a segment "leap". */
#pragma once

#include "quantum/circuit/dag.h"

typedef struct {
    QissBlock *block;
    gint64 count; /* The checkpoints that stay set. The last of them holds the final state. */
} QissCheckpoints;

#define QISS_MAX_PEBBLING_LEVELS 3

/* Returns a block that applies @step so many times, with 1 to QISS_MAX_PEBBLING_LEVELS @levels. The
 * arguments of @step are its @input_bits, a state, and a zero register for the next state. It must
 * leave the first two unchanged.
 *
 * Registers: the inputs of all @steps, in order; the first state; the checkpoints, which must be
 * zero. Further states lie in scratch qubits.
 * Cost: r registers, besides the first state, cover r steps with one level, r (r + 1) / 2 with two,
 * and (r - 1) r (r + 1) / 6 + r with three. A step runs at most 2^(@levels - 1) times, forwards or
 * backwards.
 * Source: Bennett, "Time/space trade-offs for reversible computation", SIAM J. Comput., 1989. */
QissCheckpoints qiss_checkpoints_new(QissBlock *step, gint64 input_bits, gint64 steps, int levels);
