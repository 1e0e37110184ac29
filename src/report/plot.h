/* Builds a plot as a gnuplot script that holds its own data.
 *
 * A plot is a stack of panels, a panel has series, and a series has points. They are given in that
 * order, and each call applies to the panel or the series that was started last:
 *
 *     qiss_plot_panel(plot, "Days", "Qubits");
 *     qiss_plot_series(plot, "fourier", QISS_PLOT_CURVE, 0);
 *     qiss_plot_point(plot, 280, 3108, 0);
 *
 * The library never runs gnuplot. It returns the script, which draws on standard output. Titles,
 * labels and names may be the user's text, and are quoted so that gnuplot cannot run them. */
#pragma once

#include "report/plot-output.h"

typedef struct QissPlot QissPlot;

/* How a series is drawn, which sets the meaning of the numbers a, b and c of its points. */
typedef enum {
    QISS_PLOT_CURVE,    /* A line with markers through the points (a, b). */
    QISS_PLOT_STEPS,    /* A staircase that keeps the height b from a to the next point. */
    QISS_PLOT_GUIDE,    /* A thin dashed line through the points (a, b). */
    QISS_PLOT_MARKS,    /* Markers at the points (a, b), with no line. */
    QISS_PLOT_BARS,     /* A bar of height b at x = a. */
    QISS_PLOT_BAND,     /* A filled area that reaches from y = b to y = c at x = a. */
    QISS_PLOT_SEGMENTS, /* A piece of a horizontal bar at y = a, from x = b to x = c. */
    QISS_PLOT_BOXES,    /* The same, but as high as its row, as in a flame graph. */
} QissPlotStyle;

/* There are so many colours for lines, and as many for fills. Further shades repeat them. */
#define QISS_PLOT_SHADES 6

QissPlot *qiss_plot_new(const char *title);
void qiss_plot_free(QissPlot *plot);

/* Starts a panel, below any others. */
void qiss_plot_panel(QissPlot *plot, const char *x_label, const char *y_label);

/* Adds a gnuplot command to the panel. It is not quoted, so it must hold no text of the user's. */
void qiss_plot_set(QissPlot *plot, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the ends of the @axis 'x' or 'y'. */
void qiss_plot_range(QissPlot *plot, char axis, double low, double high);

/* Labels the positions 0, 1, ... of the @axis 'x' or 'y' with @names. On the y axis they run from
 * the top down, and the picture grows to make room for them. */
void qiss_plot_categories(QissPlot *plot, char axis, const GPtrArray *names);

/* Starts a series. One that gets no point is left out. @name is its entry in the legend, or NULL.
 * For a fill, @shade counts from 0, the darkest, to the lightest. For a line, it selects a colour,
 * a dash pattern and a marker. */
void qiss_plot_series(QissPlot *plot, const char *name, QissPlotStyle style, int shade);

/* Adds a point to the series. Only bands, segments and boxes use @c. */
void qiss_plot_point(QissPlot *plot, double a, double b, double c);

/* Writes @name into the box that is centred on (@x, @y) and takes the @share of the x axis. Where
 * there is room, @detail follows on a second line. In a narrow box the name is turned upright, and
 * from one that is too small it is left out. */
void qiss_plot_box_label(QissPlot *plot, double x, double y, double share, const char *name,
                         const char *detail);

/* Fails if @output is too low for the title, the legends and the panels of @plot. */
gboolean qiss_plot_check_fits(const QissPlot *plot, const QissPlotOutput *output, GError **error);

/* Finishes @plot and returns its script as a new text. Call it only once. */
char *qiss_plot_script(QissPlot *plot, const QissPlotOutput *output);
