#include "job/option-values.h"
#include "oracle/oracle.h"

#include <math.h>
#include <string.h>

#define MAX_SIZES 10000

gboolean qiss_read_integer(const char *text, QissRange allowed, gint64 *value, GError **error)
{
    if (g_ascii_string_to_signed(text, 10, allowed.least, allowed.most, value, NULL))
        return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    g_autofree char *most = qiss_format_count(allowed.most);
    return QISS_FAIL(error, INPUT, "%s is not a whole number from %ld to %s", quoted, allowed.least,
                     most);
}

gboolean qiss_read_real(const char *text, double low, double high, double *value, GError **error)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    if (end > text && *end == '/')
        *value /= g_ascii_strtod(end + 1, &end);
    if (*end == '\0' && *value > low && *value < high)
        return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    g_autofree char *above = qiss_format_double("%g", low);
    g_autofree char *below = qiss_format_double("%g", high);
    return QISS_FAIL(error, INPUT, "%s is not a number above %s and below %s", quoted, above,
                     below);
}

gboolean qiss_read_word(const char *text, const char *words, int *index, GError **error)
{
    g_auto(GStrv) choices = g_strsplit(words, "|", -1);
    for (*index = 0; choices[*index]; ++*index)
        if (g_str_equal(text, choices[*index]))
            return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    g_autofree char *list = g_strjoinv(", ", choices);
    return QISS_FAIL(error, INPUT, "%s is not one of %s", quoted, list);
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

gboolean qiss_read_big(const char *text, mpz_t value, GError **error)
{
    if (read_power(text, value))
        return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL(error, INPUT,
                     "%s is not a whole number such as 12, 1e30 or 2^162 (at most 2^4000000)",
                     quoted);
}

static gboolean read_day_range(const char *text, GArray *days, GError **error)
{
    const QissRange allowed = {1, QISS_MAX_DAYS};
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);
    gboolean is_range = ends[0] && ends[1];
    char *colon = is_range ? strchr(ends[1], ':') : NULL;
    gint64 step = 1;
    if (colon)
        *colon = '\0';
    gint64 first = 0;
    gint64 last = 0;
    if (!qiss_read_integer(is_range ? ends[0] : text, allowed, &first, error) ||
        !qiss_read_integer(is_range ? ends[1] : text, allowed, &last, error) ||
        (colon && !qiss_read_integer(colon + 1, allowed, &step, error)))
        return FALSE;
    g_autofree char *quoted = qiss_quote(text);
    if (last < first)
        return QISS_FAIL(error, INPUT, "%s runs backwards", quoted);
    if (days->len + (last - first) / step >= MAX_SIZES)
        return QISS_FAIL(error, LIMIT, "%s takes the sweep past the limit of 10,000 sizes", quoted);
    for (gint64 day = first; day <= last; day += step)
        g_array_append_val(days, day);
    return TRUE;
}

/* In "1,000" the comma is meant for thousands, and 000 must not pass for a size. */
static gboolean check_no_thousands(const char *text, GError **error)
{
    if (!strstr(text, ",0"))
        return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL(error, INPUT,
                     "in %s a size starts with 0; commas separate sizes, not thousands", quoted);
}

static GStrv split_list(const char *text)
{
    GStrv items = *text ? g_strsplit(text, ",", -1) : g_strdupv((char *[]){"", NULL});
    for (char **item = items; *item; item++)
        g_strstrip(*item);
    return items;
}

gboolean qiss_read_days(const char *text, GArray *days, GError **error)
{
    if (!check_no_thousands(text, error))
        return FALSE;
    g_auto(GStrv) items = split_list(text);
    for (char **item = items; *item; item++)
        if (!read_day_range(*item, days, error))
            return FALSE;
    return TRUE;
}

gboolean qiss_read_circuits(const char *text, GArray *circuits, GError **error)
{
    gboolean all = g_str_equal(text, "all");
    for (QissConstruction construction = 0; all && construction < QISS_N_CONSTRUCTIONS;
         construction++)
        g_array_append_val(circuits, construction);
    g_auto(GStrv) names = split_list(text);
    guint seen = 0;
    for (char **name = names; !all && *name; name++) {
        QissConstruction construction = QISS_FOURIER;
        if (!qiss_construction_find(*name, &construction, error))
            return FALSE;
        if (seen >> construction & 1)
            return QISS_FAIL(error, INPUT, "'%s' is named twice", *name);
        seen |= 1U << construction;
        g_array_append_val(circuits, construction);
    }
    return TRUE;
}
