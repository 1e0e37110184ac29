/* Reads the numbers in options, in the forms that people type and that the reports print.
 *
 * Those forms are 12, 4,251.5, 1e3, 1.169e+49 and 2^162.1, so a figure can be copied from a report
 * into an option. The first three functions read into big integers, and take no negative number.
 * They are exact, except that a power with a fraction in its exponent is worked out to a double's
 * precision and rounded up to an integer. They return FALSE for any other text, and for an exponent
 * that reaches past 2^QISS_MAX_RUN_BITS. */
#pragma once

#include "base/number.h"

/* A number may have at most so many decimal places. */
#define QISS_USER_NUMBER_PLACES 12

/* Sets @scaled to the number times 10^QISS_USER_NUMBER_PLACES. */
gboolean qiss_user_number_scaled(const char *text, mpz_t scaled);

/* Rounds the number up to an integer. */
gboolean qiss_user_number_ceiling(const char *text, mpz_t ceiling);

/* Takes only an integer, and no power with a point in its exponent. */
gboolean qiss_user_number_integer(const char *text, mpz_t whole);

/* Reads a double. This takes a sign and the forms 6/5, 1% and 2^-10 too, but no commas. It returns
 * NAN if @text is no number. */
double qiss_user_number_real(const char *text);

/* Whether @text is one number with commas between its thousands, and so need not be a list. */
gboolean qiss_user_number_is_grouped(const char *text);
