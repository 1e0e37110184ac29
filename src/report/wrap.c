#include "report/wrap.h"

#include <string.h>

static int character_width(gunichar character)
{
    /* ASCII needs no look-up in Unicode's tables. */
    if (character < 0x80)
        return 1;
    if (g_unichar_iszerowidth(character))
        return 0;
    return g_unichar_iswide(character) ? 2 : 1;
}

int qiss_text_width(const char *text)
{
    int width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += character_width(g_utf8_get_char(text));
    return width;
}

/* Returns where the line that starts at @text ends. It takes at least one character, so that
 * wrapping always advances. */
static const char *find_line_end(const char *text, int width, gboolean breaks_words)
{
    const char *last_space = NULL;
    const char *at = text;
    for (int used = 0; *at; at = g_utf8_next_char(at)) {
        used += character_width(g_utf8_get_char(at));
        if (at == text)
            continue;
        if (*at == ' ')
            last_space = at;
        if (used > width && last_space)
            return last_space;
        if (used > width && breaks_words)
            return at;
    }
    return at;
}

GStrv qiss_text_wrap(const char *text, int width, gboolean breaks_words)
{
    GPtrArray *lines = g_ptr_array_new();
    do {
        const char *end = find_line_end(text, width, breaks_words);
        g_ptr_array_add(lines, g_strndup(text, end - text));
        text = end + strspn(end, " ");
    } while (*text);
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

GStrv qiss_title_wrap(const char *title, int width)
{
    const char *colon = strstr(title, ": ");
    /* The first half is measured in bytes, which are never fewer than its columns. The second is
     * measured with the ": " before it. Both err on the safe side. */
    gboolean halves_fit = colon && colon - title < width && qiss_text_width(colon) <= width;
    if (qiss_text_width(title) <= width || !halves_fit)
        return qiss_text_wrap(title, width, TRUE);
    g_autofree char *heading = g_strndup(title, colon + 1 - title);
    char *lines[] = {heading, (char *)colon + strlen(": "), NULL};
    return g_strdupv(lines);
}
