/* Finds out what a file name stands for, which decides how it is written (files.h).
 *
 * A name may be a symbolic link, a device, a pipe, or an alias such as /dev/stdout for a descriptor
 * that is already open. Renaming a new file over any of those would destroy it instead of writing
 * to it. So links are followed, and only regular files are ever replaced. */
#pragma once

#include <glib.h>

typedef enum {
    /* A regular file, or a name that does not exist yet. It is replaced whole. */
    QISS_PATH_FILE,
    /* One of this process's own descriptors. It is written at its current position. */
    QISS_PATH_DESCRIPTOR,
    /* A device, a pipe or another process's descriptor. It is opened and appended to. */
    QISS_PATH_STREAM,
} QissPathKind;

typedef struct {
    QissPathKind kind;
    /* The number of a QISS_PATH_DESCRIPTOR. */
    int descriptor;
    /* The name at the end of any symbolic links, which need not exist yet. Replacing that file
     * leaves the links as they are. */
    char *target;
} QissPath;

/* A NULL @name is standard output. */
QissPath qiss_path_resolve(const char *name);
void qiss_path_clear(QissPath *path);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissPath, qiss_path_clear)

/* Whether both are one regular file, or would be once they are written. */
gboolean qiss_paths_collide(const QissPath *a, const QissPath *b);
