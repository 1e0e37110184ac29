/* Reads a search's parts back from the roots that are counted and exported. The simulator and the
 * verifier know the circuit only through this, so they cannot pass one that is not the one built.
 */
#pragma once

#include "quantum/circuit/program.h"

/* A rotation is @oracle, H on each decision qubit, @reflection, and those H again. Both blocks
 * start and end with every work qubit zero: they include what the preparation does to those. */
typedef struct {
    QissBlock *oracle, *reflection;
} QissGroverParts;

/* Fails, and says how, unless every gate is well formed and the preparation, the rotation and the
 * measurement have Grover's form on the first @bits qubits. That number must come from the problem:
 * a builder that left some qubits out of the search would report too few. What the two blocks do
 * is left for their gates to show. Adds blocks to the DAG. */
gboolean qiss_grover_parts_read(QissGroverParts *parts, const QissProgram *program, gint64 bits,
                                GError **error);
