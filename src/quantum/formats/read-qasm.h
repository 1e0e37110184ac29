/* A user's own circuit, from OpenQASM 2. All its gates make the program's rotation. */
#pragma once

#include "quantum/circuit/program.h"

QissProgram *qiss_import_file(const char *path, GError **error);

/* Messages call the file @name. */
QissProgram *qiss_import_text(const char *data, gsize length, const char *name, GError **error);

/* As qiss_program_derive, but refuses a copy that would not fit in memory. */
QissProgram *qiss_import_derive(const QissProgram *program, QissRules rules, GError **error);

/* The size of the register @id: 0 if there is none. */
gint64 qiss_import_register_size(const QissProgram *program, const char *id);

/* Renumbers the rotation's qubits, so that the register @id holds the decision qubits. */
void qiss_import_set_decision_register(QissProgram *program, const char *id);
