/* What the user asks of a plot's picture: its file type, title, size and axes.
 *
 * This module reads those wishes, and turns them into gnuplot's "set terminal" command. plot.h
 * supplies what is drawn. */
#pragma once

#include <glib.h>

/* The size in print. With a width of zero, the picture is made for the screen instead. With a
 * height of zero, it is as high as its content needs. */
typedef struct {
    /* Both are in inches. */
    double width, height;
    /* The user gave the size in pixels, at 100 to the inch. A PNG then has exactly so many. If
     * the two sides have different units, that of the height decides. */
    gboolean in_pixels;
} QissPlotSize;

typedef struct {
    /* The name of the file, whose extension sets the type of the picture. */
    const char *file;
    /* The title, or NULL for the plot's own. */
    const char *title;
    QissPlotSize size;
    /* The figures on the axes of a sweep's plot, by their CSV names, or NULL for the usual ones.
     * @y may list several, with commas between them. */
    const char *x, *y;
} QissPlotOutput;

/* Whether @name ends in .svg, .pdf, .png or .gp. The last is the script itself, which draws SVG. */
gboolean qiss_plot_supports_file(const char *name);

/* Reads "column", a width such as 8.6cm, or a width and a height such as 3.4x2.5in. It returns
 * FALSE for any other @text, and for a size outside 2 by 1.5 to 40 by 40 inches. */
gboolean qiss_plot_size_parse(const char *text, QissPlotSize *size);

/* About how many characters fit across the picture. */
int qiss_plot_output_characters(const QissPlotOutput *output);

/* Fails if the user gave a height that is less than @least_height, which is in pixels of print. */
gboolean qiss_plot_output_check_height(const QissPlotOutput *output, int least_height,
                                       GError **error);

/* Appends the command that sets the picture's type, size and font. @natural_height is the height in
 * pixels that the plot's content asks for. It counts only if the user gave none. */
void qiss_plot_output_append_terminal(GString *script, const QissPlotOutput *output,
                                      int natural_height);
