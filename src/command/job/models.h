/* Loads the production lines of a job's runs. Each line is read once, however many runs use it, and
 * its warnings are told once. */
#pragma once

#include "command/job/job.h"

/* Sets the model in the setup of each of @runs. Adds each model's own warnings to @warnings, and
 * one for the first run of each whose days plainly allow no valid schedule. Returns an array that
 * owns the models, and must live as long as the runs are used. */
GArray *qiss_job_load_models(const QissJob *job, GArray *runs, GPtrArray *warnings, GError **error);
