/* Writes the output, so that a file is replaced whole or not at all.
 *
 * A regular file is written under a temporary name in its own folder, and is then renamed, which is
 * atomic. So a full disk or an interrupt leaves the old file as it was. Standard output, devices
 * and pipes cannot be replaced, and are written directly (paths.h tells these apart).
 *
 * Everywhere here, a NULL name for an output means standard output. */
#pragma once

#include <qiss/qiss.h>

typedef struct {
    const char *path;
    GBytes *content;
} QissFile;

/* Opens /dev/null on any of the descriptors 0, 1 and 2 that is closed. Otherwise a file that is
 * opened later would get that number, and receive what is meant for a standard stream. */
void qiss_hold_standard_descriptors(void);

/* Fails if it is already clear that the output @name cannot be written. It changes nothing. */
gboolean qiss_check_writable(const char *name, GError **error);

/* Fails if the output @written is the same regular file as @other, under whatever name. If @other
 * is NULL, there is no other file and the check passes. */
gboolean qiss_check_distinct(const char *written, const char *other, GError **error);

/* Writes one or two @files. No regular file is replaced until all have been written in full. */
gboolean qiss_write_files(const QissFile *files, int count, GError **error);

/* Writes all of @content, however many calls that takes. It returns 0, or the errno. */
int qiss_write_all(int descriptor, GBytes *content);
