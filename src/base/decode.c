#include "base/decode.h"
#include "base/error.h"

#include <string.h>

/* Editors leave these in a file unseen, so they are dropped. */
#define BYTE_ORDER_MARK 0xFEFF
#define ZERO_WIDTH_SPACE 0x200B
#define DOS_END_OF_FILE 0x1A

static gboolean starts_with(const char *data, gsize length, const char *mark, gsize mark_length)
{
    return length >= mark_length && memcmp(data, mark, mark_length) == 0;
}

/* The mark of UTF-32LE begins with that of UTF-16LE, so it has to be tried first. */
static const char *detect_encoding(const char *data, gsize length)
{
    if (starts_with(data, length, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(data, length, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(data, length, "\xEF\xBB\xBF", 3))
        return "UTF-8";
    /* A file starts with an ASCII character, so a zero byte beside it gives UTF-16 away. */
    if (starts_with(data, length, "\xFF\xFE", 2) || (length >= 2 && data[0] && !data[1]))
        return "UTF-16LE";
    if (starts_with(data, length, "\xFE\xFF", 2) || (length >= 2 && !data[0] && data[1]))
        return "UTF-16BE";
    return g_utf8_validate_len(data, length, NULL) ? "UTF-8" : "WINDOWS-1252";
}

/* Returns FALSE for a character that has no place in text. */
static gboolean append_normalized(GString *out, gunichar character, gboolean keeps_tabs)
{
    if (character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE ||
        character == DOS_END_OF_FILE)
        return TRUE;
    if (character == '\r' || character == '\n') {
        character = '\n';
    } else if (g_unichar_isspace(character)) {
        if (character != '\t' || !keeps_tabs)
            character = ' ';
    } else if (g_unichar_iscntrl(character)) {
        return FALSE;
    }
    g_string_append_unichar(out, character);
    return TRUE;
}

/* The number of the line in which @text ends, counted from 1. */
static int last_line(const GString *text)
{
    int line = 1;
    for (gsize i = 0; i < text->len; i++)
        if (text->str[i] == '\n')
            line++;
    return line;
}

/* @data claims to be UTF-8, but a byte-order mark is no proof of that, so it is validated here. */
static char *normalize(const char *data, gsize size, gboolean keeps_tabs, GError **error)
{
    g_autoptr(GString) out = g_string_sized_new(size);
    for (const char *at = data, *end = data + size; at < end; at = g_utf8_next_char(at)) {
        /* CR LF is one line end. */
        if (at[0] == '\r' && at + 1 < end && at[1] == '\n')
            continue;
        gunichar character = g_utf8_get_char_validated(at, end - at);
        if (!g_unichar_validate(character) || !append_normalized(out, character, keeps_tabs))
            return QISS_FAIL_NULL(error, INPUT,
                                  "%d: byte 0x%02X is not text; save the file as UTF-8",
                                  last_line(out), (guchar)*at);
    }
    return g_string_free(g_steal_pointer(&out), FALSE);
}

char *qiss_decode_text(const char *data, gsize length, gboolean keeps_tabs, GError **error)
{
    const char *encoding = detect_encoding(data, length);
    if (g_str_equal(encoding, "UTF-8"))
        return normalize(data, length, keeps_tabs, error);
    gsize size = 0;
    g_autofree char *utf8 = g_convert(data, (gssize)length, "UTF-8", encoding, NULL, &size, NULL);
    if (!utf8)
        return QISS_FAIL_NULL(error, INPUT, "1: the file is not valid %s text; save it as UTF-8",
                              encoding);
    return normalize(utf8, size, keeps_tabs, error);
}
