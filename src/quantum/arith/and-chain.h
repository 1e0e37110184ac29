/* A multi-controlled Z as a chain of temporary ANDs, for the diffuser of a Grover search.
 *
 * Each link of the chain holds the AND of one more qubit. Undoing a temporary AND takes no Toffoli,
 * so the chain costs about half the Toffolis of the ladder that an MCZ is lowered to. In return it
 * takes a scratch qubit for each link. */
#pragma once

#include "quantum/circuit/dag.h"

/* Returns a block that negates the state in which all of @count qubits are one. @count is at least
 * 3, and @max_scratch is at least 2 unless the whole chain fits.
 *
 * Registers: the @count qubits, and at most @max_scratch scratch qubits.
 * Cost: @count - 2 temporary ANDs, as many scratch qubits, and one CZ. If that chain does not fit,
 * it has @max_scratch - 1 links, and an MCZ takes the remaining qubits.
 * Source: Gidney's temporary AND, arXiv:1709.06648. */
QissBlock *qiss_and_chain_new(QissDag *dag, gint64 count, gint64 max_scratch);
