/* Shorthands for failing with a GError, and ways to put a user's text into its message.
 *
 * A message must stay one line of valid UTF-8, whatever bytes the user gave. So a user's text goes
 * into it through qiss_printable or qiss_quote. */
#pragma once

#include <qiss/error.h>

/* Sets @error and has the value FALSE, as in: return QISS_FAIL(error, INPUT, "no shop %s", name).
 * @code is INPUT, LIMIT or FAILED, and printf's arguments follow. */
#define QISS_FAIL(error, code, ...)                                                                \
    (g_set_error((error), QISS_ERROR, QISS_ERROR_##code, __VA_ARGS__), FALSE)

/* The same with the value NULL, for a function that returns a pointer. */
#define QISS_FAIL_NULL(...) ((void)QISS_FAIL(__VA_ARGS__), NULL)

/* Fails for bad input. The message quotes the user's @text and goes on with the cause, which is
 * given by printf's arguments, as in "'ten' is not a number". */
#define QISS_REFUSE(error, text, ...) qiss_refuse(error, text, g_strdup_printf(__VA_ARGS__))

/* Does the work of QISS_REFUSE. It takes @cause, and returns FALSE. */
gboolean qiss_refuse(GError **error, const char *text, char *cause);

/* Returns a new copy of @text that is valid UTF-8, with a ? for each control character. */
char *qiss_printable(const char *text);

/* The same between single quotes, and cut short if it is long. */
char *qiss_quote(const char *text);
