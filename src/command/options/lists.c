#include "command/options/lists.h"
#include "base/user-number.h"
#include "command/options/readers.h"

#include <string.h>

/* The longest list of numbers, and the longest number that can be the end of a range. */
#define MAX_ITEMS 10000
#define MAX_RANGE_DIGITS 1000

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

GStrv qiss_split_at_commas(const char *text)
{
    /* g_strsplit makes no part of an empty text, but a reader must see it to refuse it. */
    GStrv parts = *text ? g_strsplit(text, ",", -1) : g_strdupv((char *[]){"", NULL});
    for (char **part = parts; *part; part++)
        g_strstrip(*part);
    return parts;
}

gboolean qiss_list_add_distinct(GPtrArray *items, char *item, GError **error)
{
    gboolean is_repeated = g_ptr_array_find_with_equal_func(items, item, g_str_equal, NULL);
    g_ptr_array_add(items, item);
    if (is_repeated)
        return QISS_REFUSE(error, item, "is named twice");
    return TRUE;
}

/* Reads one end of a range as an exact decimal, so that steps add up without rounding. The option's
 * own reader sees it first, since that has the better message for a bad value. */
static gboolean read_range_end(const QissOption *option, const char *text, mpz_t scaled,
                               GError **error)
{
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    g_autofree gpointer unused = g_malloc0(option->size);
    if (!option->read(option, text, unused, owned, error))
        return FALSE;
    if (!qiss_user_number_scaled(text, scaled) || mpz_sizeinbase(scaled, 10) >= MAX_RANGE_DIGITS)
        return QISS_REFUSE(error, text, "cannot be the end of a range; list the values");
    return TRUE;
}

/* Adds the numbers of A..B or A..B:STEP. It stops just past MAX_ITEMS, for the caller to refuse. */
static gboolean add_range(const QissOption *option, const char *text, GPtrArray *items,
                          GError **error)
{
    const char *dots = strstr(text, "..");
    const char *colon = strchr(dots, ':');
    g_autofree char *first_text = g_strndup(text, dots - text);
    g_autofree char *last_text = g_strndup(dots + 2, strcspn(dots + 2, ":"));
    const char *step_text = colon ? colon + 1 : "1";

    QISS_BIG(number);
    QISS_BIG(last);
    QISS_BIG(step);
    if (!read_range_end(option, first_text, number, error) ||
        !read_range_end(option, last_text, last, error))
        return FALSE;
    if (!qiss_user_number_scaled(step_text, step) || mpz_sgn(step) == 0)
        return QISS_REFUSE(error, step_text, "is not a step above 0");
    if (mpz_cmp(last, number) < 0)
        return QISS_REFUSE(error, text, "runs backwards");
    if (!colon && option->read == qiss_read_real)
        return QISS_REFUSE(error, text, "needs a step, as in 0.01..0.05:0.01");

    while (mpz_cmp(number, last) <= 0 && items->len <= MAX_ITEMS) {
        g_ptr_array_add(items, qiss_format_decimal(number, QISS_USER_NUMBER_PLACES));
        mpz_add(number, number, step);
    }
    return TRUE;
}

/* Adds a number or a range. A range that is written 1-7 or 1:7 is refused with a hint. */
static gboolean add_numbers(const QissOption *option, const char *text, GPtrArray *items,
                            GError **error)
{
    /* Compiling a regular expression is slow, so a cheap test goes first. */
    gsize digits = strspn(text, G_CSET_DIGITS);
    gboolean may_be_range = digits > 0 && (text[digits] == '-' || text[digits] == ':');
    if (may_be_range && matches("^[0-9]+[-:][0-9]+$", text))
        return QISS_REFUSE(error, text, "is not a number; for a range, write %.*s..%s", (int)digits,
                           text, text + digits + 1);
    if (strstr(text, ".."))
        return add_range(option, text, items, error);
    g_ptr_array_add(items, g_strdup(text));
    return TRUE;
}

gboolean qiss_split_numbers(const QissOption *option, const char *text, GPtrArray *items,
                            GError **error)
{
    /* In "1,000" the comma is meant for thousands, and 000 must not pass for a number. */
    if (strchr(text, ',') && matches(",0[0-9]", text))
        return QISS_REFUSE(error, text,
                           "has an item that starts with 0; commas separate items, not thousands");
    g_auto(GStrv) parts = qiss_split_at_commas(text);
    for (char **part = parts; *part; part++)
        if (!add_numbers(option, *part, items, error))
            return FALSE;
    if (items->len > MAX_ITEMS) {
        g_autofree char *quoted = qiss_quote(text);
        return QISS_FAIL(error, LIMIT, "%s takes the sweep past the limit of 10,000 sizes", quoted);
    }
    return TRUE;
}

/* A group that starts with 0 is no item of a list, and so settles the matter. */
gboolean qiss_amounts_are_ambiguous(const char *text)
{
    return qiss_user_number_is_grouped(text) && !strstr(text, ",0");
}

/* Reports print amounts such as 4,251, and people sweep 10,100 or 120,125,130. So an ambiguous text
 * is taken for a list if all its later groups are multiples of 50, or if its first group has three
 * digits like the rest. */
static gboolean is_one_amount(const char *text)
{
    if (qiss_amounts_are_ambiguous(text))
        return !matches("^[0-9]+(,[0-9][05]0)+$|^[0-9]{3},", text);
    return qiss_user_number_is_grouped(text);
}

gboolean qiss_split_amounts(const QissOption *option, const char *text, GPtrArray *items,
                            GError **error)
{
    if (!is_one_amount(text))
        return qiss_split_numbers(option, text, items, error);
    g_ptr_array_add(items, g_strdup(text));
    return TRUE;
}

gboolean qiss_split_words(const QissOption *option, const char *text, GPtrArray *items,
                          GError **error)
{
    g_auto(GStrv) words = g_ascii_strcasecmp(text, "all") == 0 ? g_strsplit(option->words, "|", -1)
                                                               : qiss_split_at_commas(text);
    for (char **word = words; *word; word++)
        if (!qiss_list_add_distinct(items, g_ascii_strdown(*word, -1), error))
            return FALSE;
    return TRUE;
}

/* The length of the first name in @text. That is the longest start which names a file and ends at a
 * comma or at the end. If there is none, the name ends at the first comma. */
static gsize first_name_length(const char *text)
{
    g_autofree char *name = g_strndup(text, PATH_MAX);
    char *comma = strrchr(name, ',');
    while (comma && !g_file_test(name, G_FILE_TEST_EXISTS)) {
        *comma = '\0';
        comma = strrchr(name, ',');
    }
    return strlen(name);
}

gboolean qiss_split_files(G_GNUC_UNUSED const QissOption *option, const char *text,
                          GPtrArray *items, GError **error)
{
    while (TRUE) {
        gsize length = first_name_length(text);
        if (!qiss_list_add_distinct(items, g_strndup(text, length), error))
            return FALSE;
        if (text[length] != ',')
            return TRUE;
        text += length + 1;
        text += strspn(text, " ");
    }
}
