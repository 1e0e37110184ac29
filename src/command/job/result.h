/* The public QissResult and QissFigure of include/qiss/job.h. A result holds a job's record, with
 * its text and its plot script already written, and looks figures up in it by their JSON keys. */
#pragma once

#include "report/writers.h"

/* Writes @record in @style. A LaTeX report names the @command_line that made it. The result takes
 * @record, and the texts in @warnings, to which it adds the record's own. */
QissResult *qiss_result_new(QissRecord *record, GPtrArray *warnings, const char *command_line,
                            const QissStyle *style);
