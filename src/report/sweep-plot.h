/* The plot of a sweep: curves along its first numeric axis, or else bars. */
#pragma once

#include "report/sweep-columns.h"

/* @runs are the QissSweepColumns of each run. NULL if none of their figures has a panel. */
QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title);
