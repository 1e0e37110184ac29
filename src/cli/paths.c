#include "cli/paths.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40

/* /dev/stdout and /dev/fd/N lead into /proc/PID/fd. Opening such a link would start the file behind
 * it anew, at another offset than the caller's, and would fail for a socket. */
static gboolean resolve_descriptor(QissPath *path, const char *folder)
{
    g_autofree char *name = g_path_get_basename(path->target);
    char *real = realpath(folder, NULL);
    char *own = realpath("/proc/self", NULL);
    gint64 number = 0;
    gboolean found = real && g_str_has_suffix(real, "/fd") &&
                     (g_str_has_prefix(real, "/proc/") || g_str_equal(real, "/dev/fd")) &&
                     g_ascii_string_to_signed(name, 10, 0, G_MAXINT, &number, NULL);
    if (found) {
        gboolean ours = !own || (g_str_has_prefix(real, own) && real[strlen(own)] == '/');
        path->kind = ours ? QISS_PATH_DESCRIPTOR : QISS_PATH_STREAM;
        path->descriptor = (int)number;
    }
    free(real);
    free(own);
    return found;
}

QissPath qiss_path_resolve(const char *name)
{
    QissPath path = {name ? QISS_PATH_FILE : QISS_PATH_DESCRIPTOR, STDOUT_FILENO, g_strdup(name)};
    for (int i = 0; name && i < MAX_LINKS; i++) {
        g_autofree char *folder = g_path_get_dirname(path.target);
        g_autofree char *text = g_file_read_link(path.target, NULL);
        if (resolve_descriptor(&path, folder) || !text)
            break;
        g_free(path.target);
        path.target =
            g_path_is_absolute(text) ? g_strdup(text) : g_build_filename(folder, text, NULL);
    }
    struct stat status;
    if (name && path.kind == QISS_PATH_FILE && stat(name, &status) == 0 && !S_ISREG(status.st_mode))
        path.kind = QISS_PATH_STREAM;
    return path;
}

void qiss_path_clear(QissPath *path)
{
    g_free(path->target);
}

/* The file's status or, if it is yet to be made, its folder's and its name there. */
static gboolean identify(const QissPath *path, struct stat *status, char **name)
{
    if ((path->kind == QISS_PATH_DESCRIPTOR ? fstat(path->descriptor, status)
                                            : stat(path->target, status)) == 0)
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
