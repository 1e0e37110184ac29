/* Reads a file of the user's. */
#pragma once

#include "base/error.h"

/* Stops a little past @most_bytes, which is enough to refuse even a stream without end. A message
 * calls the file @what. */
GString *qiss_file_read(const char *path, const char *what, gsize max_bytes, GError **error);
