/* Tells the caller how far long work has come. */
#pragma once

#include <qiss/job.h>

typedef struct {
    QissProgressFunc func;
    gpointer user_data;
} QissProgress;

/* @progress may be NULL. */
static inline void qiss_progress_report(const QissProgress *progress, const char *activity,
                                        double done, double total)
{
    if (progress && progress->func)
        progress->func(activity, MIN(1, done / total), progress->user_data);
}
