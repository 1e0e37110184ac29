/* Output files that are replaced whole or not at all. */
#pragma once

#include <qiss/qiss.h>

typedef struct {
    const char *path; /* NULL for standard output */
    GBytes *content;
} QissFile;

/* Fills those of the descriptors 0, 1 and 2 that are closed, so that no file takes their place. */
void qiss_hold_standard_descriptors(void);

/* In these two, a NULL name to be written is standard output. There may be no @other. */
gboolean qiss_check_writable(const char *name, GError **error);
gboolean qiss_check_distinct(const char *written, const char *other, GError **error);

/* No regular file is replaced until all of @files have been written in full. */
gboolean qiss_write_files(const QissFile *files, int count, GError **error);

/* Returns 0, or the errno. */
int qiss_write_all(int descriptor, GBytes *content);
