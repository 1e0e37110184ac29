/* Depths, found by placing each gate as early as its qubits allow. docs/method.md defines them. */
#pragma once

#include "base/number.h"
#include "quantum/circuit/program.h"

#define QISS_MAX_DEPTH_GATES 500000000L

/* Sets the depths of preparation, @rotations and measurement: exact up to one rotation, and upper
 * bounds beyond. @program was lowered by QISS_RULES_CLIFFORD_T, and has at most
 * QISS_MAX_DEPTH_GATES gates in a rotation. */
gboolean qiss_depth_measure(const QissProgram *program, const mpz_t rotations, mpz_t all,
                            mpz_t non_clifford, mpz_t rotation, GError **error);
