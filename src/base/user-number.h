/* Numbers as people type them, and as reports print them: 12, 4,251.5, 1e3, 1.169e+49, 2^162.1. */
#pragma once

#include "base/number.h"

#define QISS_USER_NUMBER_PLACES 12

/* As a multiple of 10^-QISS_USER_NUMBER_PLACES. A power with a fraction is rounded up to a whole.
 */
gboolean qiss_user_number_scaled(const char *text, mpz_t scaled);

gboolean qiss_user_number_ceiling(const char *text, mpz_t ceiling);
gboolean qiss_user_number_integer(const char *text, mpz_t whole);

/* Also 6/5, 1% and 2^-10. NAN if @text is no number. */
double qiss_user_number_real(const char *text);

/* Whether @text is one number with commas between its thousands. */
gboolean qiss_user_number_is_grouped(const char *text);
