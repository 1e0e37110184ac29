#include "base/decode.h"
#include "base/error.h"

#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF
#define ZERO_WIDTH_SPACE 0x200B
#define DOS_END_OF_FILE 0x1A

static gboolean starts_with(const char *data, gsize length, const char *mark, gsize mark_length)
{
    return length >= mark_length && memcmp(data, mark, mark_length) == 0;
}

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

static gboolean append_normalized(GString *out, gunichar character, gboolean keeps_tabs)
{
    if (character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE ||
        character == DOS_END_OF_FILE)
        return TRUE;
    if (character == '\r' || character == '\n')
        character = '\n';
    else if (g_unichar_isspace(character))
        character = character == '\t' && keeps_tabs ? character : ' ';
    else if (g_unichar_iscntrl(character))
        return FALSE;
    g_string_append_unichar(out, character);
    return TRUE;
}

static int last_line(const GString *text)
{
    int line = 1;
    for (gsize i = 0; i < text->len; i++)
        line += text->str[i] == '\n';
    return line;
}

char *qiss_decode_text(const char *data, gsize length, gboolean keeps_tabs, GError **error)
{
    const char *encoding = detect_encoding(data, length);
    gsize size = length;
    g_autofree char *converted = NULL;
    if (!g_str_equal(encoding, "UTF-8"))
        data = converted = g_convert(data, (gssize)length, "UTF-8", encoding, NULL, &size, NULL);
    if (!data)
        return QISS_FAIL_NULL(error, INPUT, "1: the file is not valid %s text; save it as UTF-8",
                              encoding);

    g_autoptr(GString) out = g_string_sized_new(size);
    for (const char *at = data, *end = data + size; at < end; at = g_utf8_next_char(at)) {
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
