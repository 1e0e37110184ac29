/* From the options as they were given to those of each run: defaults, implications, conflicts. */
#pragma once

#include "job/options.h"

/* The QissOptions of each run of @job, without their models. Refuses options that do not go
 * together. */
GArray *qiss_job_settle(const QissJob *job, GError **error);
