#include "cli/progress-line.h"

#include <stdio.h>
#include <unistd.h>

/* The line first appears after this long, so that a short run shows none. */
#define QUIET_MICROSECONDS 400000

/* It is then redrawn at most once in this time. */
#define UPDATE_MICROSECONDS 100000

/* Returns to the start of the terminal's line, and erases it. */
#define CLEAR_LINE "\r\033[K"

static void update(const char *activity, double fraction, gpointer data)
{
    QissProgressLine *line = data;
    gint64 now = g_get_monotonic_time();
    if (now < line->next_update)
        return;
    *line = (QissProgressLine){.next_update = now + UPDATE_MICROSECONDS, .shown = TRUE};
    (void)fprintf(stderr, CLEAR_LINE "%s: %d%%", activity, (int)(100 * fraction));
}

void qiss_progress_line_start(QissProgressLine *line, QissJob *job)
{
    *line = (QissProgressLine){.next_update = g_get_monotonic_time() + QUIET_MICROSECONDS};
    if (isatty(STDERR_FILENO))
        qiss_job_set_progress(job, update, line);
}

void qiss_progress_line_stop(const QissProgressLine *line)
{
    if (line->shown)
        (void)fputs(CLEAR_LINE, stderr);
}
