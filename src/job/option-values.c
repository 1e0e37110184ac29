#include "job/option-values.h"

#include <string.h>

#define MAX_ITEMS 10000

QISS_READER(integer)
{
    g_autofree char *most = qiss_format_count(option->allowed.most);
    return g_ascii_string_to_signed(text, 10, option->allowed.least, option->allowed.most, value,
                                    NULL) ||
           QISS_REFUSE(error, text, "is not a whole number from %ld to %s", option->allowed.least,
                       most);
}

QISS_READER(real)
{
    char *end = NULL;
    double number = g_ascii_strtod(text, &end);
    if (end > text && *end == '/')
        number /= g_ascii_strtod(end + 1, &end);
    *(double *)value = number;
    g_autofree char *above = qiss_format_double("%g", option->above);
    g_autofree char *below = qiss_format_double("%g", option->below);
    return (*end == '\0' && number > option->above && number < option->below) ||
           QISS_REFUSE(error, text, "is not a number above %s and below %s", above, below);
}

QISS_READER(word)
{
    g_auto(GStrv) choices = g_strsplit(option->words, "|", -1);
    for (int *index = value; choices[*index]; ++*index)
        if (g_str_equal(text, choices[*index]))
            return TRUE;
    g_autofree char *list = g_strjoinv(", ", choices);
    return QISS_REFUSE(error, text, "is not one of %s", list);
}

static gboolean read_power(const char *text, mpz_t value)
{
    gsize length = strcspn(text, "^eE");
    g_autofree char *front = g_strndup(text, length);
    if (strchr(front, '.') || !qiss_parse_decimal(front, 0, value))
        return FALSE;
    if (text[length] == '\0')
        return TRUE;
    QISS_BIG(base);
    mpz_set_ui(base, 10);
    if (text[length] == '^') {
        mpz_set(base, value);
        mpz_set_ui(value, 1);
    }
    gint64 exponent = 0;
    if (!g_ascii_string_to_signed(text + length + 1, 10, 0, QISS_MAX_RUN_BITS, &exponent, NULL) ||
        (mpz_sgn(base) > 0 && (double)exponent * qiss_big_log2(base) > QISS_MAX_RUN_BITS))
        return FALSE;
    mpz_pow_ui(base, base, exponent);
    mpz_mul(value, value, base);
    return TRUE;
}

/* A copy in one block of @memory, which needs no mpz_clear. */
static gboolean keep_big(const mpz_t big, mpz_srcptr *value, GPtrArray *memory)
{
    gsize limbs = mpz_size(big);
    mpz_ptr copy = g_malloc0(sizeof(mpz_t) + (limbs + 1) * sizeof(mp_limb_t));
    g_ptr_array_add(memory, copy);
    memcpy(copy + 1, mpz_limbs_read(big), limbs * sizeof(mp_limb_t));
    *value = mpz_roinit_n(copy, (const mp_limb_t *)(copy + 1), (mp_size_t)limbs);
    return TRUE;
}

QISS_READER(big)
{
    QISS_BIG(big);
    return read_power(text, big)
               ? keep_big(big, value, memory)
               : QISS_REFUSE(error, text,
                             "is not a whole number such as 12, 1e30 or 2^162 (at most 2^4000000)");
}

QISS_READER(cost)
{
    QISS_BIG(cost);
    return qiss_parse_decimal(text, 2 * QISS_PLACES, cost)
               ? keep_big(cost, value, memory)
               : QISS_REFUSE(error, text, "is not a cost such as 20 or 318.75");
}

QISS_READER(seed)
{
    return g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, value, NULL) ||
           QISS_REFUSE(error, text, "is not a whole number from 0 to 2^64 - 1");
}

QISS_READER(text)
{
    g_ptr_array_add(memory, *(char **)value = g_strdup(text));
    return TRUE;
}

QISS_READER(plot)
{
    return qiss_plot_knows_file(text)
               ? qiss_read_text(option, text, value, memory, error)
               : QISS_REFUSE(error, text, "does not end in .svg, .pdf, .png or .gp");
}

QISS_READER(circuit)
{
    return qiss_construction_find(text, value, error);
}

QISS_READER(hardware)
{
    return qiss_hardware_parse(text, value, error);
}

static GStrv split_list(const char *text)
{
    GStrv items = *text ? g_strsplit(text, ",", -1) : g_strdupv((char *[]){"", NULL});
    for (char **item = items; *item; item++)
        g_strstrip(*item);
    return items;
}

static gboolean add_range(const QissOption *option, const char *text, GPtrArray *items,
                          GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);
    g_auto(GStrv) rest = g_strsplit(ends[1], ":", 2);
    const QissOption steps = {.allowed = {1, option->allowed.most}};
    gint64 first = 0;
    gint64 last = 0;
    gint64 step = 1;
    if (!qiss_read_integer(option, ends[0], &first, NULL, error) ||
        !qiss_read_integer(option, rest[0] ? rest[0] : "", &last, NULL, error) ||
        (rest[1] && !qiss_read_integer(&steps, rest[1], &step, NULL, error)))
        return FALSE;
    if (last < first)
        return QISS_REFUSE(error, text, "runs backwards");
    for (gint64 number = first; number <= last && items->len <= MAX_ITEMS; number += step)
        g_ptr_array_add(items, g_strdup_printf("%ld", number));
    return TRUE;
}

QISS_SPLITTER(numbers)
{
    /* In "1,000" the comma is meant for thousands, and 000 must not pass for a number. */
    if (strchr(text, ',') && g_regex_match_simple(",0[0-9]", text, G_REGEX_RAW, 0))
        return QISS_REFUSE(error, text,
                           "has an item that starts with 0; commas separate items, not thousands");
    g_auto(GStrv) parts = split_list(text);
    for (char **part = parts; *part; part++) {
        if (!strstr(*part, ".."))
            g_ptr_array_add(items, g_strdup(*part));
        else if (!add_range(option, *part, items, error))
            return FALSE;
    }
    g_autofree char *quoted = qiss_quote(text);
    return items->len <= MAX_ITEMS ||
           QISS_FAIL(error, LIMIT, "%s takes the sweep past the limit of 10,000 sizes", quoted);
}

QISS_SPLITTER(circuits)
{
    gboolean all = g_ascii_strcasecmp(text, "all") == 0;
    for (int i = 0; all && i < QISS_N_CONSTRUCTIONS; i++)
        g_ptr_array_add(items, g_strdup(qiss_construction_name(i)));
    g_auto(GStrv) names = split_list(text);
    for (char **name = names; !all && *name; name++) {
        if (g_ptr_array_find_with_equal_func(items, *name, g_str_equal, NULL))
            return QISS_REFUSE(error, *name, "is named twice");
        g_ptr_array_add(items, g_strdup(*name));
    }
    return TRUE;
}
