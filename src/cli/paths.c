#include "cli/paths.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Linux follows at most so many symbolic links. The limit ends a circle of them. */
#define MAX_LINKS 40

/* Whether the canonical path @folder lists the descriptors of some process. */
static gboolean is_descriptor_folder(const char *folder)
{
    return g_str_equal(folder, "/dev/fd") ||
           (g_str_has_prefix(folder, "/proc/") && g_str_has_suffix(folder, "/fd"));
}

/* Whether that process is this one. Without /proc there is only /dev/fd, which always is. */
static gboolean is_own_folder(const char *folder)
{
    char *own = realpath("/proc/self", NULL);
    gboolean is_own = !own || (g_str_has_prefix(folder, own) && folder[strlen(own)] == '/');
    free(own);
    return is_own;
}

/* If the target of @path, which lies in @folder, names an open descriptor, this says so in @path
 * and returns TRUE. /dev/stdout and /dev/fd/N lead to such names in /proc/PID/fd. They look like
 * links, but opening one would open the file behind it anew, at another offset than the caller's,
 * and would fail for a socket. */
static gboolean resolve_descriptor(QissPath *path, const char *folder)
{
    g_autofree char *name = g_path_get_basename(path->target);
    char *real_folder = realpath(folder, NULL);
    gint64 number = 0;
    gboolean is_descriptor = real_folder && is_descriptor_folder(real_folder) &&
                             g_ascii_string_to_signed(name, 10, 0, G_MAXINT, &number, NULL);
    if (is_descriptor) {
        path->kind = is_own_folder(real_folder) ? QISS_PATH_DESCRIPTOR : QISS_PATH_STREAM;
        path->descriptor = (int)number;
    }
    free(real_folder);
    return is_descriptor;
}

/* The links are followed one at a time, since realpath would fail on a target that is yet to be
 * made, and would pass through a descriptor. */
static void follow_links(QissPath *path)
{
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *folder = g_path_get_dirname(path->target);
        if (resolve_descriptor(path, folder))
            return;
        g_autofree char *link = g_file_read_link(path->target, NULL);
        if (!link)
            return;
        g_free(path->target);
        path->target =
            g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
}

QissPath qiss_path_resolve(const char *name)
{
    if (!name)
        return (QissPath){.kind = QISS_PATH_DESCRIPTOR, .descriptor = STDOUT_FILENO};
    QissPath path = {.kind = QISS_PATH_FILE, .descriptor = -1, .target = g_strdup(name)};
    follow_links(&path);
    struct stat status;
    if (path.kind == QISS_PATH_FILE && stat(name, &status) == 0 && !S_ISREG(status.st_mode))
        path.kind = QISS_PATH_STREAM;
    return path;
}

void qiss_path_clear(QissPath *path)
{
    g_free(path->target);
}

/* A file is identified by the device and inode in its @status. One that is yet to be made is
 * identified by the status of its folder, and its @name there. This returns FALSE for what is not
 * and will not be a regular file. */
static gboolean identify(const QissPath *path, struct stat *status, char **name)
{
    gboolean exists = path->kind == QISS_PATH_DESCRIPTOR ? fstat(path->descriptor, status) == 0
                                                         : stat(path->target, status) == 0;
    if (exists)
        return S_ISREG(status->st_mode);
    if (path->kind != QISS_PATH_FILE)
        return FALSE;
    g_autofree char *folder = g_path_get_dirname(path->target);
    *name = g_path_get_basename(path->target);
    return stat(folder, status) == 0;
}

gboolean qiss_paths_collide(const QissPath *a, const QissPath *b)
{
    struct stat first;
    struct stat second;
    g_autofree char *first_name = NULL;
    g_autofree char *second_name = NULL;
    return identify(a, &first, &first_name) && identify(b, &second, &second_name) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino &&
           g_strcmp0(first_name, second_name) == 0;
}
