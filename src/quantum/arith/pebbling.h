/* Runs a long chain of steps in few registers, by computing states again instead of keeping them:
 * Bennett's pebble game, with segments that shrink as the free registers do. */
#pragma once

#include "quantum/circuit/dag.h"

typedef struct {
    QissBlock *block; /* arguments: all steps' inputs, the first state, the checkpoints */
    gint64 count;     /* checkpoints that stay set; the last holds the final state */
} QissCheckpoints;

#define QISS_MAX_PEBBLING_LEVELS 3

/* The arguments of @step are its @input_bits, a state, and a zero register for the next state. */
QissCheckpoints qiss_checkpoints_new(QissBlock *step, gint64 input_bits, gint64 steps, int levels);
