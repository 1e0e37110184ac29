/* Writes a record in its format. */
#pragma once

#include "report/record.h"

/* @command is what made the record. */
char *qiss_report_render(QissRecord *record, const char *command);
