#pragma once

#include <glib.h>

/* Appends @text so that any engine sets it as text, with no package loaded. */
void qiss_latex_escape(GString *out, const char *text);

/* Sets a @word such as 2^560 or 6.4e+48 as a power. NULL for any other word. */
char *qiss_latex_power(const char *word);

/* About how wide @text is, in widths of a digit. It errs on the wide side. */
double qiss_latex_width(const char *text);
