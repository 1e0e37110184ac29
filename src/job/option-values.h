/* Readers for the options' values. Their messages name the value; the caller adds the option. */
#pragma once

#include "base/error.h"
#include "base/number.h"

gboolean qiss_read_integer(const char *text, QissRange allowed, gint64 *value, GError **error);

/* A number above @low and below @high. */
gboolean qiss_read_real(const char *text, double low, double high, double *value, GError **error);

/* One of @words, which bars separate. */
gboolean qiss_read_word(const char *text, const char *words, int *index, GError **error);

/* Digits, or a power as in 2^162 or 1e30. */
gboolean qiss_read_big(const char *text, mpz_t value, GError **error);

/* N, or a list of such and of ranges A..B and A..B:STEP. */
gboolean qiss_read_days(const char *text, GArray *days, GError **error);

/* Names with commas between them, or "all". */
gboolean qiss_read_circuits(const char *text, GArray *circuits, GError **error);
