/* Folded chains of temporary ANDs over long rows of qubits. */
#pragma once

#include "quantum/circuit/dag.h"

/* The qubits that counting @count bits takes: the counter's, and then its carries. */
gint64 qiss_hamming_qubits(gint64 count);

/* Arguments: a running sum bit, two bits that are added to it, a fresh qubit for the carry. */
QissBlock *qiss_hamming_adder(QissDag *dag);

/* Counts the ones among @bits.length qubits, @bits.stride apart, with @bits.length minus its
 * popcount ANDs. The counter starts at @first_zero. */
void qiss_hamming_count(QissBlock *block, QissBlock *adder, QissSlice bits, gint64 first_zero);

/* Negates the state in which all its @count arguments are one, with @count - 2 ANDs and as many
 * scratch qubits. With less @max_scratch than that, but for 2, an MCZ takes what the chain cannot.
 * @count is at least 3. */
QissBlock *qiss_and_chain_new(QissDag *dag, gint64 count, gint64 max_scratch);
