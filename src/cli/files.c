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

#define MAX_FILES 2

typedef struct {
    QissPath path;
    char *temporary;
} StagedFile;

static gboolean refuse(const char *path, int number, GError **error)
{
    g_autofree char *name = path ? g_strdup_printf("'%s'", path) : g_strdup("standard output");
    g_set_error(error, QISS_ERROR, QISS_ERROR_FAILED, "cannot write %s: %s", name,
                g_strerror(number));
    return FALSE;
}

/* Read-only, so that writing to a closed standard output still fails. */
void qiss_hold_standard_descriptors(void)
{
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

gboolean qiss_check_writable(const char *name, GError **error)
{
    if (name && (!*name || g_file_test(name, G_FILE_TEST_IS_DIR)))
        return refuse(name, *name ? EISDIR : ENOENT, error);
    g_auto(QissPath) path = qiss_path_resolve(name);
    if (path.kind == QISS_PATH_DESCRIPTOR && fcntl(path.descriptor, F_GETFD) < 0)
        return refuse(name, errno, error);
    if (path.kind != QISS_PATH_FILE)
        return TRUE;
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
        /* The caller's descriptor may be one that does not block. */
        if (written < 0 && errno == EAGAIN)
            (void)poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (written < 0 && errno != EINTR)
            return errno;
        data += MAX(written, 0);
        left -= MAX(written, 0);
    }
    return 0;
}

/* Leaves regular files for later. */
static int write_stream(const QissFile *file)
{
    g_auto(QissPath) path = qiss_path_resolve(file->path);
    if (path.kind != QISS_PATH_STREAM)
        return path.kind == QISS_PATH_FILE ? 0 : qiss_write_all(path.descriptor, file->content);
    int descriptor = open(file->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    int failure = qiss_write_all(descriptor, file->content);
    return close(descriptor) != 0 && !failure ? errno : failure;
}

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
    if (!failure && fsync(descriptor) != 0 && errno != EINVAL)
        failure = errno;
    return close(descriptor) != 0 && !failure ? errno : failure;
}

static gboolean replace_files(const QissFile *files, int count, GError **error)
{
    StagedFile staged[MAX_FILES] = {0};
    gboolean good = TRUE;
    for (int i = 0; good && i < count; i++) {
        int failure = stage(&files[i], &staged[i]);
        good = !failure || refuse(files[i].path, failure, error);
    }
    for (int i = 0; i < count; i++) {
        if (good && staged[i].temporary && rename(staged[i].temporary, staged[i].path.target) != 0)
            good = refuse(files[i].path, errno, error);
        if (!good && staged[i].temporary)
            (void)unlink(staged[i].temporary);
        qiss_path_clear(&staged[i].path);
        g_free(staged[i].temporary);
    }
    return good;
}

static volatile sig_atomic_t deferred_signal;

static void defer_signal(int number)
{
    deferred_signal = number;
}

gboolean qiss_write_files(const QissFile *files, int count, GError **error)
{
    for (int i = 0; i < count; i++) {
        int failure = write_stream(&files[i]);
        if (failure)
            return refuse(files[i].path, failure, error);
    }
    /* An interrupt waits until no temporary file is left. A mask would not do: it holds for one
     * thread only. */
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction before[G_N_ELEMENTS(interrupts)];
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i],
                  &(struct sigaction){.sa_handler = defer_signal, .sa_flags = SA_RESTART},
                  &before[i]);
    gboolean replaced = replace_files(files, count, error);
    for (gsize i = 0; i < G_N_ELEMENTS(interrupts); i++)
        sigaction(interrupts[i], &before[i], NULL);
    if (deferred_signal)
        (void)raise(deferred_signal);
    return replaced;
}
