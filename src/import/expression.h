/* A gate's parameters: read into postfix terms, evaluated, and turned into exact angles. */
#pragma once

#include "circuit/gate.h"
#include "import/lexer.h"

/* Pi is kept as a factor, so that 3 * pi / 2^50 loses no bit. */
typedef struct {
    long double number;
    gboolean times_pi;
    gboolean is_exact; /* no decimal fraction or rounding went into it */
} QissAmount;

typedef struct {
    QissAmount amount;
    int kind;
    guint index; /* of a parameter or a function */
} QissTerm;

/* Appends the QissTerms of one expression. @parameters maps a name to its number + 1, or is NULL.
 */
void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *terms);

/* Whether the language gives @name a meaning in expressions. */
gboolean qiss_expression_reserves(const char *name);

/* Sets @amounts to the QissAmount of each expression. Returns whether all are finite. */
gboolean qiss_expression_evaluate(const QissTerm *terms, guint count, const QissAmount *parameters,
                                  GArray *amounts);

/* The angle of so many radians. docs/own-circuit.md states the tolerances. */
QissAngle qiss_amount_angle(QissAmount radians);
