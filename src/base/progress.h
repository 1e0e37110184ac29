/* Tells the library's caller how far long work has come, through the callback that it gave to
 * qiss_job_set_progress. The library prints nothing itself. */
#pragma once

#include <qiss/job.h>

typedef struct {
    /* NULL if nobody listens. */
    QissProgressFunc func;
    gpointer user_data;
} QissProgress;

/* Reports that @done of the @total steps of @activity are done. @progress may be NULL. Call it only
 * on the thread that runs the job, as the public interface promises. */
static inline void qiss_progress_report(const QissProgress *progress, const char *activity,
                                        double done, double total)
{
    if (progress && progress->func)
        progress->func(activity, MIN(1, done / total), progress->user_data);
}
