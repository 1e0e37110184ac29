/* Turns a plot's script into its picture, by running gnuplot without a shell. */
#pragma once

#include <qiss/qiss.h>

/* Fails if drawing the file @path needs gnuplot, and that is missing. */
gboolean qiss_gnuplot_check(const char *path, GError **error);

/* What the file @path is to hold: the picture, or for .gp the script itself. */
GBytes *qiss_gnuplot_draw(const char *script, const char *path, GError **error);
