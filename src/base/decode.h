/* Turns the bytes of a text file into plain UTF-8, in whichever encoding the file was saved.
 *
 * A byte-order mark identifies UTF-8, UTF-16 or UTF-32. Without one, the file is UTF-16 if just one
 * of its first two bytes is zero, UTF-8 if it is valid as that, and otherwise Windows-1252. The
 * text is then normalised, so that a parser need not know the habits of each editor. */
#pragma once

#include <glib.h>

/* Returns a new text in which every line ends in LF, and all other white space is plain spaces,
 * except for tabs if @keeps_tabs. Byte-order marks, zero-width spaces and DOS's end-of-file mark
 * are dropped. It fails on any other control character. An error's message starts with the line
 * number, so that the caller can put the file's name in front. */
char *qiss_decode_text(const char *data, gsize length, gboolean keeps_tabs, GError **error);
