#include "plant/solve/wide-counts.h"
#include "base/parallel.h"

#include <string.h>

/* A double stores its exponent plus EXPONENT_BIAS, above FRACTION_BITS bits of fraction. */
#define EXPONENT_BIAS 1023
#define FRACTION_BITS 52

/* The exponent of a count that is zero. It is so low that it never outweighs another. */
#define ZERO_EXPONENT (-(1 << 29))

/* The power of two with this @biased exponent, or zero if @biased is 0. It writes the bits of the
 * double, since a call of ldexp would not be vectorized. */
static inline double from_biased_exponent(gint32 biased)
{
    guint64 bits = (guint64)(guint32)biased << FRACTION_BITS;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* 2^@exponent for an exponent that is not positive, or zero if that is below a double's range. */
static inline double power_of_two(gint32 exponent)
{
    return from_biased_exponent(MAX(exponent + EXPONENT_BIAS, 0));
}

void qiss_wide_counts_zero(QissWideCounts counts, gint64 length)
{
    memset(counts.fractions, 0, length * sizeof *counts.fractions);
    for (gint64 i = 0; i < length; i++)
        counts.exponents[i] = ZERO_EXPONENT;
}

/* Both terms of each sum are scaled to the larger of their exponents. */
QISS_VECTORIZED static void add(double *restrict sums, gint32 *restrict sum_exponents,
                                const double *restrict counts, const gint32 *restrict exponents,
                                gint64 length, QissReal factor)
{
    for (gint64 i = 0; i < length; i++) {
        gint32 added = exponents[i] + (gint32)factor.exponent;
        gint32 exponent = MAX(added, sum_exponents[i]);
        sums[i] = sums[i] * power_of_two(sum_exponents[i] - exponent) +
                  factor.fraction * counts[i] * power_of_two(added - exponent);
        sum_exponents[i] = exponent;
    }
}

void qiss_wide_counts_add(QissWideCounts sums, QissWideCounts counts, gint64 length,
                          QissReal factor)
{
    add(sums.fractions, sums.exponents, counts.fractions, counts.exponents, length, factor);
}

/* Moves the exponent of each double into the count's own. A zero stays zero. */
QISS_VECTORIZED static void normalize(double *restrict fractions, gint32 *restrict exponents,
                                      gint64 length)
{
    for (gint64 i = 0; i < length; i++) {
        guint64 bits = 0;
        memcpy(&bits, &fractions[i], sizeof bits);
        gint32 own_exponent = (gint32)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
        fractions[i] *= from_biased_exponent(EXPONENT_BIAS - own_exponent);
        gint32 moved = exponents[i] + own_exponent;
        exponents[i] = MAX(moved, ZERO_EXPONENT);
    }
}

void qiss_wide_counts_normalize(QissWideCounts counts, gint64 length)
{
    normalize(counts.fractions, counts.exponents, length);
}
