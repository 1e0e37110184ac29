/* The tokens of an OpenQASM 2 file.
 *
 * The first fault is kept, and from then on the text seems to have ended. So a reader need ask for
 * it only before it uses what it read. */
#pragma once

#include "base/error.h"

#define QISS_MAX_QASM_NAME 255

/* Any other token is a sign, and its kind is its character. */
enum {
    QISS_TOKEN_END = 0,
    QISS_TOKEN_NAME = 256,
    QISS_TOKEN_NUMBER,
    QISS_TOKEN_STRING,
    QISS_TOKEN_ARROW,
};

typedef struct {
    int kind;                /* of the next token, */
    const char *start, *end; /* its text */
    int next_line;           /* and its line */
    int line;                /* of the last token that was taken */
    char name[QISS_MAX_QASM_NAME + 1];
    GError *fault; /* its message starts with the line */
} QissLexer;

void qiss_lexer_start(QissLexer *lexer, const char *text);
void qiss_lexer_advance(QissLexer *lexer);

/* Takes the next token if it is of @kind. */
static inline gboolean qiss_lexer_accept(QissLexer *lexer, int kind)
{
    if (lexer->kind != kind)
        return FALSE;
    qiss_lexer_advance(lexer);
    return TRUE;
}

/* These take the next token, or fail. A name lasts until the next one is taken. */
gboolean qiss_lexer_expect(QissLexer *lexer, int kind);
const char *qiss_lexer_name(QissLexer *lexer);
gint64 qiss_lexer_integer(QissLexer *lexer); /* at most 10^18 */

/* Fails because the next token is not what was @wanted. */
gboolean qiss_lexer_reject(QissLexer *lexer, const char *wanted);

/* Fails at the last token that was taken, and returns FALSE. */
gboolean qiss_lexer_fail(QissLexer *lexer, int code, const char *format, ...) G_GNUC_PRINTF(3, 4);
#define QISS_FAULT(lexer, code, ...) qiss_lexer_fail(lexer, QISS_ERROR_##code, __VA_ARGS__)
