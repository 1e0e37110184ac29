/* Readers for the general kinds of option value. Each is a QissOptionReader (see option.h), and its
 * comment gives the type of the field that it fills. Numbers may be written in any way that
 * base/user-number.h knows, so that whatever a report prints can be typed back in. */
#pragma once

#include "command/options/option.h"

/* A gint64 within the option's allowed range. */
QissOptionReader qiss_read_integer;

/* A double strictly between the option's two bounds. */
QissOptionReader qiss_read_real;

/* An enum: the position of the text among the option's words, in any case. */
QissOptionReader qiss_read_word;

/* A const char *: any text. */
QissOptionReader qiss_read_text;

/* A const char *: one short line of printable UTF-8. */
QissOptionReader qiss_read_prose;

/* For readers of big numbers: returns a read-only copy of @number, which must not be negative. It
 * lies in one block of @owned, and needs no mpz_clear. */
mpz_srcptr qiss_keep_big_number(const mpz_t number, GPtrArray *owned);
