/* Reads a user's own schedule from a CSV file, so that it can be checked against the line's rules.
 *
 * The file has a header row that names a column of hours for each shop, and then a row for each
 * shift. It may come from qiss-solve or from a spreadsheet. So the separator and the header row are
 * found by trial, and title rows, blank rows, other columns and a last row of sums are skipped. */
#pragma once

#include "plant/model/schedule.h"

/* Returns the schedule as schedule.h lays it out: for each shift, the option of each shop. It has
 * at least one shift, but need not have whole days. An error in the text names its line. */
GByteArray *qiss_schedule_file_load(const QissModel *model, const char *path, GError **error);
