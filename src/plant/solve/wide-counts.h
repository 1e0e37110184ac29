/* Vector arithmetic on counts that are past the range of a double, for the cost histogram.
 *
 * A wide count is a double times a power of two with a 32-bit exponent. Doubles and exponents lie
 * in separate arrays, and the loops have no branches or calls, so that the compiler vectorizes
 * them. The code assumes IEEE 754 doubles, and counts that are not negative. */
#pragma once

#include "base/real.h"

/* Count i is fractions[i] * 2^exponents[i]. */
typedef struct {
    double *fractions;
    gint32 *exponents;
} QissWideCounts;

/* Sets the first @length counts to zero. */
void qiss_wide_counts_zero(QissWideCounts counts, gint64 length);

/* Adds @factor times each of the first @length @counts to @sums. The two must not overlap. */
void qiss_wide_counts_add(QissWideCounts sums, QissWideCounts counts, gint64 length,
                          QissReal factor);

/* Brings each fraction that is not zero to between 1 and 2, without changing the count. This must
 * follow a series of additions, so that the fractions do not drift out of range. */
void qiss_wide_counts_normalize(QissWideCounts counts, gint64 length);
