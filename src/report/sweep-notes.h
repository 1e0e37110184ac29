/* Carries the notes and warnings of a sweep's runs over to its table, without repeating them.
 *
 * Most runs have the same notes with different numbers in them. So notes are grouped by their
 * pattern, which is their text without its numbers and without the name of the run. A group of
 * warnings is given as its first warning, with the total number of runs that it concerns. A note on
 * the figures is given with the numbers of the last run that has it. Of the notes with a
 * rank, each topic keeps one. Notes on a run's own tables are dropped. */
#pragma once

#include "report/sweep-columns.h"

/* Adds the notes to the record of @table. @runs are the QissRecords of the runs, @columns has an
 * item for each of them, and @varied are the axes in which they differ. */
void qiss_sweep_gather_notes(const QissTable *table, const GPtrArray *runs,
                             const QissSweepColumns *columns, guint varied);
