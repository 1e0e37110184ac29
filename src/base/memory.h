/* What memory this process may still take. GLib and GMP abort where an allocation fails, so large
 * work asks here first. */
#pragma once

#include "base/error.h"

/* Refuses @work ("simulating 8 days") if this process cannot have 2^@bytes_log2 more bytes. */
gboolean qiss_memory_check(double bytes_log2, const char *work, GError **error);

/* Appends @item, or refuses @work if @array has no room to double and then be sorted. For lists
 * whose length is not known beforehand. */
gboolean qiss_memory_append(GArray *array, gconstpointer item, const char *work, GError **error);

/* How many of @wanted threads fit beside the work that was checked: at least one. */
gint64 qiss_memory_threads(gint64 wanted);

/* 2^@bytes_log2 bytes, in the unit that reads best. */
char *qiss_format_bytes(double bytes_log2);
