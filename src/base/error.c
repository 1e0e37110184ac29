#include "base/error.h"

/* A message quotes at most so many characters of a text. */
#define MAX_QUOTE_LENGTH 60

GQuark qiss_error_quark(void)
{
    return g_quark_from_static_string("qiss-error-quark");
}

char *qiss_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(out, g_unichar_iscntrl(character) ? '?' : character);
    }
    return g_string_free(out, FALSE);
}

char *qiss_quote(const char *text)
{
    g_autofree char *printable = qiss_printable(text);
    if (g_utf8_strlen(printable, -1) <= MAX_QUOTE_LENGTH)
        return g_strdup_printf("'%s'", printable);
    *g_utf8_offset_to_pointer(printable, MAX_QUOTE_LENGTH) = '\0';
    return g_strdup_printf("'%s...'", printable);
}

gboolean qiss_refuse(GError **error, const char *text, char *cause)
{
    g_autofree char *quoted = qiss_quote(text);
    g_autofree char *owned = cause;
    return QISS_FAIL(error, INPUT, "%s %s", quoted, owned);
}
