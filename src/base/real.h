/* Floating-point numbers with a double's precision and an exponent of 64 bits.
 *
 * A search may take 2^4,000,000 Grover rotations, which no double holds. A logarithm would hold
 * that, but would turn 9,150 into 9,149.99999999999. So a number is kept as a double times a power
 * of two. Scaling by a power of two is exact, so within a double's range the arithmetic rounds just
 * as a double's does.
 *
 * A number that is not known has the fraction NAN, which passes through the arithmetic. */
#pragma once

#include "base/number.h"

#include <math.h>

/* The number @fraction * 2^@exponent. Products and quotients leave the fraction as it comes, so a
 * long chain of them needs qiss_real_normalized to keep the fraction within a double's range. */
typedef struct {
    double fraction;
    gint64 exponent;
} QissReal;

/* Converts a double, which may be infinite or NAN. */
static inline QissReal qiss_real(double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return (QissReal){fraction, isfinite(fraction) ? exponent : 0};
}

/* Returns 2^@log2. Minus infinity gives zero. */
static inline QissReal qiss_real_of_log2(double log2)
{
    if (!isfinite(log2))
        return qiss_real(exp2(log2));
    double whole = floor(log2);
    return (QissReal){exp2(log2 - whole), (gint64)whole};
}

/* Keeps the leading 53 bits of @big. */
static inline QissReal qiss_real_of_big(const mpz_t big)
{
    long exponent = 0;
    double fraction = mpz_get_d_2exp(&exponent, big);
    return (QissReal){fraction, exponent};
}

/* Returns the same number with a fraction that is zero, or from a half to below one in size. */
static inline QissReal qiss_real_normalized(QissReal real)
{
    QissReal normal = qiss_real(real.fraction);
    if (normal.fraction != 0)
        normal.exponent += real.exponent;
    return normal;
}

/* Brings both to the larger exponent and adds the fractions. It rounds as the sum of two doubles
 * does, so whole numbers below 2^53 stay exact. */
static inline QissReal qiss_real_plus(QissReal a, QissReal b)
{
    /* The exponent of a zero means nothing, and must not be taken for the larger. */
    if (a.fraction == 0)
        return b;
    if (b.fraction == 0)
        return a;
    gint64 exponent = MAX(a.exponent, b.exponent);
    double sum =
        scalbln(a.fraction, a.exponent - exponent) + scalbln(b.fraction, b.exponent - exponent);
    return qiss_real_normalized((QissReal){sum, exponent});
}

static inline QissReal qiss_real_times(QissReal real, double factor)
{
    return (QissReal){real.fraction * factor, real.exponent};
}

/* Returns @real / @divisor. */
static inline QissReal qiss_real_over(QissReal real, QissReal divisor)
{
    return (QissReal){real.fraction / divisor.fraction, real.exponent - divisor.exponent};
}

/* Converts to a double, which is infinite or zero if the number is past its range. */
static inline double qiss_real_value(QissReal real)
{
    return scalbln(real.fraction, real.exponent);
}

/* Returns @real / @divisor as a double. */
static inline double qiss_real_ratio(QissReal real, QissReal divisor)
{
    return qiss_real_value(qiss_real_over(real, divisor));
}

/* Rounds up to a whole number. One past 2^53 is whole already. */
static inline QissReal qiss_real_ceiling(QissReal real)
{
    double value = qiss_real_value(real);
    return value < 0x1p53 ? qiss_real(ceil(value)) : real;
}

static inline double qiss_real_log2(QissReal real)
{
    return log2(real.fraction) + (double)real.exponent;
}

/* Sets @big to the least integer that is not below @real, which must be finite. A huge number is
 * scaled down to about 2^512, where it fits a double and is still whole, and shifted back. */
static inline void qiss_big_set_ceiling(mpz_t big, QissReal real)
{
    gint64 shift = MAX(0, real.exponent - 512);
    mpz_set_d(big, ceil(scalbln(real.fraction, real.exponent - shift)));
    mpz_mul_2exp(big, big, shift);
}
