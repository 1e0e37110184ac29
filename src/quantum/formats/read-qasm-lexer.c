#include "quantum/formats/read-qasm-lexer.h"

#include <string.h>

#define MAX_DIGITS 18

static const char *skip_blanks(QissLexer *lexer, const char *at)
{
    for (;; at++) {
        if (at[0] == '/' && at[1] == '/')
            at += strcspn(at, "\n");
        if (!g_ascii_isspace(*at))
            return at;
        lexer->next_line += *at == '\n';
    }
}

static const char *skip_digits(const char *at)
{
    while (g_ascii_isdigit(*at))
        at++;
    return at;
}

static const char *skip_number(const char *at)
{
    at = skip_digits(at);
    at = *at == '.' ? skip_digits(at + 1) : at;
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    return g_ascii_isdigit(*exponent) ? skip_digits(exponent) : at;
}

void qiss_lexer_advance(QissLexer *lexer)
{
    if (lexer->fault)
        return;
    lexer->line = lexer->next_line;
    const char *at = lexer->start = skip_blanks(lexer, lexer->end);
    lexer->kind = (guchar)*at;
    if (g_ascii_isalpha(*at) || *at == '_') {
        lexer->kind = QISS_TOKEN_NAME;
        while (g_ascii_isalnum(*at) || *at == '_')
            at++;
    } else if (g_ascii_isdigit(at[*at == '.'])) {
        lexer->kind = QISS_TOKEN_NUMBER;
        at = skip_number(at);
    } else if (*at == '"' && at[1 + strcspn(at + 1, "\"\n")] == '"') {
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
    g_autofree char *found = g_strndup(lexer->start, MIN(lexer->end - lexer->start, 100));
    g_autofree char *quoted = qiss_quote(found);
    /* A semicolon is missed on the line that it would end. */
    if (!g_str_equal(wanted, "';'"))
        lexer->line = lexer->next_line;
    return QISS_FAULT(lexer, INPUT, "expected %s, but found %s", wanted, quoted);
}

gboolean qiss_lexer_expect(QissLexer *lexer, int kind)
{
    const char sign[] = {'\'', (char)kind, '\'', '\0'};
    return qiss_lexer_accept(lexer, kind) ||
           qiss_lexer_reject(lexer, kind == QISS_TOKEN_ARROW ? "'->'" : sign);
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
        lexer->end - lexer->start > MAX_DIGITS)
        return qiss_lexer_reject(lexer, "a whole number of at most 18 digits");
    gint64 number = 0;
    for (const char *at = lexer->start; at < lexer->end; at++)
        number = 10 * number + (*at - '0');
    qiss_lexer_advance(lexer);
    return number;
}
