#include "quantum/formats/read-qasm-lexer.h"

#include <string.h>

/* So many decimal digits always fit a gint64. */
#define MAX_DIGITS 18

/* No more of an unexpected token than this is copied for its error message. */
#define MAX_QUOTED_BYTES 100

/* Skips white space and comments, and counts the lines. */
static const char *skip_blanks(QissLexer *lexer, const char *at)
{
    for (;; at++) {
        if (at[0] == '/' && at[1] == '/')
            at += strcspn(at, "\n");
        if (!g_ascii_isspace(*at))
            return at;
        if (*at == '\n')
            lexer->next_line++;
    }
}

static const char *skip_digits(const char *at)
{
    while (g_ascii_isdigit(*at))
        at++;
    return at;
}

/* An "e" belongs to the number only if the digits of an exponent follow it. */
static const char *skip_number(const char *at)
{
    at = skip_digits(at);
    if (*at == '.')
        at = skip_digits(at + 1);
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1;
    if (*exponent == '+' || *exponent == '-')
        exponent++;
    return g_ascii_isdigit(*exponent) ? skip_digits(exponent) : at;
}

static gboolean starts_number(const char *at)
{
    return g_ascii_isdigit(at[0]) || (at[0] == '.' && g_ascii_isdigit(at[1]));
}

/* A quotation mark starts a string only if another closes it on the same line. */
static gboolean starts_string(const char *at)
{
    if (*at != '"')
        return FALSE;
    const char *stop = at + 1 + strcspn(at + 1, "\"\n");
    return *stop == '"';
}

void qiss_lexer_advance(QissLexer *lexer)
{
    if (lexer->fault)
        return;
    lexer->line = lexer->next_line;
    const char *at = skip_blanks(lexer, lexer->end);
    lexer->start = at;
    /* This stands for a single character, and is QISS_TOKEN_END at the end of the text. */
    lexer->kind = (guchar)*at;
    if (g_ascii_isalpha(*at) || *at == '_') {
        lexer->kind = QISS_TOKEN_NAME;
        while (g_ascii_isalnum(*at) || *at == '_')
            at++;
    } else if (starts_number(at)) {
        lexer->kind = QISS_TOKEN_NUMBER;
        at = skip_number(at);
    } else if (starts_string(at)) {
        lexer->kind = QISS_TOKEN_STRING;
        at = strchr(at + 1, '"') + 1;
    } else if (at[0] == '-' && at[1] == '>') {
        lexer->kind = QISS_TOKEN_ARROW;
        at += 2;
    } else if (*at) {
        at = g_utf8_next_char(at);
    }
    lexer->end = at;
}

void qiss_lexer_start(QissLexer *lexer, const char *text)
{
    *lexer = (QissLexer){.end = text, .next_line = 1};
    qiss_lexer_advance(lexer);
}

gboolean qiss_lexer_fail(QissLexer *lexer, int code, const char *format, ...)
{
    if (lexer->fault)
        return FALSE;
    va_list arguments;
    va_start(arguments, format);
    lexer->fault = g_error_new_valist(QISS_ERROR, code, format, arguments);
    va_end(arguments);
    g_prefix_error(&lexer->fault, "%d: ", lexer->line);
    lexer->kind = QISS_TOKEN_END;
    return FALSE;
}

gboolean qiss_lexer_reject(QissLexer *lexer, const char *wanted)
{
    if (lexer->kind == QISS_TOKEN_END)
        return QISS_FAULT(lexer, INPUT, "expected %s, but the file ends", wanted);
    g_autofree char *found =
        g_strndup(lexer->start, MIN(lexer->end - lexer->start, MAX_QUOTED_BYTES));
    g_autofree char *quoted = qiss_quote(found);
    /* The error is put on the line of the unexpected token. But a missing semicolon belongs to the
     * line that it would have ended. */
    if (!g_str_equal(wanted, "';'"))
        lexer->line = lexer->next_line;
    return QISS_FAULT(lexer, INPUT, "expected %s, but found %s", wanted, quoted);
}

gboolean qiss_lexer_expect(QissLexer *lexer, int kind)
{
    if (qiss_lexer_accept(lexer, kind))
        return TRUE;
    const char quoted[] = {'\'', (char)kind, '\'', '\0'};
    return qiss_lexer_reject(lexer, kind == QISS_TOKEN_ARROW ? "'->'" : quoted);
}

const char *qiss_lexer_name(QissLexer *lexer)
{
    gsize length = lexer->end - lexer->start;
    lexer->name[0] = '\0';
    if (lexer->kind != QISS_TOKEN_NAME || length > QISS_MAX_QASM_NAME) {
        qiss_lexer_reject(lexer, lexer->kind == QISS_TOKEN_NAME ? "a name of at most 255 characters"
                                                                : "a name");
        return lexer->name;
    }
    memcpy(lexer->name, lexer->start, length);
    lexer->name[length] = '\0';
    qiss_lexer_advance(lexer);
    return lexer->name;
}

gint64 qiss_lexer_integer(QissLexer *lexer)
{
    if (lexer->kind != QISS_TOKEN_NUMBER || skip_digits(lexer->start) != lexer->end ||
        lexer->end - lexer->start > MAX_DIGITS) {
        qiss_lexer_reject(lexer, "a whole number of at most 18 digits");
        return 0;
    }
    gint64 number = 0;
    for (const char *at = lexer->start; at < lexer->end; at++)
        number = 10 * number + (*at - '0');
    qiss_lexer_advance(lexer);
    return number;
}
