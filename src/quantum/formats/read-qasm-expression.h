/* Parses and evaluates the expressions that give a gate its parameters, as in rz(-theta/2).
 *
 * An expression in the body of a definition has another value at each use of that definition. So it
 * is parsed once, by recursive descent, into postfix (reverse Polish) form, and evaluated on a
 * stack at each use. Both take time in proportion to its length. The grammar is
 *
 *   sum     = product { ("+" | "-") product }
 *   product = factor { ("*" | "/") factor }
 *   factor  = ("+" | "-") factor | primary [ "^" factor ]
 *   primary = number | "pi" | parameter | function "(" sum ")" | "(" sum ")"
 *
 * so -2^2 is -4, and ^ groups to the right. */
#pragma once

#include "quantum/formats/read-qasm-lexer.h"
#include "quantum/formats/read-qasm-number.h"

/* One operand or operator of an expression in postfix form. Other files only store these. */
typedef struct {
    QissQasmNumber value; /* The value of a constant. */
    int kind;             /* One of the kinds in read-qasm-expression.c. */
    guint index;          /* The number of a parameter or of a function. */
} QissPostfixItem;

/* Parses one expression, and appends its QissPostfixItems to @postfix. @parameters maps the name of
 * each parameter in scope to its number + 1, and is NULL outside a definition. */
void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *postfix);

/* Whether @name is pi or a function, and so cannot name a parameter. */
gboolean qiss_expression_is_reserved(const char *name);

/* Evaluates @count items, which may be several expressions one after another, with the given values
 * of the @parameters. Sets @values to one QissQasmNumber for each expression. Returns FALSE if any
 * value on the way is not finite. */
gboolean qiss_expression_evaluate(const QissPostfixItem *postfix, guint count,
                                  const QissQasmNumber *parameters, GArray *values);
