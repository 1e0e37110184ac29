/* The steps of running a job. */
#pragma once

#include "command/job/options.h"

/* The QissOptions of each run of @job, with defaults and implications but without their models.
 * Refuses options that do not go together. */
GArray *qiss_job_resolve_options(const QissJob *job, GPtrArray *warnings, GError **error);

/* One run: its study, and then its view. */
gboolean qiss_task_run(QissTask task, const QissOptions *options, QissEstimateCache *cache,
                       QissRecord *record, GError **error);

/* Takes @record, and the texts of @warnings. */
QissResult *qiss_result_new(QissRecord *record, GPtrArray *warnings, const char *command,
                            const QissStyle *style);
