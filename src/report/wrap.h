/* Measures text and breaks it into lines, in any script. */
#pragma once

#include <glib.h>

/* The columns of a terminal that @text takes. */
int qiss_text_width(const char *text);

/* Breaks @text at spaces into lines of at most @width, and longer words too if @hard. */
GStrv qiss_text_wrap(const char *text, int width, gboolean breaks_words);

/* The same, but after the colon if that gives two lines that fit. */
GStrv qiss_title_wrap(const char *title, int width);
