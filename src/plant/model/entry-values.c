#include "plant/model/entry-values.h"
#include "plant/model/model.h"

#include <string.h>

#define SEPARATORS ",; "

char *qiss_entry_text(const QissEntry *entry)
{
    g_autofree char *text = g_strndup(entry->value, strcspn(entry->value, "#;"));
    return g_strdup(qiss_unquote(text));
}

static gboolean refuse(const QissEntry *entry, const char *text, const char *cause, GError **error)
{
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL_AT(error, entry->line, "%s: %s %s", entry->key, quoted, cause);
}

static const char *why_no_decimal(const char *text)
{
    if (text[0] == '\0')
        return "is empty; give a number";
    if (text[0] == '-' || g_str_has_prefix(text, "−"))
        return "is negative";
    if (strchr(text, ',') && text[strspn(text, "0123456789,.")] == '\0')
        return "has a comma; write decimals with a point, and thousands without a separator";
    if (text[strspn(text, "0123456789.")] == '\0' && strchr(text, '.') == strrchr(text, '.') &&
        strlen(text) > QISS_PLACES)
        return "has more than the limit of " G_STRINGIFY(QISS_PLACES) " decimal places";
    return "is not a number";
}

gboolean qiss_entry_decimal(const QissEntry *entry, const char *text, gint64 max,
                            gint64 *millionths, GError **error)
{
    QISS_BIG(scaled);
    if (!qiss_parse_decimal(text + (text[0] == '+'), QISS_PLACES, scaled))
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

/* A semicolon may split a list or start a comment. It starts one if words follow, and either the
 * list is split in another way or the semicolon stands apart and no number comes next. */
static void cut_list_comment(char *text)
{
    text[strcspn(text, "#")] = '\0';
    g_strstrip(text);
    char *first = strchr(text, ';');
    for (char *at = first; at; at = strchr(at + 1, ';')) {
        gsize item = strcspn(text, SEPARATORS);
        gboolean split_otherwise = at == first && text + item + strspn(text + item, " ") < at;
        char next = at[1 + strspn(at + 1, " ")];
        gboolean apart = at == text || at[-1] == ' ';
        if ((split_otherwise && has_letter(at)) || (apart && !strchr("0123456789+-.\"'", next))) {
            *at = '\0';
            return;
        }
    }
}

typedef enum {
    BY_SPACE = 1 << 0,
    BY_BARE_COMMA = 1 << 1,
    BY_COMMA = 1 << 2,
    BY_SEMICOLON = 1 << 3,
    BY_TWO_MARKS = 1 << 4,
} Separator;

static Separator classify(const char *gap, gsize length)
{
    gsize spaces = strspn(gap, " ");
    if (spaces == length)
        return BY_SPACE;
    if (spaces + 1 + strspn(gap + spaces + 1, " ") < length)
        return BY_TWO_MARKS;
    if (gap[spaces] == ';')
        return BY_SEMICOLON;
    return length == 1 ? BY_BARE_COMMA : BY_COMMA;
}

/* Returns every kind of separator that it met. A last separator is allowed, as in GLib's lists. */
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

static const char *why_no_list(guint used, const GPtrArray *items, gboolean one_comma)
{
    if (items->len == 0)
        return "is empty; give a list such as 0, 5, 8";
    if (used & BY_TWO_MARKS)
        return "has an empty item";
    gboolean mixed = (used & (used - 1)) != 0;
    gboolean descends =
        one_comma && g_ascii_strtod(items->pdata[0], NULL) > g_ascii_strtod(items->pdata[1], NULL);
    if ((mixed && (used & BY_BARE_COMMA)) || descends)
        return "may hold a decimal comma; write decimals with a point, as in 0, 7.5, 8";
    return mixed ? "mixes separators; use only commas, semicolons or spaces" : NULL;
}

GStrv qiss_entry_list(const QissEntry *entry, gboolean *may_be_decimal_commas, GError **error)
{
    g_autofree char *typed = g_strdup(entry->value);
    cut_list_comment(typed);
    const char *text = qiss_unquote(typed);
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    guint used = split(text, items);
    *may_be_decimal_commas = used == BY_BARE_COMMA && !strchr(text, '.');
    const char *cause = why_no_list(used, items, *may_be_decimal_commas && items->len == 2);
    if (cause) {
        refuse(entry, text, cause, error);
        return NULL;
    }
    g_ptr_array_add(items, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&items), FALSE);
}
