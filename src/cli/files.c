#include "cli/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_FILES 2
#define MAX_LINKS 40

typedef struct {
    char *target, *temporary;
} Staged;

static gboolean refuse(const char *path, int number, GError **error)
{
    g_autofree char *name = path ? g_strdup_printf("'%s'", path) : g_strdup("standard output");
    g_set_error(error, QISS_ERROR, QISS_ERROR_FAILED, "cannot write %s: %s", name,
                g_strerror(number));
    return FALSE;
}

/* A device or a pipe cannot be replaced, and neither can an open descriptor of the caller's. */
static gboolean is_stream(const char *path)
{
    struct stat status;
    return !path || g_str_has_prefix(path, "/dev/std") || g_str_has_prefix(path, "/dev/fd/") ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

/* So that a symbolic link stays one, even if its target is new. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);
    for (int i = 0; i < MAX_LINKS && g_file_test(target, G_FILE_TEST_IS_SYMLINK); i++) {
        g_autofree char *link = target;
        g_autofree char *text = g_file_read_link(link, NULL);
        g_autofree char *folder = g_path_get_dirname(link);
        target = text && g_path_is_absolute(text) ? g_strdup(text)
                                                  : g_build_filename(folder, text, NULL);
    }
    return target;
}

gboolean qiss_check_writable(const char *path, GError **error)
{
    if (path && (!*path || g_file_test(path, G_FILE_TEST_IS_DIR)))
        return refuse(path, *path ? EISDIR : ENOENT, error);
    if (is_stream(path))
        return TRUE;
    g_autofree char *target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(target);
    if (access(folder, W_OK) != 0 || (access(target, W_OK) != 0 && errno != ENOENT))
        return refuse(path, errno, error);
    return TRUE;
}

gboolean qiss_check_distinct(const char *written, const char *other, GError **error)
{
    if (!other || is_stream(written))
        return TRUE;
    struct stat a;
    struct stat b;
    gboolean both_exist = stat(written, &a) == 0 && stat(other, &b) == 0;
    if (both_exist ? a.st_dev != b.st_dev || a.st_ino != b.st_ino : !g_str_equal(written, other))
        return TRUE;
    g_set_error(error, QISS_ERROR, QISS_ERROR_INPUT,
                "'%s' is named twice, and would be overwritten", written);
    return FALSE;
}

int qiss_write_all(int descriptor, GBytes *content)
{
    gsize left = 0;
    const char *data = g_bytes_get_data(content, &left);
    while (left > 0) {
        gssize written = write(descriptor, data, left);
        if (written < 0 && errno != EINTR)
            return errno;
        data += MAX(written, 0);
        left -= MAX(written, 0);
    }
    return 0;
}

static int write_stream(const QissFile *file)
{
    int descriptor = file->path ? open(file->path, O_WRONLY | O_APPEND | O_CLOEXEC) : STDOUT_FILENO;
    if (descriptor < 0)
        return errno;
    int failure = qiss_write_all(descriptor, file->content);
    return file->path && close(descriptor) != 0 && !failure ? errno : failure;
}

static int stage(const QissFile *file, Staged *staged)
{
    staged->target = follow_links(file->path);
    g_autofree char *folder = g_path_get_dirname(staged->target);
    g_autofree char *temporary = g_build_filename(folder, ".qiss-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    staged->temporary = g_steal_pointer(&temporary);
    struct stat old;
    if (stat(staged->target, &old) == 0)
        (void)fchmod(descriptor, old.st_mode & 0777);
    int failure = qiss_write_all(descriptor, file->content);
    if (!failure && fsync(descriptor) != 0 && errno != EINVAL)
        failure = errno;
    return close(descriptor) != 0 && !failure ? errno : failure;
}

static gboolean replace_files(const QissFile *files, int count, GError **error)
{
    Staged staged[MAX_FILES] = {0};
    gboolean good = TRUE;
    for (int i = 0; good && i < count; i++) {
        int failure = is_stream(files[i].path) ? 0 : stage(&files[i], &staged[i]);
        good = !failure || refuse(files[i].path, failure, error);
    }
    for (int i = 0; i < count; i++) {
        if (good && staged[i].temporary && rename(staged[i].temporary, staged[i].target) != 0)
            good = refuse(files[i].path, errno, error);
        if (!good && staged[i].temporary)
            (void)unlink(staged[i].temporary);
        g_free(staged[i].target);
        g_free(staged[i].temporary);
    }
    return good;
}

static volatile sig_atomic_t deferred_signal;

static void defer(int number)
{
    deferred_signal = number;
}

gboolean qiss_write_files(const QissFile *files, int count, GError **error)
{
    for (int i = 0; i < count; i++) {
        int failure = is_stream(files[i].path) ? write_stream(&files[i]) : 0;
        if (failure)
            return refuse(files[i].path, failure, error);
    }
    /* An interrupt waits until no temporary file is left. A mask would not do: it holds for one
     * thread only. */
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction before[G_N_ELEMENTS(interrupts)];
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i], &(struct sigaction){.sa_handler = defer, .sa_flags = SA_RESTART},
                  &before[i]);
    gboolean replaced = replace_files(files, count, error);
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i], &before[i], NULL);
    if (deferred_signal)
        (void)raise(deferred_signal);
    return replaced;
}
