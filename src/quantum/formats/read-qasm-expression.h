/* A gate's parameters: read into postfix terms, and evaluated. */
#pragma once

#include "quantum/formats/read-qasm-lexer.h"
#include "quantum/formats/read-qasm-number.h"

typedef struct {
    QissQasmNumber amount;
    int kind;
    guint index; /* of a parameter or a function */
} QissTerm;

/* Appends the QissTerms of one expression. @parameters maps a name to its number + 1, or is NULL.
 */
void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *terms);

/* Whether the language gives @name a meaning in expressions. */
gboolean qiss_expression_reserves(const char *name);

/* Sets @amounts to the QissQasmNumber of each expression. Returns whether all are finite. */
gboolean qiss_expression_evaluate(const QissTerm *terms, guint count,
                                  const QissQasmNumber *parameters, GArray *amounts);
