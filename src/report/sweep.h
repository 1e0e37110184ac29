/* Combines the records of several runs into one record, with one table and one plot.
 *
 * A sweep comes from options that list several values, as in --days 1..10 --circuit all. Nothing is
 * computed again: the table is read off the figures that have a sweep label (sweep-columns.h). It
 * takes one of three shapes:
 *
 *   - Usually it has a row for each run, which starts with the settings that the sweep varies.
 *   - A comparison, in which only the circuit or the encoding varies, has few runs. So people see
 *     it transposed, with a row for each figure and a column for each run, if that fits. The same
 *     goes for any sweep that has few runs and too many figures for a row.
 *   - If no result has a sweep label, the runs' own tables are stacked one below the other.
 *
 * CSV has all results. People see those of sweep-defaults.h, or those that --columns names.
 * JSON needs no table, since it has the array of the runs' whole records.
 *
 * Runs that differ only in their circuit or encoding form a group, whose first run is its baseline.
 * A sweep that varies either also gives results as ratios to those of the baseline. JSON always has
 * these ratios, and the table has them if one of the results is a headline figure.
 *
 * sweep-notes.h and sweep-crossover.h write the notes, and sweep-plot.h draws the plot. */
#pragma once

#include "report/record.h"

/* Takes @runs, an array of at least one QissRecord, which differ in the @varied axes. The runs of a
 * group must be next to each other. @plot is NULL for no plot. It fails if that cannot be drawn, or
 * if the runs' column_list is bad. */
QissRecord *qiss_sweep_new(GPtrArray *runs, guint varied, const QissPlotOutput *plot,
                           GError **error);
