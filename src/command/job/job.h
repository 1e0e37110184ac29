/* The inside of the public QissJob (include/qiss/job.h): one use of one tool.
 *
 * A job collects options (job.c). To run it (run-job.c), its lists are combined into runs (runs.h),
 * their lines are loaded (models.h), and the tool fills a record for each. A sweep's records are
 * merged into one, which is written in the chosen format (result.h). This folder knows a tool only
 * by its descriptor, so nothing here changes when a tool gets an option or a figure. */
#pragma once

#include "command/common/tool.h"

struct QissJob {
    const QissTool *tool;
    QissArguments *arguments;
    QissProgress progress;
    const QissModel *model; /* It is the caller's, or NULL if lines are loaded by their names. */
};
