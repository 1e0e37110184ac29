/* Measures UTF-8 text and breaks it into lines.
 *
 * Widths are in columns of a terminal, where a combining accent takes none and an East Asian wide
 * character takes two. Lines are filled greedily. */
#pragma once

#include <glib.h>

int qiss_text_width(const char *text);

/* Breaks @text at spaces into lines of at most @width, and returns at least one line. A longer word
 * is cut if @breaks_words, and otherwise gets a line of its own. So a @width of 1 without
 * @breaks_words splits a text into its words. */
GStrv qiss_text_wrap(const char *text, int width, gboolean breaks_words);

/* Wraps a title such as "Heading: 280 days, fourier circuit". One that is too long is broken after
 * its colon if both halves then fit, and otherwise like any text, with long words cut. */
GStrv qiss_title_wrap(const char *title, int width);
