/* Counts the ones among many qubits, which is called their Hamming weight.
 *
 * Full adders sum the qubits, two at a time, into the lowest digit of a counter. Their carries have
 * twice the weight, and are summed in the same way into the next digit, and so on. The adders of
 * one digit are one repeated call, so the DAG grows only with the logarithm of the count. */
#pragma once

#include "quantum/circuit/dag.h"

/* Returns how many zero qubits it takes to count @count bits: the counter's digits, and then one
 * for each carry. */
gint64 qiss_hamming_qubits(gint64 count);

/* Returns a full adder, which all calls of qiss_hamming_count can share.
 *
 * Registers: a bit s, which becomes s XOR a XOR b; the bits a and b, which are unchanged; a zero
 * qubit, which becomes the carry.
 * Cost: one temporary AND and 5 CNOT.
 * Source: the carry of Gidney's adder, arXiv:1709.06648. */
QissBlock *qiss_hamming_adder(QissDag *dag);

/* Appends to @block the gates that count the ones among n qubits. @adder is qiss_hamming_adder.
 *
 * Registers: the n = @bits.length qubits from @bits.start on, @bits.stride apart, which are
 * unchanged; qiss_hamming_qubits(n) zero qubits from @first_zero on. Those receive the count, least
 * significant digit first, and then the carries, which stay until the gates are undone.
 * Cost: n - popcount(n) temporary ANDs.
 * Source: Qualtran's HammingWeightCompute. */
void qiss_hamming_count(QissBlock *block, QissBlock *adder, QissSlice bits, gint64 first_zero);
