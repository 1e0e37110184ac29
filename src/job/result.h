/* What a job hands back: its record, written out. */
#pragma once

#include "report/record.h"

/* Takes @record, and the texts of @warnings. @plot is the name of the plot's file, or NULL. */
QissResult *qiss_result_new(QissRecord *record, GPtrArray *warnings, const char *command,
                            const char *plot);
