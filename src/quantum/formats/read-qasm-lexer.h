/* Splits OpenQASM 2 into tokens, with one token of look-ahead, and holds the reader's error.
 *
 * The parser looks at the next token in the fields of the lexer, and takes it with one of the
 * functions below. White space and // comments are skipped. Keywords are ordinary names.
 *
 * Errors are sticky. The first, called the fault, is kept, and from then on the text seems to have
 * ended: every loop of the parser stops, and later errors are ignored. So the parser need not check
 * each call, and asks for the fault only before it uses what it has read. */
#pragma once

#include "base/error.h"

#define QISS_MAX_QASM_NAME 255

/* The kinds of token. Any other token is a single character, such as ';', and its kind is the first
 * byte of that character. */
enum {
    QISS_TOKEN_END = 0,
    QISS_TOKEN_NAME = 256,
    QISS_TOKEN_NUMBER,
    QISS_TOKEN_STRING, /* Its text includes the quotation marks. */
    QISS_TOKEN_ARROW,  /* The "->" of a measurement. */
};

typedef struct {
    int kind;          /* The kind of the next token. */
    const char *start; /* The first character of the next token. */
    const char *end;   /* The character after its last. */
    int next_line;     /* The line of the next token. */
    int line;          /* The line of the last token that was taken. Errors are reported there. */
    char name[QISS_MAX_QASM_NAME + 1]; /* The last name that qiss_lexer_name took. */
    /* The first error, or NULL. Its message starts with the line. The caller frees it. */
    GError *fault;
} QissLexer;

/* Finds the first token of @text, which must be valid UTF-8 and outlive the lexer. */
void qiss_lexer_start(QissLexer *lexer, const char *text);

/* Takes the next token, whatever it is. */
void qiss_lexer_advance(QissLexer *lexer);

/* Takes the next token if it is of @kind, and returns whether it was. */
static inline gboolean qiss_lexer_accept(QissLexer *lexer, int kind)
{
    if (lexer->kind != kind)
        return FALSE;
    qiss_lexer_advance(lexer);
    return TRUE;
}

/* Takes a token of @kind, which is a single character or the arrow, or else fails. */
gboolean qiss_lexer_expect(QissLexer *lexer, int kind);

/* Takes a name, or fails and returns an empty one. It is valid until the next name is taken. */
const char *qiss_lexer_name(QissLexer *lexer);

/* Takes an integer of at most 18 digits, or fails and returns 0. */
gint64 qiss_lexer_integer(QissLexer *lexer);

/* Fails because the next token is not what was @wanted, such as "a name". Returns FALSE. */
gboolean qiss_lexer_reject(QissLexer *lexer, const char *wanted);

/* Sets the fault, unless there is one already, and returns FALSE. QISS_FAULT takes the @code
 * without its prefix, as QISS_FAIL does. */
gboolean qiss_lexer_fail(QissLexer *lexer, int code, const char *format, ...) G_GNUC_PRINTF(3, 4);
#define QISS_FAULT(lexer, code, ...) qiss_lexer_fail(lexer, QISS_ERROR_##code, __VA_ARGS__)
