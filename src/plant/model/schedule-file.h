/* A schedule that the user brings. */
#pragma once

#include "plant/model/schedule.h"

/* A CSV file with a column of hours for each shop, and a row for each shift. */
GByteArray *qiss_schedule_file_load(const QissModel *model, const char *path, GError **error);
