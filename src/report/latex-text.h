/* Text and numbers as LaTeX sets them. */
#pragma once

#include <glib.h>

/* Appends @text so that any engine sets it as text, with no package loaded. */
void qiss_latex_escape(GString *out, const char *text);

/* Sets a power such as 2^560 or 6.4e+48, which a unit may follow. NULL for any other @text. */
char *qiss_latex_power(const char *text);

/* Sets an @expression such as "11n + ceil(log2(19n))". */
char *qiss_latex_formula(const char *expression);

/* Sets a @word of a sentence if it is a power, a root or a logarithm. NULL for any other. */
char *qiss_latex_mathematics(const char *word);

/* Appends a @line of a cell. While @are_ours, its words may be symbols. That ends at a word that
 * opens a bracket, which holds a user's name. Returns whether it still holds. */
gboolean qiss_latex_symbols(GString *out, const char *line, gboolean allows_symbols);

/* About how wide @text is, in widths of a digit. It errs on the wide side. */
double qiss_latex_width(const char *text);
