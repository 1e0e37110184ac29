/* One run of each task: its study, and then its view. */
#pragma once

#include "job/options.h"

gboolean qiss_task_run(QissTask task, const QissOptions *options, QissEstimateMemo *memo,
                       QissRecord *record, GError **error);
