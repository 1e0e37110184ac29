/* Parses gate definitions, and keeps the symbol table of the gates that a file may apply.
 *
 * A definition such as "gate g(a) p, q { rz(a/2) q; cx p, q; }" is checked and stored with its
 * names resolved and its parameters unevaluated. It adds nothing to the circuit until it is used;
 * see read-qasm-expand.h. A body can use only the gates that were defined before it, so definitions
 * are never recursive. Errors go to the lexer. */
#pragma once

#include "quantum/formats/read-qasm-expression.h"

/* Where a gate comes from, which decides what a use of it becomes in the DAG. */
typedef enum {
    QISS_DEFINED_BY_FILE,      /* The file's own. A use becomes a call of a block. */
    QISS_DEFINED_AS_COMPOSITE, /* Built in, with a body. A use is replaced by that body. */
    QISS_DEFINED_AS_PRIMITIVE, /* Built in, and a single QissGate. */
    QISS_DEFINED_AS_EULER,     /* The built-in U, with Euler angles about Z, Y and Z. */
} QissDefinitionKind;

typedef struct QissDefinition QissDefinition;

/* One use of a gate in a body. Its parameters and its operands follow those of the statement before
 * it in the arrays of the definition. */
typedef struct {
    const QissDefinition *definition; /* The gate that is used. It gives the number of operands. */
    guint n_postfix;                  /* The items that all its parameters take together. */
} QissStatement;

struct QissDefinition {
    const char *name;
    QissDefinitionKind kind;
    int line; /* Where the file defines it. */
    guint n_parameters;
    guint n_qubits;

    /* These two are only for a primitive. */
    QissGate gate;
    int eighths; /* Its angle in eighths of a turn, if it has no parameter to give one. */

    /* These three are the body, which a primitive and U do not have. */
    GArray *statements; /* QissStatements. */
    GArray *postfix;    /* The QissPostfixItems of all statements. */
    GArray *operands;   /* The qubits of all statements, each a gint64 below @n_qubits. */

    /* The gates and calls in one unrolled use, whatever its parameters. This lets the reader refuse
     * a short file that unrolls to too many, without unrolling it. */
    double walk_steps;
    int nesting; /* The longest chain of the file's definitions, from this one down. */
};

/* The symbol table of one file. It owns the definitions that are read into it. */
typedef struct QissScope QissScope;

/* A new scope holds all built-in gates. */
QissScope *qiss_scope_new(void);
void qiss_scope_free(QissScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissScope, qiss_scope_free)

/* Parses a definition, from after the word "gate" to its closing brace, and adds it to @scope. */
void qiss_scope_define(QissScope *scope, QissLexer *lexer);

/* Looks up the gate whose name the lexer has just taken, parses its parameters and appends them to
 * @postfix. @parameters is as for qiss_expression_read. Returns NULL after a fault. */
const QissDefinition *qiss_scope_read_gate(const QissScope *scope, QissLexer *lexer,
                                           GHashTable *parameters, GArray *postfix);

/* Fails unless @definition takes @count qubits. */
gboolean qiss_definition_check_qubits(const QissDefinition *definition, guint count,
                                      QissLexer *lexer);
