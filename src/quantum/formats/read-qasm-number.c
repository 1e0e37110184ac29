#include "quantum/formats/read-qasm-number.h"
#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A value counts as exact only while its exponent is within the range of a double. */
#define MAX_EXPONENT 1023

/* So many decimal digits always fit a gint64. */
#define MAX_INTEGER_DIGITS 18

/* A longer number is read only as a double, which bounds the work on big integers. */
#define MAX_DIGITS 300

/* An inexact angle snaps to a grid of so many points in a turn, if it is within so many radians of
 * one. Cirq rounds angles to ten decimals, which the coarse grid allows for. Qiskit writes all the
 * digits of a double, in which much finer fractions can be recognised. These values change which
 * gates count as Clifford or T, and docs/own-circuit.md states them. */
#define COARSE_GRID 0x1p20
#define COARSE_TOLERANCE 1e-9
#define FINE_GRID 0x1p44
#define FINE_TOLERANCE 1e-14

/* A larger angle has too few bits after its point for a simple fraction to be recognised in it. */
#define MAX_SNAPPED_RADIANS 1e6

static QissQasmNumber inexact(double number, gboolean times_pi)
{
    return (QissQasmNumber){.number = number, .times_pi = times_pi};
}

/* @numerator * 2^@exponent, in the normal form in which the numerator is odd or zero. */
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
    return (QissQasmNumber){.number = number,
                            .numerator = numerator,
                            .exponent = (int)exponent,
                            .times_pi = times_pi,
                            .is_exact = TRUE};
}

/* Sets @value to the integer @digits divided by 10^@decimals, if that is a binary fraction whose
 * numerator fits 64 bits. As 10 is 2 times 5, it is a binary fraction just when the integer is a
 * multiple of 5^@decimals. Digits with an exponent, as in 1e3, are no integer to GMP and stay
 * inexact. */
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

    /* A decimal fraction can be a binary one only if it ends in 5, in 0 or in its point. */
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

/* An exact sum needs both numerators at the smaller exponent, without overflow. */
static QissQasmNumber add(QissQasmNumber a, QissQasmNumber b)
{
    if (is_zero(a))
        return b;
    if (is_zero(b))
        return a;
    if (a.times_pi != b.times_pi)
        return inexact(value_of(a) + value_of(b), FALSE);
    if (a.exponent < b.exponent)
        return add(b, a);
    int shift = a.exponent - b.exponent;
    gint64 aligned = 0;
    gint64 sum = 0;
    if (a.is_exact && b.is_exact && shift < 63 &&
        !__builtin_mul_overflow(a.numerator, (gint64)1 << shift, &aligned) &&
        !__builtin_add_overflow(aligned, b.numerator, &sum))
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

/* Both numerators are odd, so the quotient is a binary fraction only if one divides the other. A
 * factor of pi in both cancels. */
static QissQasmNumber divide(QissQasmNumber a, QissQasmNumber b)
{
    if (!a.times_pi && b.times_pi)
        return inexact(a.number / value_of(b), FALSE);
    if (a.is_exact && b.is_exact && b.numerator != 0 && a.numerator % b.numerator == 0)
        return exact(a.numerator / b.numerator, a.exponent - b.exponent, a.times_pi != b.times_pi);
    return inexact(a.number / b.number, a.times_pi != b.times_pi);
}

/* Only a power of two, or its negative, raised to an integer is kept exactly. That covers the
 * denominators of angles, as in pi/2^50. */
static QissQasmNumber power(QissQasmNumber base, QissQasmNumber exponent)
{
    double times = value_of(exponent);
    gboolean is_power_of_two = base.is_exact && !base.times_pi && ABS(base.numerator) == 1;
    gboolean is_integer = exponent.is_exact && !exponent.times_pi && exponent.exponent >= 0;
    if (!is_power_of_two || !is_integer || fabs(times) > MAX_EXPONENT)
        return inexact(pow(value_of(base), times), FALSE);
    gboolean is_odd = (gint64)times % 2 != 0;
    return exact(is_odd ? base.numerator : 1, base.exponent * (gint64)times, FALSE);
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
        g_assert(sign == '^');
        return power(a, b);
    }
}

QissQasmNumber qiss_qasm_number_apply(double (*function)(double), QissQasmNumber value)
{
    return inexact(function(value_of(value)), FALSE);
}

/* Moves @turns to a nearby point of the coarse grid, or else of the fine one. Nothing snaps to zero
 * on the coarse grid, since its tolerance would swallow small angles that are meant. */
static double snap(double turns)
{
    double coarse = rint(turns * COARSE_GRID) / COARSE_GRID;
    if (coarse != 0 && fabs(coarse - turns) * 2 * G_PI <= COARSE_TOLERANCE)
        return coarse;
    double fine = rint(turns * FINE_GRID) / FINE_GRID;
    return fabs(fine - turns) * 2 * G_PI <= FINE_TOLERANCE ? fine : turns;
}

/* The angle of a value that is known only as a double. Rewrite rules halve angles, so the last bit
 * is left zero. An angle that did not snap to zero is never rounded to zero, so that it still
 * counts as an arbitrary rotation. */
static QissAngle rounded_angle(QissQasmNumber radians, double *error)
{
    double value = value_of(radians);
    double turns = radians.number / (radians.times_pi ? 2 : 2 * G_PI);
    double snapped = snap(turns);
    if (fabs(value) > MAX_SNAPPED_RADIANS && !radians.times_pi) {
        /* Dividing so large a value by 2 pi would lose its fraction of a turn. The sine and the
         * cosine take whole turns off any double without loss. */
        turns = atan2(sin(value), cos(value)) / (2 * G_PI);
        snapped = turns;
    }
    /* The error is how far the angle was moved, plus the rounding of the double itself. */
    *error += fabs(snapped - turns) * 2 * G_PI + DBL_EPSILON * fmax(1, fabs(value));
    double fraction = snapped - rint(snapped);
    QissAngle magnitude = 2 * (QissAngle)rint(fabs(fraction) * 0x1p63);
    if (magnitude == 0 && fraction != 0)
        magnitude = 2;
    return fraction < 0 ? -magnitude : magnitude;
}

/* The angle of an exact multiple of pi. As a QissAngle pi is 2^63, so this is a shift of the
 * numerator, in which whole turns overflow and vanish. */
static QissAngle exact_angle(QissQasmNumber radians, double *error)
{
    int shift = radians.exponent + 63;
    if (shift >= 64)
        return 0;
    if (shift >= 1)
        return (QissAngle)radians.numerator << shift;
    /* The angle is finer than the 63 bits that are used. What is cut off leaves a one in the last
     * bit that is kept (a sticky bit), so the result is never mistaken for a simple angle. */
    *error += 0x1p-60;
    QissAngle kept = shift > -63 ? (QissAngle)ABS(radians.numerator) >> (1 - shift) : 0;
    QissAngle magnitude = 2 * (kept | 1);
    return radians.numerator < 0 ? -magnitude : magnitude;
}

QissAngle qiss_qasm_number_to_angle(QissQasmNumber radians, double *error)
{
    if (is_zero(radians))
        return 0;
    if (radians.is_exact && radians.times_pi)
        return exact_angle(radians, error);
    return rounded_angle(radians, error);
}
