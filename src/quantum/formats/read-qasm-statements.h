/* Parses the top level of an OpenQASM 2 file: registers, definitions, gates and measurements.
 *
 * It makes one pass, and adds each gate to the DAG as soon as it has read it. Quantum registers are
 * laid end to end in the order of their declaration. A statement on whole registers is broadcast:
 * it is applied once for each of their qubits.
 *
 * The circuit must be unitary up to its final measurements, so that its gates can be counted
 * without running it. Classical control, a gate on a measured qubit, and a reset of a used qubit
 * are therefore refused. */
#pragma once

#include "quantum/circuit/program.h"

/* @text is UTF-8 with LF line ends. An error message starts with its line number. */
QissProgram *qiss_statements_read(const char *text, GError **error);
