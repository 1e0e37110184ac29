#include "command/job/option-values.h"
#include "base/user-number.h"

#include <string.h>

#define MAX_PROSE_BYTES 1000

QISS_READER(integer)
{
    QISS_BIG(whole);
    gboolean fits = qiss_user_number_integer(text, whole) && mpz_fits_slong_p(whole) &&
                    qiss_range_contains(option->allowed, mpz_get_si(whole));
    *(gint64 *)value = mpz_get_si(whole);
    g_autofree char *most = qiss_format_count(option->allowed.max);
    return fits || QISS_REFUSE(error, text, "is not a whole number from %" G_GINT64_FORMAT " to %s",
                               option->allowed.min, most);
}

QISS_READER(real)
{
    double number = *(double *)value = qiss_user_number_real(text);
    g_autofree char *above = qiss_format_double("%g", option->above);
    g_autofree char *below = qiss_format_double("%g", option->below);
    return (number > option->above && number < option->below) ||
           QISS_REFUSE(error, text, "is not a number above %s and below %s", above, below);
}

QISS_READER(word)
{
    g_auto(GStrv) choices = g_strsplit(option->words, "|", -1);
    const char *word = g_ascii_strcasecmp(text, "tex") == 0  ? "latex"
                       : g_ascii_strcasecmp(text, "md") == 0 ? "markdown"
                                                             : text;
    for (int *index = value; choices[*index]; ++*index)
        if (g_ascii_strcasecmp(word, choices[*index]) == 0)
            return TRUE;
    g_autofree char *list = g_strjoinv(", ", choices);
    return QISS_REFUSE(error, text, "is not one of %s", list);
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

QISS_READER(rotations)
{
    static const mp_limb_t limb = 1;
    static const mpz_t best = MPZ_ROINIT_N((mp_limb_t *)&limb, -1);
    *(mpz_srcptr *)value = best;
    if (g_ascii_strcasecmp(text, "best") == 0)
        return TRUE;
    QISS_BIG(count);
    return qiss_user_number_ceiling(text, count)
               ? keep_big(count, value, memory)
               : QISS_REFUSE(error, text,
                             "is not a number such as 12, 1e30 or 2^162.1 (at most 2^4000000)");
}

QISS_READER(cost)
{
    QISS_BIG(cost);
    G_STATIC_ASSERT(QISS_USER_NUMBER_PLACES == 2 * QISS_PLACES);
    return qiss_user_number_scaled(text, cost)
               ? keep_big(cost, value, memory)
               : QISS_REFUSE(error, text, "is not a cost such as 20 or 318.75");
}

QISS_READER(seed)
{
    QISS_BIG(seed);
    gboolean fits = qiss_user_number_integer(text, seed) && mpz_fits_ulong_p(seed);
    *(guint64 *)value = mpz_get_ui(seed);
    return fits || QISS_REFUSE(error, text, "is not a whole number from 0 to 2^64 - 1");
}

QISS_READER(text)
{
    g_ptr_array_add(memory, *(char **)value = g_strdup(text));
    return TRUE;
}

QISS_READER(plot)
{
    return qiss_plot_supports_file(text)
               ? qiss_read_text(option, text, value, memory, error)
               : QISS_REFUSE(error, text, "does not end in .svg, .pdf, .png or .gp");
}

QISS_READER(prose)
{
    g_autofree char *printable = qiss_printable(text);
    return g_str_equal(text, printable) && strlen(text) <= MAX_PROSE_BYTES
               ? qiss_read_text(option, text, value, memory, error)
               : QISS_REFUSE(error, text, "is not one line of UTF-8 text, of at most %d bytes",
                             MAX_PROSE_BYTES);
}

QISS_READER(label)
{
    return *text && !text[strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS ":-_.+/")]
               ? qiss_read_text(option, text, value, memory, error)
               : QISS_REFUSE(error, text, "is no label: use letters, digits and : - _ . + /");
}

QISS_READER(plot_size)
{
    return qiss_plot_size_parse(text, value) ||
           QISS_REFUSE(
               error, text,
               "is not column, or a size such as 8.6cm, 3.4x2.5in or 800x600px, from 2 by 1.5 to "
               "40 by 40 inches");
}

QISS_READER(circuit)
{
    return qiss_construction_find(text, value, error);
}

QISS_READER(hardware)
{
    QissHardware *hardware = value;
    g_autofree char *lower = g_ascii_strdown(text, -1);
    if (!qiss_hardware_parse(lower, hardware, error))
        return FALSE;
    return hardware->title || qiss_read_text(option, lower, &hardware->title, memory, error);
}
