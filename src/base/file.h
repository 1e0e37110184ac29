/* Reads a user's file into memory, within a limit on its size.
 *
 * The file may be a pipe or a device, whose size is not known beforehand and which may never end.
 * So it is read in chunks, and the memory is checked as it grows. */
#pragma once

#include "base/error.h"

/* Returns the bytes of the file @path. It stops a little past @max_bytes, and that is no error: the
 * caller sees from the length that the file is too long. A message calls the file @what, as in "the
 * model". */
GString *qiss_file_read(const char *path, const char *what, gsize max_bytes, GError **error);
