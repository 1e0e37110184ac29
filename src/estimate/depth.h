/* Depths, found by placing each gate as early as its qubits allow. docs/method.md defines them. */
#pragma once

#include "circuit/program.h"

#define QISS_MAX_DEPTH_GATES 500000000L

typedef struct {
    gint64 all, non_clifford, rotation;
} QissDepth;

/* Of preparation, one rotation if @rotates, and measurement. @program was lowered by
 * QISS_RULES_CLIFFORD_T, and has at most QISS_MAX_DEPTH_GATES gates. */
QissDepth qiss_depth_measure(const QissProgram *program, gboolean rotates);
