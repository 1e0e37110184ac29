#include "report/wrap.h"

#include <string.h>

static int character_width(gunichar character)
{
    if (character < 0x80)
        return 1;
    return g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
}

int qiss_text_width(const char *text)
{
    int width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += character_width(g_utf8_get_char(text));
    return width;
}

GStrv qiss_text_wrap(const char *text, int width, gboolean breaks_words)
{
    GPtrArray *lines = g_ptr_array_new();
    do {
        const char *end = text;
        const char *space = NULL;
        for (int used = 0; *end; end = g_utf8_next_char(end)) {
            space = *end == ' ' && end > text ? end : space;
            used += character_width(g_utf8_get_char(end));
            if (used > width && end > text && (space || breaks_words))
                break;
        }
        end = *end && space ? space : end;
        g_ptr_array_add(lines, g_strndup(text, end - text));
        text = end + strspn(end, " ");
    } while (*text);
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

GStrv qiss_title_wrap(const char *title, int width)
{
    const char *colon = strstr(title, ": ");
    if (!colon || qiss_text_width(title) <= width || qiss_text_width(colon) > width ||
        colon - title >= width)
        return qiss_text_wrap(title, width, TRUE);
    g_autofree char *heading = g_strndup(title, colon + 1 - title);
    return g_strdupv((char *[]){heading, (char *)colon + 2, NULL});
}
