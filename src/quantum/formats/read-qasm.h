/* Reads a user's own circuit from OpenQASM 2 into a QissProgram.
 *
 * The file is not unrolled. Each gate that it defines becomes a block of the DAG, one for each set
 * of parameters, so time and memory follow the length of the text and the number of such sets. A
 * file need not have the form of a Grover search: all its gates make the program's
 * QISS_ROOT_ROTATION, its final measurements make QISS_ROOT_MEASURE, and the preparation is empty.
 *
 * The text is untrusted. Every recursion and every size has a limit, which docs/own-circuit.md
 * lists, and an error names the file and the line.
 *
 * This is the only header of the reader that other folders include. The reader is a one-pass
 * recursive-descent parser, whose files all start with read-qasm:
 *
 *   -lexer       splits the text into tokens, and keeps the first error
 *   -statements  parses the top level: registers, gates on them, and measurements
 *   -definition  parses gate definitions, and looks gates up by name
 *   -builtins    lists the gates that a file may use without defining them
 *   -expression  parses and evaluates the parameters of gates
 *   -number      does their arithmetic, exactly where it can, and rounds them to angles
 *   -expand      turns the use of a gate into operations of the DAG
 *   -labels      chooses which calls get a row in the component table
 *   -program     adapts the finished program for counting and verification */
#pragma once

#include "quantum/circuit/program.h"

/* Reads the file at @path, which may be in any text encoding that base/decode.h knows. */
QissProgram *qiss_import_file(const char *path, GError **error);

/* The same for @length bytes in memory. Messages call the file @name. */
QissProgram *qiss_import_text(const char *data, gsize length, const char *name, GError **error);

/* As qiss_program_derive, but first refuses a rewritten copy that would not fit in memory. */
QissProgram *qiss_import_derive(const QissProgram *program, QissRules rules, GError **error);

/* The number of qubits in the register @id, or 0 if there is no such register. */
gint64 qiss_import_register_size(const QissProgram *program, const char *id);

/* Makes the register @id the decision qubits. Those must be the first qubits of a program, so the
 * file's gates are wrapped in a block that moves the register to the front. The list of registers
 * and the measurements keep the file's own order. */
void qiss_import_set_decision_register(QissProgram *program, const char *id);
