/* Failing with a GError, and users' text in its message. */
#pragma once

#include <qiss/error.h>

/* Sets @error and yields FALSE, so that a check and its exit share a line. */
#define QISS_FAIL(error, code, ...)                                                                \
    (g_set_error((error), QISS_ERROR, QISS_ERROR_##code, __VA_ARGS__), FALSE)

/* The same for a function that returns a pointer. */
#define QISS_FAIL_NULL(...) ((void)QISS_FAIL(__VA_ARGS__), NULL)

/* Fails for bad input, with a message that quotes the user's @text and then gives the cause. */
#define QISS_REFUSE(error, text, ...) qiss_refuse(error, text, g_strdup_printf(__VA_ARGS__))
gboolean qiss_refuse(GError **error, const char *text, char *cause);

/* Users' text as valid UTF-8 without control characters, so that it stays on one line. */
char *qiss_printable(const char *text);

/* The same in quotation marks, cut short if it is long. */
char *qiss_quote(const char *text);
