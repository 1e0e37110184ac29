#include "cli/progress-line.h"

#include <stdio.h>
#include <unistd.h>

#define QUIET_MICROSECONDS 400000
#define UPDATE_MICROSECONDS 100000
#define CLEAR_LINE "\r\033[K"

static void update(const char *activity, double fraction, gpointer data)
{
    QissProgressLine *line = data;
    gint64 now = g_get_monotonic_time();
    if (now < line->next_update)
        return;
    *line = (QissProgressLine){now + UPDATE_MICROSECONDS, TRUE};
    (void)fprintf(stderr, CLEAR_LINE "%s: %d%%", activity, (int)(100 * fraction));
}

void qiss_progress_line_start(QissProgressLine *line, QissJob *job)
{
    *line = (QissProgressLine){g_get_monotonic_time() + QUIET_MICROSECONDS, FALSE};
    if (isatty(STDERR_FILENO))
        qiss_job_set_progress(job, update, line);
}

void qiss_progress_line_stop(const QissProgressLine *line)
{
    if (line->shown)
        (void)fputs(CLEAR_LINE, stderr);
}
