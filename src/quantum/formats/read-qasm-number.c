#include "quantum/formats/read-qasm-number.h"
#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Exact values stay within the range of a double. */
#define MAX_EXPONENT 1023

/* So many decimal digits always fit a gint64. */
#define MAX_INTEGER_DIGITS 18
#define MAX_DIGITS 300

/* A larger angle has too few binary places left for a simple fraction to be recognised in it. */
#define MAX_SNAPPED_RADIANS 1e6

static QissQasmNumber inexact(double number, gboolean times_pi)
{
    return (QissQasmNumber){.number = number, .times_pi = times_pi};
}

static QissQasmNumber exact(gint64 numerator, gint64 exponent, gboolean times_pi)
{
    if (numerator == 0)
        return (QissQasmNumber){.is_exact = TRUE};
    int zeros = __builtin_ctzll((guint64)numerator);
    numerator >>= zeros;
    exponent += zeros;
    double number = scalbln((double)numerator, exponent);
    if (ABS(exponent) > MAX_EXPONENT)
        return inexact(number, times_pi);
    return (QissQasmNumber){number, numerator, (int)exponent, times_pi, TRUE};
}

/* Whether the decimal @digits, without their point, are a binary fraction once @decimals of them
 * follow the point. As 10 is 2 times 5, they must be a multiple of 5^@decimals. */
static gboolean parse_exactly(const GString *digits, int decimals, QissQasmNumber *value)
{
    QISS_BIG(numerator);
    QISS_BIG(fives);
    mpz_ui_pow_ui(fives, 5, decimals);
    if (mpz_set_str(numerator, digits->str, 10) != 0 || !mpz_divisible_p(numerator, fives))
        return FALSE;
    mpz_divexact(numerator, numerator, fives);
    gint64 zeros = mpz_sgn(numerator) ? (gint64)mpz_scan1(numerator, 0) : 0;
    mpz_tdiv_q_2exp(numerator, numerator, zeros);
    if (!mpz_fits_slong_p(numerator))
        return FALSE;
    *value = exact(mpz_get_si(numerator), zeros - decimals, FALSE);
    return TRUE;
}

QissQasmNumber qiss_qasm_number_parse(const char *start, const char *end)
{
    /* Most numbers in a file are short and whole, and need no allocation. */
    gint64 whole = 0;
    const char *at = start;
    for (; at < end && at - start < MAX_INTEGER_DIGITS && g_ascii_isdigit(*at); at++)
        whole = 10 * whole + (*at - '0');
    if (at == end)
        return exact(whole, 0, FALSE);

    /* A decimal fraction that is a binary one ends in 5, or in zeros. */
    QissQasmNumber value = inexact(g_ascii_strtod(start, NULL), FALSE);
    const char *point = memchr(start, '.', end - start);
    if (end - start > MAX_DIGITS || (point && !strchr("05.", end[-1])))
        return value;
    g_autoptr(GString) digits = g_string_new_len(start, end - start);
    if (point)
        g_string_erase(digits, point - start, 1);
    parse_exactly(digits, point ? (int)(end - point - 1) : 0, &value);
    return value;
}

QissQasmNumber qiss_qasm_number_negate(QissQasmNumber value)
{
    value.number = -value.number;
    value.numerator = -value.numerator;
    return value;
}

static double value_of(QissQasmNumber value)
{
    return value.times_pi ? value.number * G_PI : value.number;
}

static gboolean is_zero(QissQasmNumber value)
{
    return value.is_exact && value.numerator == 0;
}

static QissQasmNumber add(QissQasmNumber a, QissQasmNumber b)
{
    if (is_zero(a) || is_zero(b))
        return is_zero(a) ? b : a;
    if (a.times_pi != b.times_pi)
        return inexact(value_of(a) + value_of(b), FALSE);
    if (a.exponent < b.exponent)
        return add(b, a);
    gint64 sum = 0;
    if (a.is_exact && b.is_exact && a.exponent - b.exponent < 63 &&
        !__builtin_mul_overflow(a.numerator, (gint64)1 << (a.exponent - b.exponent), &sum) &&
        !__builtin_add_overflow(sum, b.numerator, &sum))
        return exact(sum, b.exponent, a.times_pi);
    return inexact(a.number + b.number, a.times_pi);
}

static QissQasmNumber multiply(QissQasmNumber a, QissQasmNumber b)
{
    if (a.times_pi && b.times_pi)
        return inexact(value_of(a) * value_of(b), FALSE);
    gint64 product = 0;
    if (a.is_exact && b.is_exact && !__builtin_mul_overflow(a.numerator, b.numerator, &product))
        return exact(product, a.exponent + b.exponent, a.times_pi || b.times_pi);
    return inexact(a.number * b.number, a.times_pi || b.times_pi);
}

static QissQasmNumber divide(QissQasmNumber a, QissQasmNumber b)
{
    if (!a.times_pi && b.times_pi)
        return inexact(a.number / value_of(b), FALSE);
    if (a.is_exact && b.is_exact && b.numerator != 0 && a.numerator % b.numerator == 0)
        return exact(a.numerator / b.numerator, a.exponent - b.exponent, a.times_pi != b.times_pi);
    return inexact(a.number / b.number, a.times_pi != b.times_pi);
}

/* Only a whole power of a power of two is kept exactly. */
static QissQasmNumber power(QissQasmNumber base, QissQasmNumber exponent)
{
    double times = value_of(exponent);
    if (base.is_exact && !base.times_pi && ABS(base.numerator) == 1 && exponent.is_exact &&
        !exponent.times_pi && exponent.exponent >= 0 && fabs(times) <= MAX_EXPONENT)
        return exact((gint64)times % 2 ? base.numerator : 1, base.exponent * (gint64)times, FALSE);
    return inexact(pow(value_of(base), times), FALSE);
}

QissQasmNumber qiss_qasm_number_combine(QissQasmNumber a, int sign, QissQasmNumber b)
{
    switch (sign) {
    case '+':
        return add(a, b);
    case '-':
        return add(a, qiss_qasm_number_negate(b));
    case '*':
        return multiply(a, b);
    case '/':
        return divide(a, b);
    default:
        return power(a, b);
    }
}

QissQasmNumber qiss_qasm_number_apply(double (*function)(double), QissQasmNumber value)
{
    return inexact(function(value_of(value)), FALSE);
}

/* Cirq rounds to ten decimals, which hides fine fractions; Qiskit writes all of a double. The first
 * tolerance does not reach zero, or it would swallow small angles that are meant. */
static double snap(double turns)
{
    double coarse = rint(turns * 0x1p20) / 0x1p20;
    if (coarse != 0 && fabs(coarse - turns) * 2 * G_PI <= 1e-9)
        turns = coarse;
    double fine = rint(turns * 0x1p44) / 0x1p44;
    return fabs(fine - turns) * 2 * G_PI <= 1e-14 ? fine : turns;
}

/* Rules halve an angle, so its last bit is left zero. A tiny angle still stays a rotation. */
static QissAngle rounded_angle(QissQasmNumber radians, double *error)
{
    double size_radians = value_of(radians);
    double turns = radians.number / (radians.times_pi ? 2 : 2 * G_PI);
    double snapped = snap(turns);
    /* The sine and the cosine take whole turns off any double without loss. */
    if (fabs(size_radians) > MAX_SNAPPED_RADIANS && !radians.times_pi)
        snapped = turns = atan2(sin(size_radians), cos(size_radians)) / (2 * G_PI);
    *error += fabs(snapped - turns) * 2 * G_PI + DBL_EPSILON * fmax(1, fabs(size_radians));
    turns = snapped - rint(snapped);
    QissAngle size = MAX(2 * (QissAngle)rint(fabs(turns) * 0x1p63), turns != 0 ? 2 : 0);
    return turns < 0 ? -size : size;
}

QissAngle qiss_qasm_number_to_angle(QissQasmNumber radians, double *error)
{
    if (is_zero(radians))
        return 0;
    if (!radians.is_exact || !radians.times_pi)
        return rounded_angle(radians, error);
    /* Pi is 2^63. */
    int shift = radians.exponent + 63;
    if (shift >= 1)
        return shift < 64 ? (QissAngle)radians.numerator << shift : 0;
    /* The bits that do not fit leave a one in the last place that is kept. */
    *error += 0x1p-60;
    QissAngle kept = shift > -63 ? (QissAngle)ABS(radians.numerator) >> (1 - shift) : 0;
    QissAngle size = 2 * (kept | 1);
    return radians.numerator < 0 ? -size : size;
}
