/* Floating-point numbers of any magnitude. A search may take 2^4,000,000 rotations, which no
 * double holds, and a logarithm in its place would turn 9,150 into 9,149.99999999999. */
#pragma once

#include "base/number.h"

#include <math.h>

/* @fraction * 2^@exponent. The fraction is NAN for a number that is not known. */
typedef struct {
    double fraction;
    gint64 exponent;
} QissReal;

static inline QissReal qiss_real(double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return (QissReal){fraction, isfinite(fraction) ? exponent : 0};
}

static inline QissReal qiss_real_of_log2(double log2)
{
    return isfinite(log2) ? (QissReal){exp2(log2 - floor(log2)), (gint64)floor(log2)}
                          : qiss_real(exp2(log2));
}

static inline QissReal qiss_real_of_big(const mpz_t big)
{
    long exponent = 0;
    double fraction = mpz_get_d_2exp(&exponent, big);
    return (QissReal){fraction, exponent};
}

/* The same number, with a fraction that is zero or from a half to below one. */
static inline QissReal qiss_real_normalized(QissReal real)
{
    QissReal normal = qiss_real(real.fraction);
    if (normal.fraction != 0)
        normal.exponent += real.exponent;
    return normal;
}

/* It rounds as the sum of two doubles does, so whole numbers below 2^53 stay exact. */
static inline QissReal qiss_real_plus(QissReal a, QissReal b)
{
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    gint64 exponent = MAX(a.exponent, b.exponent);
    double sum =
        scalbln(a.fraction, a.exponent - exponent) + scalbln(b.fraction, b.exponent - exponent);
    return qiss_real_normalized((QissReal){sum, exponent});
}

static inline QissReal qiss_real_times(QissReal real, double factor)
{
    return (QissReal){real.fraction * factor, real.exponent};
}

static inline QissReal qiss_real_over(QissReal real, QissReal divisor)
{
    return (QissReal){real.fraction / divisor.fraction, real.exponent - divisor.exponent};
}

/* Infinite past the range of a double. */
static inline double qiss_real_value(QissReal real)
{
    return scalbln(real.fraction, real.exponent);
}

/* @real / @divisor, as a double. */
static inline double qiss_real_ratio(QissReal real, QissReal divisor)
{
    return qiss_real_value(qiss_real_over(real, divisor));
}

/* A number past 2^53 is whole already. */
static inline QissReal qiss_real_ceiling(QissReal real)
{
    double value = qiss_real_value(real);
    return value < 0x1p53 ? qiss_real(ceil(value)) : real;
}

static inline double qiss_real_log2(QissReal real)
{
    return log2(real.fraction) + (double)real.exponent;
}

/* The least integer that is not below @real. */
static inline void qiss_big_set_ceiling(mpz_t big, QissReal real)
{
    gint64 shift = MAX(0, real.exponent - 512);
    mpz_set_d(big, ceil(scalbln(real.fraction, real.exponent - shift)));
    mpz_mul_2exp(big, big, shift);
}
