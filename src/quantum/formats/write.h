/* Writes a program for other tools: OpenQASM, and Graphviz. */
#pragma once

#include "quantum/circuit/program.h"

typedef struct {
    int version;       /* of OpenQASM: 2 or 3 */
    QissBlock *oracle; /* to be written alone, or NULL for the whole search */
    gint64 rotations;
    const char *comment; /* one line */
    gboolean flat;       /* without gate definitions; CCPhase must then be rewritten too */
} QissQasmOptions;

/* @program was lowered by QISS_RULES_EXPORT at least. */
char *qiss_export_qasm(const QissProgram *program, const QissQasmOptions *options, GError **error);

/* The DAG of blocks, for Graphviz. An edge says how often one block calls another. */
char *qiss_export_dot(const QissProgram *program, QissBlock *oracle, const char *title);
