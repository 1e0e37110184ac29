/* The sentences under a sweep's table. @briefs has the figures of each run, and @varied the
 * QissAxes in which the runs differ. */
#pragma once

#include "report/sweep-columns.h"

/* Takes over the notes and warnings of @runs, and says each thing once. */
void qiss_sweep_gather_notes(const QissTable *table, const GPtrArray *runs,
                             const QissSweepColumns *columns, guint varied);

/* For each series of runs that differ only in their days, says from which size on the rival of the
 * time @spec is the shorter one. */
void qiss_sweep_note_crossover(const QissTable *table, const QissSweepColumns *columns,
                               guint n_runs, guint varied, const QissFigureSpec *spec);
