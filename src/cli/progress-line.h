/* Shows a job's progress in one line on standard error, which is redrawn in place. It shows nothing
 * unless that is a terminal, and nothing for a short run. */
#pragma once

#include <qiss/qiss.h>

typedef struct {
    /* The line is not redrawn before this time, in microseconds of the monotonic clock. */
    gint64 next_update;
    /* The line has been drawn, and so has to be erased. */
    gboolean shown;
} QissProgressLine;

/* Has @job report to @line, which must live until the job has run. */
void qiss_progress_line_start(QissProgressLine *line, QissJob *job);

/* Erases the line. */
void qiss_progress_line_stop(const QissProgressLine *line);
