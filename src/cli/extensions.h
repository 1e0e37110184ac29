/* The format that the ending of an output's name asks for. */
#pragma once

#include <qiss/job.h>

/* Sets the format of @job, which is for @task, if the ending of @path names one. Refuses an ending
 * that names a well-known format which the tool does not write, since the file would not be what
 * its name says. Any other ending leaves the default. */
gboolean qiss_set_format_by_extension(QissJob *job, QissTask task, const char *path,
                                      GError **error);
