/* Draws the results of a sweep, with a panel for each plot_panel that their specs name.
 *
 * If the sweep varies a numeric key, such as the days, the first such key is the x axis. The runs
 * that agree in all other keys form a series, and each series has a curve for each figure of the
 * panel. Without a numeric key, each run is a series by itself, and is drawn as a group of bars.
 *
 * Results may be far past the range of a double, so they are handled as binary logarithms. An axis
 * is linear or logarithmic, according to the range of its values. For huge values gnuplot gets the
 * decimal exponents instead, and labels them as powers of ten. Only positive results are drawn,
 * even on a linear axis. */
#pragma once

#include "report/sweep-columns.h"

/* @runs has the QissSweepColumns of each run, and @varied are the axes in which those differ. It
 * returns NULL if no key varies, or if no result of the first run names a panel. */
QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title);
