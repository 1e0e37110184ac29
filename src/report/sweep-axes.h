/* Chooses the figures on the two axes of a sweep's plot (sweep-plot.h).
 *
 * The user may name them, as they are named in the sweep's CSV. Otherwise the x axis has the first
 * numeric key that varies, such as the days. The y axis has the last headline figure, since later
 * figures are derived from earlier ones: the run time follows from the T total, and that from the
 * gates. Figures with the same plot_panel join it. */
#pragma once

#include "report/sweep-columns.h"

/* In these functions, @runs has the QissSweepColumns of each run. */

/* Returns the first numeric key among the @varied axes, or else the first key, or else NULL. */
const QissFigure *qiss_sweep_first_varied_key(const GArray *runs, guint varied);

/* Returns the figure with the @name, which must be a varied key or a numeric result. */
const QissFigure *qiss_sweep_find_x(const GArray *runs, guint varied, const char *name,
                                    GError **error);

/* Returns a new array of the QissFigureSpecs of the results in the list @names. If that is NULL,
 * it chooses them, and leaves out the lesser ones if @only_headlines. It fails if there is no
 * positive number to draw. */
GPtrArray *qiss_sweep_choose_y(const GArray *runs, const char *names, gboolean only_headlines,
                               GError **error);
