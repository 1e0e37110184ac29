#include "base/number.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

gint64 qiss_gcd(gint64 a, gint64 b)
{
    return b == 0 ? ABS(a) : qiss_gcd(b, a % b);
}

double qiss_big_log2(const mpz_t big)
{
    long exponent = 0;
    double mantissa = mpz_get_d_2exp(&exponent, big);
    return log2(mantissa) + (double)exponent;
}

gboolean qiss_parse_decimal(const char *text, int places, mpz_t scaled)
{
    gsize whole = strspn(text, DIGITS);
    const char *fraction = text + whole;
    if (*fraction == '.')
        fraction++;
    gsize decimals = strspn(fraction, DIGITS);
    if (whole + decimals == 0 || fraction[decimals] != '\0')
        return FALSE;
    /* Trailing zeros need no places. */
    while (decimals > 0 && fraction[decimals - 1] == '0')
        decimals--;
    if (decimals > (gsize)places)
        return FALSE;

    /* The scaled number is the same digits without the point, padded to so many places. */
    g_autoptr(GString) digits = g_string_new("0");
    g_string_append_len(digits, text, (gssize)whole);
    for (gsize i = 0; i < (gsize)places; i++)
        g_string_append_c(digits, i < decimals ? fraction[i] : '0');
    return mpz_set_str(scaled, digits->str, 10) == 0;
}

char *qiss_format_big(const mpz_t big)
{
    /* The two further bytes are for a sign and the final NUL. */
    return mpz_get_str(g_malloc(mpz_sizeinbase(big, 10) + 2), 10, big);
}

char *qiss_format_decimal(const mpz_t scaled, int places)
{
    g_autofree char *digits = qiss_format_big(scaled);
    GString *out = g_string_new(digits);
    /* There must be a digit before the point. */
    while (out->len <= (gsize)places)
        g_string_prepend_c(out, '0');
    g_string_insert_c(out, (gssize)out->len - places, '.');
    while (out->str[out->len - 1] == '0')
        g_string_truncate(out, out->len - 1);
    if (out->str[out->len - 1] == '.')
        g_string_truncate(out, out->len - 1);
    return g_string_free(out, FALSE);
}

char *qiss_format_double(const char *format, double value)
{
    /* This holds even the largest double without an exponent, which has 309 digits. */
    char text[400];
    return g_strdup(g_ascii_formatd(text, sizeof text, format, value));
}

/* The decimal logarithm is @log2 times log10(2). Its whole part is the exponent, and its fraction
 * gives the mantissa. In a plain product, a large whole part would crowd out the digits of the
 * fraction. So log10(2) is split into a short head and a tail. The head's product with a whole
 * number below 2^32 is exact, and its whole part is set aside before the small terms are added. */
char *qiss_format_scientific(double log2, int digits)
{
    g_assert(digits >= 2);
    const double head = 0x1.34413p-2;
    const double tail = 0x1.427de7fbcc47cp-24;
    double whole = floor(log2);
    double tens = floor(whole * head);
    double rest = whole * head - tens + whole * tail + (log2 - whole) * (head + tail);
    long exponent = (long)(tens + floor(rest));

    /* The mantissa is rounded to an integer of so many digits, in which 1.00 is "one". */
    long one = lround(pow(10, digits - 1));
    long mantissa = lround(pow(10, rest - floor(rest)) * (double)one);
    /* It may have been rounded up to ten. */
    if (mantissa == 10 * one) {
        mantissa = one;
        exponent++;
    }
    return g_strdup_printf("%ld.%0*lde%+ld", mantissa / one, digits - 1, mantissa % one, exponent);
}

char *qiss_format_grouped(const char *number)
{
    GString *out = g_string_new(number);
    gssize start = number[0] == '-' ? 1 : 0;
    gssize end = start + (gssize)strspn(number + start, DIGITS);
    for (gssize at = end - 3; at > start; at -= 3)
        g_string_insert_c(out, at, ',');
    return g_string_free(out, FALSE);
}

char *qiss_format_count(gint64 count)
{
    g_autofree char *plain = g_strdup_printf("%" G_GINT64_FORMAT, count);
    return qiss_format_grouped(plain);
}

char *qiss_format_plural(gint64 count, const char *noun)
{
    g_autofree char *number = qiss_format_count(count);
    return g_strdup_printf("%s %s%s", number, noun, count == 1 ? "" : "s");
}

char *qiss_format_duration(double log2)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"ns", 1e-9},    {"us", 1e-6},    {"ms", 1e-3},    {"seconds", 1},
                 {"minutes", 60}, {"hours", 3600}, {"days", 86400}, {"years", 365.25 * 86400}};
    gsize unit = 0;
    while (unit + 1 < G_N_ELEMENTS(units) && exp2(log2) >= units[unit + 1].seconds)
        unit++;
    double amount_log2 = log2 - log(units[unit].seconds) / G_LN2;
    double amount = exp2(amount_log2);
    /* From 999.5 on, three digits need an exponent. */
    g_autofree char *number = amount < 999.5 ? qiss_format_double("%.3g", amount)
                                             : qiss_format_scientific(amount_log2, 3);
    return g_strdup_printf("%s %s", number, units[unit].name);
}
