/* One line of progress on standard error, if that is a terminal and the run is long. */
#pragma once

#include <qiss/qiss.h>

typedef struct {
    gint64 next_update; /* in microseconds of the monotonic clock */
    gboolean shown;
} QissProgressLine;

void qiss_progress_line_start(QissProgressLine *line, QissJob *job);
void qiss_progress_line_stop(const QissProgressLine *line);
