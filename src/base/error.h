#pragma once

#include <qiss/error.h>

/* Sets @error and yields FALSE, so that a check and its exit share a line. */
#define QISS_FAIL(error, code, ...)                                                                \
    (g_set_error((error), QISS_ERROR, QISS_ERROR_##code, __VA_ARGS__), FALSE)

/* Users' text as valid UTF-8 without control characters, so that it stays on one line. */
char *qiss_printable(const char *text);

/* The same in quotation marks, cut short if it is long. */
char *qiss_quote(const char *text);
