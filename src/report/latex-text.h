/* Turns the plain text of a cell, a title or a note into LaTeX, and estimates its printed width.
 *
 * The output needs no package, and works with pdfLaTeX as well as with the Unicode engines. A
 * user's text is only ever escaped. Mathematics is recognised by its form, in the few notations
 * that the tools print. The functions that return a text return a new one. */
#pragma once

#include <glib.h>

/* Appends @text so that it is printed as it stands. For a character that its fonts lack, pdfLaTeX
 * prints the code point, as in [U+5857]. */
void qiss_latex_escape(GString *out, const char *text);

/* Converts a power such as 2^560 or 6.4e+48, which a space and a unit may follow. It returns NULL
 * for any other @text. */
char *qiss_latex_power(const char *text);

/* Converts a range of whole numbers such as 7..9. It returns NULL for any other @text. */
char *qiss_latex_range(const char *text);

/* Returns a static text that says why @latex cannot stand in a command's argument, or NULL if it
 * can. It checks the braces and dollar signs, and not the commands. */
const char *qiss_latex_find_fault(const char *latex);

/* Converts an @expression such as "11n + ceil(log2(19n))". It must hold no user's text. */
char *qiss_latex_formula(const char *expression);

/* Converts a @word of a sentence if it is a power, sqrt(N) or of the form ceil(log2(19n)). A
 * punctuation mark may follow. It returns NULL for any other word. */
char *qiss_latex_mathematics(const char *word);

/* Appends one @line of a cell. If @allows_symbols, words such as S1, -C_max and |01> are set as
 * mathematics. That stops at the first word that starts with "(", since a user's name follows. It
 * returns whether symbols are still allowed in the cell's next line. */
gboolean qiss_latex_symbols(GString *out, const char *line, gboolean allows_symbols);

/* Estimates how wide @text is in print, in widths of a digit. It errs on the wide side. */
double qiss_latex_width(const char *text);
