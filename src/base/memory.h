#pragma once

#include "base/error.h"

/* Refuses @work ("simulating 8 days") if this process cannot have 2^@bytes_log2 bytes. */
gboolean qiss_memory_check(double bytes_log2, const char *work, GError **error);

/* 2^@bytes_log2 bytes, in the unit that reads best. */
char *qiss_format_bytes(double bytes_log2);
