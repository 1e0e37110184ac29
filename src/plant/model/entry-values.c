#include "plant/model/entry-values.h"
#include "plant/model/model.h"

#include <string.h>

/* The characters that can stand between the items of a list. */
#define SEPARATORS ",; "

char *qiss_entry_text(const QissEntry *entry)
{
    g_autofree char *text = g_strndup(entry->value, strcspn(entry->value, "#;"));
    return g_strdup(qiss_unquote(text));
}

/* Fails with a message such as "7: hours: '-5' is negative". */
static gboolean refuse(const QissEntry *entry, const char *text, const char *cause, GError **error)
{
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL_AT(error, entry->line, "%s: %s %s", entry->key, quoted, cause);
}

static gboolean consists_of(const char *text, const char *characters)
{
    return text[strspn(text, characters)] == '\0';
}

/* Names the likeliest reason why @text did not parse as a decimal. */
static const char *why_no_decimal(const char *text)
{
    if (text[0] == '\0')
        return "is empty; give a number";
    if (text[0] == '-' || g_str_has_prefix(text, "−"))
        return "is negative";
    if (strchr(text, ',') && consists_of(text, "0123456789,."))
        return "has a comma; write decimals with a point, and thousands without a separator";
    gboolean has_two_points = strchr(text, '.') != strrchr(text, '.');
    if (consists_of(text, "0123456789.") && !has_two_points && strlen(text) > QISS_PLACES)
        return "has more than the limit of " G_STRINGIFY(QISS_PLACES) " decimal places";
    return "is not a number";
}

gboolean qiss_entry_decimal(const QissEntry *entry, const char *text, gint64 max,
                            gint64 *millionths, GError **error)
{
    QISS_BIG(scaled);
    const char *digits = text[0] == '+' ? text + 1 : text;
    if (!qiss_parse_decimal(digits, QISS_PLACES, scaled))
        return refuse(entry, text, why_no_decimal(text), error);
    if (mpz_cmp_si(scaled, max * QISS_MILLION) > 0) {
        g_autofree char *limit = qiss_format_count(max);
        g_autofree char *cause = g_strdup_printf("is above the limit of %s", limit);
        return refuse(entry, text, cause, error);
    }
    *millionths = mpz_get_si(scaled);
    return TRUE;
}

gboolean qiss_entry_integer(const QissEntry *entry, const char *text, QissRange allowed,
                            gint64 *value, GError **error)
{
    gint64 millionths = 0;
    if (!qiss_entry_decimal(entry, text, allowed.max, &millionths, error))
        return FALSE;
    if (millionths % QISS_MILLION != 0)
        return refuse(entry, text, "is not a whole number", error);
    /* Where a point marks thousands, "10.000" means ten thousand. */
    if (millionths > 0 && g_str_has_suffix(text, ".000"))
        return refuse(entry, text, "is ambiguous; write it without the point", error);
    *value = millionths / QISS_MILLION;
    if (*value >= allowed.min)
        return TRUE;
    g_autofree char *cause = g_strdup_printf("is below %" G_GINT64_FORMAT, allowed.min);
    return refuse(entry, text, cause, error);
}

static gboolean has_letter(const char *text)
{
    for (; *text; text = g_utf8_next_char(text))
        if (g_unichar_isalpha(g_utf8_get_char(text)))
            return TRUE;
    return FALSE;
}

/* Cuts the comment off a list. A '#' always starts one, but a semicolon may also separate items. It
 * starts a comment in two cases:
 *
 *   - The list already has another separator, and words follow: "0, 5, 8; 3 options".
 *   - It has a space before it, and no number comes next: "0; 5; 8 ; a remark". */
static void cut_list_comment(char *text)
{
    text[strcspn(text, "#")] = '\0';
    g_strstrip(text);
    const char *after_first_item = text + strcspn(text, SEPARATORS);
    after_first_item += strspn(after_first_item, " ");
    char *first = strchr(text, ';');
    for (char *semicolon = first; semicolon; semicolon = strchr(semicolon + 1, ';')) {
        gboolean has_other_separator = semicolon == first && after_first_item < semicolon;
        gboolean stands_apart = semicolon == text || semicolon[-1] == ' ';
        char next = semicolon[1 + strspn(semicolon + 1, " ")];
        gboolean words_are_next = next != '\0' && !strchr("0123456789+-.\"'", next);
        if ((has_other_separator && has_letter(semicolon)) || (stands_apart && words_are_next)) {
            *semicolon = '\0';
            return;
        }
    }
}

/* The kinds of gap between two items, as flags. */
typedef enum {
    BY_SPACE = 1 << 0,      /* "4 5" */
    BY_BARE_COMMA = 1 << 1, /* "4,5" */
    BY_COMMA = 1 << 2,      /* "4, 5" */
    BY_SEMICOLON = 1 << 3,  /* "4;5" or "4; 5" */
    BY_TWO_MARKS = 1 << 4,  /* "4, , 5" */
} Separator;

/* @gap is the run of @length separator characters between two items. */
static Separator classify(const char *gap, gsize length)
{
    gsize spaces = strspn(gap, " ");
    if (spaces == length)
        return BY_SPACE;
    gsize after_mark = spaces + 1;
    if (after_mark + strspn(gap + after_mark, " ") < length)
        return BY_TWO_MARKS;
    if (gap[spaces] == ';')
        return BY_SEMICOLON;
    return length == 1 ? BY_BARE_COMMA : BY_COMMA;
}

/* Adds the items of @text to @items, and returns the Separator flags of the gaps between them. A
 * separator after the last item is ignored, as in GLib's lists. */
static guint split(const char *text, GPtrArray *items)
{
    guint used = 0;
    while (*text) {
        gsize length = strcspn(text, SEPARATORS);
        g_autofree char *item = g_strndup(text, length);
        g_ptr_array_add(items, g_strdup(qiss_unquote(item)));
        gsize gap = strspn(text + length, SEPARATORS);
        if (text[length + gap])
            used |= classify(text + length, gap);
        text += length + gap;
    }
    return used;
}

/* Returns why a list that was split by the @used separators is refused, or NULL if it is not. */
static const char *why_no_list(guint used, const GPtrArray *items, gboolean may_be_decimal_commas)
{
    if (items->len == 0)
        return "is empty; give a list such as 0, 5, 8";
    if (used & BY_TWO_MARKS)
        return "has an empty item";
    gboolean is_mixed = __builtin_popcount(used) > 1;
    /* Hours are usually listed upwards, so "7,5" is far likelier to be a decimal than "4,5" is. The
     * latter only gets a warning. */
    gboolean is_falling_pair =
        may_be_decimal_commas && items->len == 2 &&
        g_ascii_strtod(items->pdata[0], NULL) > g_ascii_strtod(items->pdata[1], NULL);
    if ((is_mixed && (used & BY_BARE_COMMA)) || is_falling_pair)
        return "may hold a decimal comma; write decimals with a point, as in 0, 7.5, 8";
    if (is_mixed)
        return "mixes separators; use only commas, semicolons or spaces";
    return NULL;
}

GStrv qiss_entry_list(const QissEntry *entry, gboolean *may_be_decimal_commas, GError **error)
{
    g_autofree char *typed = g_strdup(entry->value);
    cut_list_comment(typed);
    const char *text = qiss_unquote(typed);
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    guint used = split(text, items);
    *may_be_decimal_commas = used == BY_BARE_COMMA && !strchr(text, '.');
    const char *cause = why_no_list(used, items, *may_be_decimal_commas);
    if (cause) {
        refuse(entry, text, cause, error);
        return NULL;
    }
    g_ptr_array_add(items, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&items), FALSE);
}
