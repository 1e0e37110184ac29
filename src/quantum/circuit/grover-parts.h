/* Checks that a program has the structure of Grover's search, and takes its Grover rotation apart.
 *
 * A Grover rotation is a phase oracle and then a diffuser. The diffuser is H on each decision
 * qubit, a reflection about |0...0>, and those H again. The decision qubits are the ones that are
 * searched, and all others are called work qubits.
 *
 * The parts are read back from the same root blocks that are counted and exported, and not taken
 * from the builder. The simulator and the verifier know the circuit only through this module, so
 * they cannot pass a circuit other than the one that was built. It trusts nothing about the
 * program but that its calls are bound properly.
 *
 * It takes time in proportion to the size of the DAG plus the number of qubits. */
#pragma once

#include "quantum/circuit/program.h"

/* Both blocks are meant to start and end with every work qubit zero. If the preparation sets work
 * qubits, such as an output qubit in |->, each block does that first and undoes it last. */
typedef struct {
    QissBlock *oracle;     /* All that comes before the first layer of H. */
    QissBlock *reflection; /* All that lies between the two layers of H. */
} QissGroverParts;

/* Fills in @parts, or fails and says why. It succeeds only if every gate is well formed, and the
 * preparation, the Grover rotation and the measurement have Grover's structure on the first @bits
 * qubits. That number must come from the problem, since a builder that left some qubits out of the
 * search would report too few.
 *
 * It does not check what the two blocks compute, which is left to simulation or proof. It adds
 * blocks to the DAG. */
gboolean qiss_grover_parts_read(QissGroverParts *parts, const QissProgram *program, gint64 bits,
                                GError **error);
