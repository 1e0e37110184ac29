/* Reads text in whichever encoding it was saved. */
#pragma once

#include <glib.h>

/* Turns the bytes of a text file into UTF-8 with LF line ends and plain spaces. An error
 * message starts with its line number. */
char *qiss_decode_text(const char *data, gsize length, gboolean keeps_tabs, GError **error);
