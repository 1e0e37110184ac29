/* Turns the options that a job was given into the options of each of its runs.
 *
 * There is a run for each combination of the lists, so the number of a run is read as a mixed-radix
 * number with a digit for each option. The last option of --help varies fastest, except that the
 * circuit and the encoding vary faster still, so that runs which are compared are neighbours. All
 * runs are checked before any starts. */
#pragma once

#include "command/job/job.h"

/* Returns an array of the tool's struct of options, with at least one run. Defaults and
 * implications are filled in, but not the models. It refuses options that do not go together, and
 * adds texts to @warnings for those that change nothing. */
GArray *qiss_job_list_runs(const QissJob *job, GPtrArray *warnings, GError **error);

/* The options of run number @index, by the part that all tools have at their start. */
QissCommonOptions *qiss_runs_at(GArray *runs, guint index);
