/* Writes a program as text for other tools: as OpenQASM (write-qasm.c), or as a drawing of its DAG
 * in Graphviz's DOT language (write-dot.c). Both return the whole file as a string, to be freed
 * with g_free. */
#pragma once

#include "quantum/circuit/program.h"

typedef struct {
    int version;         /* The version of OpenQASM: 2 or 3. */
    QissBlock *oracle;   /* A block to be written alone, or NULL for the whole search. */
    gint64 rotations;    /* The Grover rotations of the whole search. */
    const char *comment; /* One line for the top of the file. */
    /* Unrolls all calls, and writes no gate definition. CCPhase needs a definition, so it must then
     * have been rewritten too. */
    gboolean flat;
} QissQasmOptions;

/* @program must have been lowered by QISS_RULES_EXPORT at least. Fails if the text would take more
 * than about 1 GB, or would not fit in memory. */
char *qiss_export_qasm(const QissProgram *program, const QissQasmOptions *options, GError **error);

/* Draws the blocks that @oracle reaches or, if that is NULL, those of the whole search. */
char *qiss_export_dot(const QissProgram *program, QissBlock *oracle, const char *title);
