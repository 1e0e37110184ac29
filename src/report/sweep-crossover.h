/* Notes where, in a sweep over days, the quantum search first beats classical random sampling.
 *
 * The runs that differ only in their days form a series, such as those of one circuit on one
 * machine. One note has the crossover of each series: the fewest days, among those swept, at which
 * the quantum run time is the shorter of the two. Nothing is interpolated, and a run that lacks
 * either time is passed over. */
#pragma once

#include "report/sweep-columns.h"

/* Adds the notes under @table. @columns has an item for each of the @n_runs, which differ in the
 * @varied axes. @classical_time is the spec of the sampling time, and its crossover_with names the
 * quantum time. */
void qiss_sweep_note_crossover(const QissTable *table, const QissSweepColumns *columns,
                               guint n_runs, guint varied, const QissFigureSpec *classical_time);
