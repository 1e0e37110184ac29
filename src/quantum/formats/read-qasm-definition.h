/* The gates that a file may apply: its own definitions, and those that are built in. */
#pragma once

#include "quantum/formats/read-qasm-expression.h"

typedef enum {
    QISS_DEFINED_BY_FILE,      /* it stays a block */
    QISS_DEFINED_AS_COMPOSITE, /* its body takes its place */
    QISS_DEFINED_AS_PRIMITIVE, /* one of the gate table, with its parameter or a fixed angle */
    QISS_DEFINED_AS_EULER,     /* U, as turns about Z, Y and Z */
} QissDefinitionKind;

typedef struct QissDefinition QissDefinition;

/* One gate of a body. Its terms and operands follow those of the one before. */
typedef struct {
    const QissDefinition *definition;
    guint n_postfix;
} QissStatement;

struct QissDefinition {
    const char *name;
    QissDefinitionKind kind;
    int line;
    guint n_parameters, n_qubits;
    QissGate gate;
    int eighths;
    GArray *statements, *postfix, *operands; /* of its body; an operand is a gint64 */
    double walk_steps; /* that a walk through it takes, whatever its parameters */
    int nesting;
};

/* The definitions of one file, by name. */
typedef struct QissScope QissScope;

/* It starts with all that is built in. */
QissScope *qiss_scope_new(void);
void qiss_scope_free(QissScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissScope, qiss_scope_free)

/* Reads a definition, from after the word "gate". */
void qiss_scope_define(QissScope *scope, QissLexer *lexer);

/* Reads the parameters of the gate whose name was just taken, and appends their terms. */
const QissDefinition *qiss_scope_read_gate(const QissScope *scope, QissLexer *lexer,
                                           GHashTable *parameters, GArray *postfix);

/* Fails unless @definition takes @count qubits. */
gboolean qiss_definition_check_qubits(const QissDefinition *definition, guint count,
                                      QissLexer *lexer);
