/* Splits the value of an option into the items of a sweep. */
#include "base/user-number.h"
#include "command/job/option-values.h"

#include <string.h>

#define MAX_ITEMS 10000

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

static GStrv split_list(const char *text)
{
    GStrv items = *text ? g_strsplit(text, ",", -1) : g_strdupv((char *[]){"", NULL});
    for (char **item = items; *item; item++)
        g_strstrip(*item);
    return items;
}

static gboolean read_end(const QissOption *option, const char *text, mpz_t scaled, GError **error)
{
    g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
    g_autofree gpointer unused = g_malloc0(option->size);
    return option->read(option, text, unused, memory, error) &&
           ((qiss_user_number_scaled(text, scaled) && mpz_sizeinbase(scaled, 10) < 1000) ||
            QISS_REFUSE(error, text, "cannot be the end of a range; list the values"));
}

static gboolean add_range(const QissOption *option, const char *text, GPtrArray *items,
                          GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);
    g_auto(GStrv) rest = g_strsplit(ends[1], ":", 2);
    QISS_BIG(number);
    QISS_BIG(last);
    QISS_BIG(step);
    if (!read_end(option, ends[0], number, error) ||
        !read_end(option, rest[0] ? rest[0] : "", last, error))
        return FALSE;
    if (!qiss_user_number_scaled(rest[1] ? rest[1] : "1", step) || mpz_sgn(step) == 0)
        return QISS_REFUSE(error, rest[1], "is not a step above 0");
    if (mpz_cmp(last, number) < 0)
        return QISS_REFUSE(error, text, "runs backwards");
    if (!rest[1] && option->read == qiss_read_real)
        return QISS_REFUSE(error, text, "needs a step, as in 0.01..0.05:0.01");
    for (; mpz_cmp(number, last) <= 0 && items->len <= MAX_ITEMS; mpz_add(number, number, step))
        g_ptr_array_add(items, qiss_format_decimal(number, QISS_USER_NUMBER_PLACES));
    return TRUE;
}

QISS_SPLITTER(numbers)
{
    /* In "1,000" the comma is meant for thousands, and 000 must not pass for a number. */
    if (strchr(text, ',') && matches(",0[0-9]", text))
        return QISS_REFUSE(error, text,
                           "has an item that starts with 0; commas separate items, not thousands");
    g_auto(GStrv) parts = split_list(text);
    for (char **part = parts; *part; part++) {
        gsize digits = strspn(*part, G_CSET_DIGITS);
        if (digits && strchr("-:", (*part)[digits]) && matches("^[0-9]+[-:][0-9]+$", *part))
            return QISS_REFUSE(error, *part, "is not a number; for a range, write %.*s..%s",
                               (int)digits, *part, *part + digits + 1);
        if (!strstr(*part, ".."))
            g_ptr_array_add(items, g_strdup(*part));
        else if (!add_range(option, *part, items, error))
            return FALSE;
    }
    g_autofree char *quoted = qiss_quote(text);
    return items->len <= MAX_ITEMS ||
           QISS_FAIL(error, LIMIT, "%s takes the sweep past the limit of 10,000 sizes", quoted);
}

gboolean qiss_amounts_are_ambiguous(const char *text)
{
    return qiss_user_number_is_grouped(text) && !strstr(text, ",0");
}

/* Reports print 4,251, and people sweep 10,100 or 120,125,130. */
QISS_SPLITTER(amounts)
{
    if (!qiss_user_number_is_grouped(text) ||
        (qiss_amounts_are_ambiguous(text) && matches("^[0-9]+(,[0-9][05]0)+$|^[0-9]{3},", text)))
        return qiss_split_numbers(option, text, items, error);
    g_ptr_array_add(items, g_strdup(text));
    return TRUE;
}

static gboolean add_once(GPtrArray *items, char *item, GError **error)
{
    gboolean known = g_ptr_array_find_with_equal_func(items, item, g_str_equal, NULL);
    g_ptr_array_add(items, item);
    return !known || QISS_REFUSE(error, item, "is named twice");
}

QISS_SPLITTER(words)
{
    g_auto(GStrv) names = g_ascii_strcasecmp(text, "all") == 0 ? g_strsplit(option->words, "|", -1)
                                                               : split_list(text);
    for (char **name = names; *name; name++)
        if (!add_once(items, g_ascii_strdown(*name, -1), error))
            return FALSE;
    return TRUE;
}

/* The longest start of @text that ends at a comma and names a file, or else its first item. */
static gsize first_file(const char *text)
{
    g_autofree char *name = g_strndup(text, PATH_MAX);
    for (char *comma = NULL;
         (comma = strrchr(name, ',')) && !g_file_test(name, G_FILE_TEST_EXISTS);)
        *comma = '\0';
    return strlen(name);
}

QISS_SPLITTER(files)
{
    for (gsize length = 0;; text += length + 1 + strspn(text + length + 1, " ")) {
        length = first_file(text);
        if (!add_once(items, g_strndup(text, length), error))
            return FALSE;
        if (text[length] != ',')
            return TRUE;
    }
}

/* A setting starts another machine if it follows a name, or if this machine has its key. */
QISS_SPLITTER(machines)
{
    g_auto(GStrv) parts = split_list(text);
    for (char **part = parts; *part;) {
        GString *machine = g_string_new(*part++);
        while (*part && strchr(machine->str, '=') && strchr(*part, '=')) {
            g_autofree char *key = g_strdup_printf(",%.*s", (int)strcspn(*part, "=") + 1, *part);
            if (g_str_has_prefix(machine->str, key + 1) || strstr(machine->str, key))
                break;
            g_string_append_printf(machine, ",%s", *part++);
        }
        if (!add_once(items, g_string_free(machine, FALSE), error))
            return FALSE;
    }
    return TRUE;
}
