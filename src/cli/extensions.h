/* Chooses the output's format from the extension of its file name, as in -o table.tex. */
#pragma once

#include <qiss/job.h>

/* Sets the format of @job, which is for @task, if the extension of @path names one. It refuses the
 * extension of a well-known format that the tool does not write, since the file would not be what
 * its name says. Any other extension, or none, leaves the default format. */
gboolean qiss_set_format_by_extension(QissJob *job, QissTask task, const char *path,
                                      GError **error);
