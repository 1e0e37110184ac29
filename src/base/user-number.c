#include "base/user-number.h"
#include "base/real.h"

#include <string.h>

/* The least exponent that may follow an e. */
#define MIN_DECIMAL_EXPONENT (-100)

/* The number 1 when it is scaled: 10^QISS_USER_NUMBER_PLACES. */
#define SCALED_ONE 1000000000000UL

gboolean qiss_user_number_is_grouped(const char *text)
{
    return strchr(text, ',') &&
           g_regex_match_simple("^[1-9][0-9]{0,2}(,[0-9]{3})+(\\.[0-9]+)?$", text, G_REGEX_RAW, 0);
}

/* Reads a form such as 4,251.5 or +12. */
static gboolean read_plain(const char *text, mpz_t scaled)
{
    g_autoptr(GString) digits = g_string_new(text[0] == '+' ? text + 1 : text);
    if (qiss_user_number_is_grouped(text))
        g_string_replace(digits, ",", "", 0);
    return qiss_parse_decimal(digits->str, QISS_USER_NUMBER_PLACES, scaled);
}

/* Reads a form such as 2^162.1, whose base is an integer. */
static gboolean read_power(const char *base_text, const char *exponent_text, mpz_t scaled)
{
    QISS_BIG(base);
    /* The exponent is parsed exactly only to check its form, since strtod takes many others. */
    QISS_BIG(scaled_exponent);
    if (!qiss_parse_decimal(base_text, 0, base) ||
        !qiss_parse_decimal(exponent_text, QISS_USER_NUMBER_PLACES, scaled_exponent))
        return FALSE;
    double exponent = g_ascii_strtod(exponent_text, NULL);
    gboolean is_zero = mpz_sgn(base) == 0;
    double power_log2 = is_zero ? 0 : exponent * qiss_big_log2(base);
    if (exponent > QISS_MAX_RUN_BITS || power_log2 > QISS_MAX_RUN_BITS)
        return FALSE;
    if (exponent == floor(exponent) || is_zero)
        mpz_pow_ui(scaled, base, (gulong)ceil(exponent));
    else
        qiss_big_set_ceiling(scaled, qiss_real_of_log2(power_log2));
    mpz_mul_ui(scaled, scaled, SCALED_ONE);
    return TRUE;
}

/* Reads a form such as 1.169e+49. It fails if a negative exponent leads to too many places. */
static gboolean read_scientific(const char *mantissa_text, const char *exponent_text, mpz_t scaled)
{
    const gint64 max_exponent = (gint64)(QISS_MAX_RUN_BITS * log10(2));
    gint64 exponent = 0;
    if (!qiss_parse_decimal(mantissa_text, QISS_USER_NUMBER_PLACES, scaled) ||
        !g_ascii_string_to_signed(exponent_text, 10, MIN_DECIMAL_EXPONENT, max_exponent, &exponent,
                                  NULL))
        return FALSE;
    QISS_BIG(factor);
    mpz_ui_pow_ui(factor, 10, ABS(exponent));
    if (exponent >= 0) {
        mpz_mul(scaled, scaled, factor);
        return TRUE;
    }
    if (!mpz_divisible_p(scaled, factor))
        return FALSE;
    mpz_divexact(scaled, scaled, factor);
    return TRUE;
}

gboolean qiss_user_number_scaled(const char *text, mpz_t scaled)
{
    const char *mark = strpbrk(text, "^eE");
    if (!mark)
        return read_plain(text, scaled);
    g_autofree char *front = g_strndup(text, mark - text);
    if (*mark == '^')
        return read_power(front, mark + 1, scaled);
    return read_scientific(front, mark + 1, scaled);
}

gboolean qiss_user_number_ceiling(const char *text, mpz_t ceiling)
{
    if (!qiss_user_number_scaled(text, ceiling))
        return FALSE;
    mpz_cdiv_q_ui(ceiling, ceiling, SCALED_ONE);
    return TRUE;
}

gboolean qiss_user_number_integer(const char *text, mpz_t whole)
{
    /* Such a power would be rounded, and then pass for an integer. */
    const char *caret = strchr(text, '^');
    if (caret && strchr(caret, '.'))
        return FALSE;
    if (!qiss_user_number_scaled(text, whole))
        return FALSE;
    gulong remainder = mpz_cdiv_q_ui(whole, whole, SCALED_ONE);
    return remainder == 0;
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
