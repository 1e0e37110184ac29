#include "cli/files.h"
#include "cli/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A run writes at most a report and a plot. */
#define MAX_FILES 2

/* An output whose content waits in a temporary file. */
typedef struct {
    QissPath path;
    /* The name of that file. It is NULL if none was made. */
    char *temporary;
} StagedFile;

/* Fails with the errno @number. The static functions below that return an int return such a number,
 * or 0 for success. */
static gboolean refuse(const char *path, int number, GError **error)
{
    g_autofree char *name = path ? g_strdup_printf("'%s'", path) : g_strdup("standard output");
    g_set_error(error, QISS_ERROR, QISS_ERROR_FAILED, "cannot write %s: %s", name,
                g_strerror(number));
    return FALSE;
}

/* open takes the lowest free number, which is the closed one. It is opened for reading only, so
 * that writing to a closed standard output still fails. */
void qiss_hold_standard_descriptors(void)
{
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

gboolean qiss_check_writable(const char *name, GError **error)
{
    if (name && !*name)
        return refuse(name, ENOENT, error);
    if (name && g_file_test(name, G_FILE_TEST_IS_DIR))
        return refuse(name, EISDIR, error);
    g_auto(QissPath) path = qiss_path_resolve(name);
    if (path.kind == QISS_PATH_DESCRIPTOR && fcntl(path.descriptor, F_GETFD) < 0)
        return refuse(name, errno, error);
    if (path.kind != QISS_PATH_FILE)
        return TRUE;
    /* A rename needs only the folder to be writable, but a read-only file is respected too. */
    g_autofree char *folder = g_path_get_dirname(path.target);
    if (access(folder, W_OK) != 0 || (access(path.target, W_OK) != 0 && errno != ENOENT))
        return refuse(name, errno, error);
    return TRUE;
}

gboolean qiss_check_distinct(const char *written, const char *other, GError **error)
{
    if (!other)
        return TRUE;
    g_auto(QissPath) a = qiss_path_resolve(written);
    g_auto(QissPath) b = qiss_path_resolve(other);
    if (!qiss_paths_collide(&a, &b))
        return TRUE;
    g_set_error(error, QISS_ERROR, QISS_ERROR_INPUT, "'%s' is %s, and would be overwritten", other,
                written ? "named twice" : "also standard output");
    return FALSE;
}

int qiss_write_all(int descriptor, GBytes *content)
{
    gsize left = 0;
    const char *data = g_bytes_get_data(content, &left);
    while (left > 0) {
        gssize written = write(descriptor, data, left);
        if (written >= 0) {
            data += written;
            left -= written;
        } else if (errno == EAGAIN) {
            /* An inherited descriptor may be one that does not block. */
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* Some file systems report a failed write only on closing. An earlier @failure takes precedence. */
static int close_after(int descriptor, int failure)
{
    if (close(descriptor) != 0 && !failure)
        return errno;
    return failure;
}

/* Writes @file unless it is a regular file, which is left for replace_files. */
static int write_directly(const QissFile *file)
{
    g_auto(QissPath) path = qiss_path_resolve(file->path);
    if (path.kind == QISS_PATH_FILE)
        return 0;
    if (path.kind == QISS_PATH_DESCRIPTOR)
        return qiss_write_all(path.descriptor, file->content);
    int descriptor = open(file->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    return close_after(descriptor, qiss_write_all(descriptor, file->content));
}

/* If @file is a regular file, this writes its content to a temporary file. That lies in the same
 * folder, since a rename cannot cross file systems, and gets the permissions of the old file. */
static int stage(const QissFile *file, StagedFile *staged)
{
    staged->path = qiss_path_resolve(file->path);
    if (staged->path.kind != QISS_PATH_FILE)
        return 0;
    g_autofree char *folder = g_path_get_dirname(staged->path.target);
    g_autofree char *temporary = g_build_filename(folder, ".qiss-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    staged->temporary = g_steal_pointer(&temporary);
    struct stat old;
    if (stat(staged->path.target, &old) == 0)
        (void)fchmod(descriptor, old.st_mode & 0777);
    int failure = qiss_write_all(descriptor, file->content);
    /* EINVAL only says that the file system cannot sync. */
    if (!failure && fsync(descriptor) != 0 && errno != EINVAL)
        failure = errno;
    return close_after(descriptor, failure);
}

static gboolean stage_all(const QissFile *files, StagedFile *staged, int count, GError **error)
{
    for (int i = 0; i < count; i++) {
        int failure = stage(&files[i], &staged[i]);
        if (failure)
            return refuse(files[i].path, failure, error);
    }
    return TRUE;
}

static gboolean rename_all(const QissFile *files, StagedFile *staged, int count, GError **error)
{
    for (int i = 0; i < count; i++) {
        if (!staged[i].temporary)
            continue;
        if (rename(staged[i].temporary, staged[i].path.target) != 0)
            return refuse(files[i].path, errno, error);
        g_clear_pointer(&staged[i].temporary, g_free);
    }
    return TRUE;
}

/* Replaces the regular files among @files, and leaves no temporary file behind. */
static gboolean replace_files(const QissFile *files, int count, GError **error)
{
    StagedFile staged[MAX_FILES] = {0};
    gboolean replaced =
        stage_all(files, staged, count, error) && rename_all(files, staged, count, error);
    for (int i = 0; i < count; i++) {
        if (staged[i].temporary)
            (void)unlink(staged[i].temporary);
        qiss_path_clear(&staged[i].path);
        g_free(staged[i].temporary);
    }
    return replaced;
}

/* The interrupt that arrived while files were being replaced, or 0. */
static volatile sig_atomic_t deferred_signal;

static void defer_signal(int number)
{
    deferred_signal = number;
}

/* An interrupt is noted, and raised again once no temporary file is left. Blocking it with a signal
 * mask would not do, since a mask holds for one thread only. */
static gboolean replace_files_uninterrupted(const QissFile *files, int count, GError **error)
{
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction deferring = {.sa_handler = defer_signal, .sa_flags = SA_RESTART};
    struct sigaction before[G_N_ELEMENTS(interrupts)];
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i], &deferring, &before[i]);
    gboolean replaced = replace_files(files, count, error);
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i], &before[i], NULL);
    if (deferred_signal)
        (void)raise(deferred_signal);
    return replaced;
}

gboolean qiss_write_files(const QissFile *files, int count, GError **error)
{
    g_assert(count <= MAX_FILES);
    /* A pipe may block for ever, so it is written while an interrupt still acts at once. */
    for (int i = 0; i < count; i++) {
        int failure = write_directly(&files[i]);
        if (failure)
            return refuse(files[i].path, failure, error);
    }
    return replace_files_uninterrupted(files, count, error);
}
