/* Integer helpers, and numbers as text. Nothing here depends on the locale. */
#pragma once

#include <glib.h>
#include <gmp.h>

/* Counts pass to GMP as long. */
G_STATIC_ASSERT(sizeof(long) == sizeof(gint64));

/* A run of more than 2^this rotations is refused: its counts would have millions of digits. */
#define QISS_MAX_RUN_BITS 4000000

static inline void qiss_big_clear(mpz_t *big)
{
    mpz_clear(*big);
}

/* Declares a big integer that starts at zero and is freed with its scope. */
#define QISS_BIG(name)                                                                             \
    __attribute__((cleanup(qiss_big_clear))) mpz_t name;                                           \
    mpz_init(name)

/* The integers from @least to @most, both included. */
typedef struct {
    gint64 min, max;
} QissRange;

static inline gboolean qiss_range_contains(QissRange range, gint64 value)
{
    return range.min <= value && value <= range.max;
}

/* Bits that hold 0 to @most. */
static inline int qiss_unsigned_bits(gint64 max)
{
    return max <= 0 ? 0 : 64 - __builtin_clzl((guint64)max);
}

/* Bits that hold @least to @most in two's complement. */
static inline int qiss_signed_bits(gint64 min, gint64 max)
{
    return 1 + qiss_unsigned_bits(MAX(max, -min - 1));
}

gint64 qiss_gcd(gint64 a, gint64 b);
double qiss_big_log2(const mpz_t big);

/* Reads a decimal such as 42.50 as a multiple of 10^-@places. FALSE if @text is anything else, or
 * needs more places. */
gboolean qiss_parse_decimal(const char *text, int places, mpz_t scaled);

char *qiss_format_big(const mpz_t big);

/* @scaled times 10^-@places, without trailing zeros. */
char *qiss_format_decimal(const mpz_t scaled, int places);

/* @format is one printf conversion of a double. */
char *qiss_format_double(const char *format, double value);

/* 2^@log2 with @digits significant digits, as in 6.44e+48, at any magnitude. */
char *qiss_format_scientific(double log2, int digits);

/* Sets commas between the thousands of a plain number. */
char *qiss_format_grouped(const char *number);
char *qiss_format_count(gint64 count);

/* "1 day", "2,800 days" */
char *qiss_format_plural(gint64 count, const char *noun);

/* 2^@log2 seconds, in the unit that reads best. */
char *qiss_format_duration(double log2);
