/* Turns a plot's script into its picture, by running gnuplot.
 *
 * gnuplot is started without a shell and without the user's start-up file. It reads the script on
 * standard input and draws on standard output, so it never sees the name of the output file. A
 * @path that ends in .gp asks for the script itself, and needs no gnuplot. Every @path must have an
 * extension, as the option --plot ensures. */
#pragma once

#include <qiss/qiss.h>

/* Fails if drawing the file @path needs gnuplot, and that is not installed. */
gboolean qiss_gnuplot_check(const char *path, GError **error);

/* Returns what the file @path is to hold, or NULL on error. It does not write that file. */
GBytes *qiss_gnuplot_draw(const char *script, const char *path, GError **error);
