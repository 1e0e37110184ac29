/* Plots a schedule over the days, in up to three panels: the hours of each shop, the buffer levels
 * against their capacities, and the output of each product. A long schedule is drawn as means over
 * days or weeks. */
#pragma once

#include "plant/model/problem.h"
#include "report/record.h"

/* Gives @record a plot of @schedule under @heading. If @schedule is NULL, the plot is empty. */
void qiss_report_schedule_plot(QissRecord *record, const QissProblem *problem, const char *heading,
                               const guint8 *schedule);
