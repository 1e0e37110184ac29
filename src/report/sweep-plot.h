/* Draws the results of a sweep in one panel, with the figures that sweep-axes.h chooses.
 *
 * If the figure on the x axis is a number, the plot has curves. One key varies along a curve, and
 * the runs that agree in all other keys form a series. Each series has a curve for each figure on
 * the y axis. Otherwise each run is a series by itself, and is drawn as a group of bars.
 *
 * Results may be far past the range of a double, so they are handled as binary logarithms. An axis
 * is linear or logarithmic, according to the range of its values. For huge values gnuplot gets the
 * decimal exponents instead, and labels them as powers of ten. Zeros are drawn only on a linear
 * axis, and negative results on none. */
#pragma once

#include "report/sweep-columns.h"

/* @runs has the QissSweepColumns of each run, and @varied are the axes in which those differ.
 * @x_name and the list @y_names choose the figures, and may be NULL. It fails on an unknown name,
 * or if there is nothing to draw. */
QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title, const char *x_name,
                          const char *y_names, GError **error);
