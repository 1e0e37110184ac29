/* Measures the depth of a search by ASAP scheduling: each gate is placed in the earliest layer in
 * which all its qubits are free. There are three depths:
 *
 *   - The depth is the number of layers when every gate takes one.
 *   - The non-Clifford depth is that number when only T gates, arbitrary rotations and Toffolis
 *     take a layer. Any other gate only brings its qubits to the same layer.
 *   - The rotation depth is the number of non-Clifford layers that hold an arbitrary rotation.
 *
 * Unlike counts, depths do not add up over the blocks of a DAG, so this walks the flat circuit. It
 * takes time for each gate of a Grover rotation, and memory for each qubit and a bit for
 * each gate. */
#pragma once

#include "base/number.h"
#include "quantum/circuit/program.h"

/* The most gates in a Grover rotation whose depth is measured. It limits the time, and keeps the
 * numbers of layers within 32 bits. */
#define QISS_MAX_DEPTH_GATES 500000000L

/* Sets @all, @non_clifford and @rotation to the three depths of the preparation, so many Grover
 * @rotations, and the measurement. They are exact for up to one Grover rotation, and upper bounds
 * for more. It fails only for lack of memory.
 *
 * @program must have been lowered by QISS_RULES_CLIFFORD_T, and be within QISS_MAX_DEPTH_GATES. */
gboolean qiss_depth_measure(const QissProgram *program, const mpz_t rotations, mpz_t all,
                            mpz_t non_clifford, mpz_t rotation, GError **error);
