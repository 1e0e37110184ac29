#include "command/options/readers.h"
#include "base/user-number.h"

#include <string.h>

/* The longest caption or title. */
#define MAX_PROSE_BYTES 1000

gboolean qiss_read_integer(const QissOption *option, const char *text, gpointer value,
                           G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    g_assert(option->size == sizeof(gint64));
    QISS_BIG(number);
    if (qiss_user_number_integer(text, number) && mpz_fits_slong_p(number) &&
        qiss_range_contains(option->allowed, mpz_get_si(number))) {
        *(gint64 *)value = mpz_get_si(number);
        return TRUE;
    }
    g_autofree char *max = qiss_format_count(option->allowed.max);
    return QISS_REFUSE(error, text, "is not a whole number from %" G_GINT64_FORMAT " to %s",
                       option->allowed.min, max);
}

gboolean qiss_read_real(const QissOption *option, const char *text, gpointer value,
                        G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    g_assert(option->size == sizeof(double));
    /* A text that is no number gives NAN, which fails both comparisons. */
    double number = qiss_user_number_real(text);
    if (number > option->above && number < option->below) {
        *(double *)value = number;
        return TRUE;
    }
    g_autofree char *above = qiss_format_double("%g", option->above);
    g_autofree char *below = qiss_format_double("%g", option->below);
    return QISS_REFUSE(error, text, "is not a number above %s and below %s", above, below);
}

gboolean qiss_read_word(const QissOption *option, const char *text, gpointer value,
                        G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    g_assert(option->size == sizeof(int));
    g_auto(GStrv) words = g_strsplit(option->words, "|", -1);
    for (int i = 0; words[i]; i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0) {
            *(int *)value = i;
            return TRUE;
        }
    }
    g_autofree char *list = g_strjoinv(", ", words);
    return QISS_REFUSE(error, text, "is not one of %s", list);
}

gboolean qiss_read_text(G_GNUC_UNUSED const QissOption *option, const char *text, gpointer value,
                        GPtrArray *owned, G_GNUC_UNUSED GError **error)
{
    char *copy = g_strdup(text);
    g_ptr_array_add(owned, copy);
    *(const char **)value = copy;
    return TRUE;
}

gboolean qiss_read_prose(const QissOption *option, const char *text, gpointer value,
                         GPtrArray *owned, GError **error)
{
    g_autofree char *printable = qiss_printable(text);
    if (!g_str_equal(text, printable) || strlen(text) > MAX_PROSE_BYTES)
        return QISS_REFUSE(error, text, "is not one line of UTF-8 text, of at most %d bytes",
                           MAX_PROSE_BYTES);
    return qiss_read_text(option, text, value, owned, error);
}

mpz_srcptr qiss_keep_big_number(const mpz_t number, GPtrArray *owned)
{
    g_assert(mpz_sgn(number) >= 0);
    /* The limbs follow the mpz_t. GMP may read one limb even of a zero, so there is a spare. */
    gsize n_limbs = mpz_size(number);
    mpz_ptr copy = g_malloc0(sizeof(mpz_t) + (n_limbs + 1) * sizeof(mp_limb_t));
    g_ptr_array_add(owned, copy);
    mp_limb_t *limbs = (mp_limb_t *)(copy + 1);
    memcpy(limbs, mpz_limbs_read(number), n_limbs * sizeof(mp_limb_t));
    return mpz_roinit_n(copy, limbs, (mp_size_t)n_limbs);
}
