/* Plots, as gnuplot scripts that hold their own data. */
#pragma once

#include <glib.h>

typedef struct QissPlot QissPlot;

/* What the numbers of one point mean. */
typedef enum {
    QISS_PLOT_CURVE,    /* x, y; with marks */
    QISS_PLOT_STEPS,    /* x, y */
    QISS_PLOT_GUIDE,    /* x, y; a thin dashed line */
    QISS_PLOT_MARKS,    /* x, y; with no line */
    QISS_PLOT_BARS,     /* x, y */
    QISS_PLOT_BAND,     /* x, low y, high y */
    QISS_PLOT_SEGMENTS, /* y, low x, high x: a part of a lying bar */
} QissPlotStyle;

QissPlot *qiss_plot_new(const char *title);
void qiss_plot_free(QissPlot *plot);

/* Starts a panel, below any others. */
void qiss_plot_panel(QissPlot *plot, const char *x_label, const char *y_label);

/* Adds a gnuplot command to the panel. It must hold no text of the user's. */
void qiss_plot_set(QissPlot *plot, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the ends of the axis 'x' or 'y'. */
void qiss_plot_range(QissPlot *plot, char axis, double low, double high);

/* Labels the positions 0, 1, ... of the axis 'x' or 'y'. */
void qiss_plot_categories(QissPlot *plot, char axis, const GPtrArray *names);

/* Starts a series. One that gets no point is left out. @shade runs from dark to light, for fills;
 * for lines it picks a colour, a dash and a mark. @name may be NULL. */
void qiss_plot_series(QissPlot *plot, const char *name, QissPlotStyle style, int shade);
void qiss_plot_point(QissPlot *plot, double a, double b, double c);

#define QISS_PLOT_SHADES 6

/* Whether a file of this name can be drawn: .svg, .pdf, .png or .gp. */
gboolean qiss_plot_supports_file(const char *name);

/* In inches. Zero leaves a side to the plot. */
typedef struct {
    double width, height;
    gboolean in_pixels; /* of which an inch then has 100 */
} QissPlotSize;

/* "column", a width such as 8.6cm, or a width and a height such as 3.4x2.5in. */
gboolean qiss_plot_size_parse(const char *text, QissPlotSize *size);

typedef struct {
    const char *file;
    const char *title; /* NULL for the plot's own */
    QissPlotSize size;
} QissPlotOutput;

char *qiss_plot_script(QissPlot *plot, const QissPlotOutput *output);
