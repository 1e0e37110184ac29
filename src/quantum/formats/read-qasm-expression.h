/* A gate's parameters: read into postfix terms, and evaluated. */
#pragma once

#include "quantum/formats/read-qasm-lexer.h"
#include "quantum/formats/read-qasm-number.h"

typedef struct {
    QissQasmNumber value;
    int kind;
    guint index; /* of a parameter or a function */
} QissPostfixItem;

/* Appends the QissTerms of one expression. @parameters maps a name to its number + 1, or is NULL.
 */
void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *postfix);

/* Whether the language gives @name a meaning in expressions. */
gboolean qiss_expression_is_reserved(const char *name);

/* Sets @values to the QissQasmNumber of each expression. Returns whether all are finite. */
gboolean qiss_expression_evaluate(const QissPostfixItem *postfix, guint count,
                                  const QissQasmNumber *parameters, GArray *values);
