/* What an output's name stands for. A NULL path is standard output. */
#pragma once

#include <glib.h>

typedef enum {
    QISS_PATH_FILE,       /* is replaced whole */
    QISS_PATH_DESCRIPTOR, /* one of this process's own, which is written where it stands */
    QISS_PATH_STREAM,     /* a device, a pipe or another process's descriptor: is appended to */
} QissPathKind;

typedef struct {
    QissPathKind kind;
    int descriptor;
    char *target; /* of any symbolic links, so that they stay links even if it is new */
} QissPath;

QissPath qiss_path_resolve(const char *name);
void qiss_path_clear(QissPath *path);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissPath, qiss_path_clear)

/* Whether both are one regular file, or would be once they are written. */
gboolean qiss_paths_collide(const QissPath *a, const QissPath *b);
