/* Several runs in one table and one plot, read off their records. */
#pragma once

#include "report/record.h"

/* Takes @runs, which differ in the @varied QissAxes. Those that differ only in their circuit stand
 * next to each other, and get ratios to the first. */
QissRecord *qiss_sweep_new(GPtrArray *runs, guint varied, gboolean plots, GError **error);
