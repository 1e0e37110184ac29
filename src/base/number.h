/* Helpers for integers, both those of the machine and GMP's, and numbers as text.
 *
 * An exact decimal is held in fixed point: as the big integer that it makes when it is multiplied
 * by 10^places. With 2 places, 42.5 is 4250. Such an integer is called scaled.
 *
 * Nothing here depends on the locale. The functions that return a text return a new one. */
#pragma once

#include <glib.h>
#include <gmp.h>

/* Counts of 64 bits are passed to GMP as long. */
G_STATIC_ASSERT(sizeof(long) == sizeof(gint64));

/* A run of more than 2^this Grover rotations is refused, since its counts would have millions of
 * digits. */
#define QISS_MAX_RUN_BITS 4000000

static inline void qiss_big_clear(mpz_t *big)
{
    mpz_clear(*big);
}

/* Declares a big integer that starts at zero and is freed at the end of its scope. */
#define QISS_BIG(name)                                                                             \
    __attribute__((cleanup(qiss_big_clear))) mpz_t name;                                           \
    mpz_init(name)

/* The integers from @min to @max, both included. It is empty if @min is above @max. */
typedef struct {
    gint64 min, max;
} QissRange;

static inline gboolean qiss_range_contains(QissRange range, gint64 value)
{
    return range.min <= value && value <= range.max;
}

/* The number of bits that hold 0 to @max. It is zero if @max is not positive. */
static inline int qiss_unsigned_bits(gint64 max)
{
    return max <= 0 ? 0 : 64 - __builtin_clzl((guint64)max);
}

/* The number of bits that hold @min to @max in two's complement. A sign bit and n others reach from
 * -2^n to 2^n - 1, so a negative @min needs as many bits as -@min - 1. */
static inline int qiss_signed_bits(gint64 min, gint64 max)
{
    return 1 + qiss_unsigned_bits(MAX(max, -min - 1));
}

/* The greatest common divisor, by Euclid's algorithm. It is never negative, and gcd(a, 0) = |a|. */
gint64 qiss_gcd(gint64 a, gint64 b);

/* The binary logarithm of @big, which may be past the range of a double. */
double qiss_big_log2(const mpz_t big);

/* Reads a decimal without a sign, such as 42.50, and sets @scaled to it times 10^@places. It
 * returns FALSE if @text is anything else, or needs more places. */
gboolean qiss_parse_decimal(const char *text, int places, mpz_t scaled);

/* Writes every digit of @big. */
char *qiss_format_big(const mpz_t big);

/* The inverse of qiss_parse_decimal. It writes no trailing zeros after the point. */
char *qiss_format_decimal(const mpz_t scaled, int places);

/* @format is one printf conversion of a double, such as "%.3g", and nothing else. */
char *qiss_format_double(const char *format, double value);

/* Writes 2^@log2 with at least two significant @digits, as in 6.44e+48, at any magnitude. */
char *qiss_format_scientific(double log2, int digits);

/* Sets commas between the thousands of a plain @number, which may have a sign and decimals. */
char *qiss_format_grouped(const char *number);

/* Writes @count with such commas. */
char *qiss_format_count(gint64 count);

/* Writes "1 day" or "2,800 days". The plural of @noun must be that with an s. */
char *qiss_format_plural(gint64 count, const char *noun);

/* Writes 2^@log2 seconds with three digits, in the largest unit from ns to years that it fills. */
char *qiss_format_duration(double log2);
