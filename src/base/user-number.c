#include "base/user-number.h"
#include "base/real.h"

#include <string.h>

gboolean qiss_user_number_is_grouped(const char *text)
{
    return strchr(text, ',') &&
           g_regex_match_simple("^[1-9][0-9]{0,2}(,[0-9]{3})+(\\.[0-9]+)?$", text, G_REGEX_RAW, 0);
}

static gboolean read_power(const char *base_text, const char *exponent_text, mpz_t power)
{
    QISS_BIG(unused);
    if (!qiss_parse_decimal(base_text, 0, power) ||
        !qiss_parse_decimal(exponent_text, QISS_USER_NUMBER_PLACES, unused))
        return FALSE;
    double exponent = g_ascii_strtod(exponent_text, NULL);
    double size = mpz_sgn(power) ? exponent * qiss_big_log2(power) : 0;
    if (exponent > QISS_MAX_RUN_BITS || size > QISS_MAX_RUN_BITS)
        return FALSE;
    if (exponent == floor(exponent) || mpz_sgn(power) == 0)
        mpz_pow_ui(power, power, (gulong)ceil(exponent));
    else
        qiss_big_set_ceiling(power, qiss_real_of_log2(size));
    return TRUE;
}

gboolean qiss_user_number_scaled(const char *text, mpz_t scaled)
{
    gsize length = strcspn(text, "^eE");
    g_autoptr(GString) front = g_string_new_len(text, (gssize)length);
    if (qiss_user_number_is_grouped(text))
        g_string_replace(front, ",", "", 0);
    if (text[length] == '\0')
        return qiss_parse_decimal(front->str + (front->str[0] == '+'), QISS_USER_NUMBER_PLACES,
                                  scaled);
    gint64 tens = QISS_USER_NUMBER_PLACES;
    if (text[length] == '^'
            ? !read_power(front->str, text + length + 1, scaled)
            : !qiss_parse_decimal(front->str, QISS_USER_NUMBER_PLACES, scaled) ||
                  !g_ascii_string_to_signed(text + length + 1, 10, -100,
                                            (gint64)(QISS_MAX_RUN_BITS * log10(2)), &tens, NULL))
        return FALSE;
    QISS_BIG(factor);
    mpz_ui_pow_ui(factor, 10, ABS(tens));
    if (tens < 0 && !mpz_divisible_p(scaled, factor))
        return FALSE;
    (tens < 0 ? mpz_divexact : mpz_mul)(scaled, scaled, factor);
    return TRUE;
}

static gboolean read_rounded(const char *text, mpz_t ceiling, gboolean exactly)
{
    const gulong one = 1000000000000;
    return qiss_user_number_scaled(text, ceiling) &&
           (mpz_cdiv_q_ui(ceiling, ceiling, one) == 0 || !exactly);
}

gboolean qiss_user_number_ceiling(const char *text, mpz_t ceiling)
{
    return read_rounded(text, ceiling, FALSE);
}

gboolean qiss_user_number_integer(const char *text, mpz_t whole)
{
    const char *caret = strchr(text, '^');
    return !(caret && strchr(caret, '.')) && read_rounded(text, whole, TRUE);
}

double qiss_user_number_real(const char *text)
{
    char *end = NULL;
    double number = g_ascii_strtod(text, &end);
    if (end == text)
        return NAN;
    if (*end == '/' && end[1])
        number /= g_ascii_strtod(end + 1, &end);
    else if (*end == '^' && end[1])
        number = pow(number, g_ascii_strtod(end + 1, &end));
    else if (g_str_equal(end + strspn(end, " "), "%"))
        return number / 100;
    return *end ? NAN : number;
}
