#include "cli/gnuplot.h"
#include "cli/files.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The files that stand for the standard input, output and error of gnuplot. */
enum {
    SCRIPT,
    PICTURE,
    MESSAGES,
    N_STREAMS
};

static gboolean wants_script(const char *path)
{
    const char *extension = strrchr(path, '.');
    g_assert(extension);
    return g_ascii_strcasecmp(extension, ".gp") == 0;
}

gboolean qiss_gnuplot_check(const char *path, GError **error)
{
    g_autofree char *found = g_find_program_in_path("gnuplot");
    if (found || wants_script(path))
        return TRUE;
    g_set_error(
        error, QISS_ERROR, QISS_ERROR_FAILED,
        "drawing '%s' needs gnuplot: install it (Debian and Ubuntu: gnuplot-nox), or plot to a "
        ".gp file for the script",
        path);
    return FALSE;
}

/* A pipe would fill up and block gnuplot unless it were read all along. A file does not, and one
 * without a name vanishes however the run ends. */
static int open_unlinked_file(GError **error)
{
    g_autofree char *name = NULL;
    int descriptor = g_file_open_tmp("qiss-XXXXXX", &name, error);
    if (descriptor >= 0)
        (void)unlink(name);
    return descriptor;
}

/* Returns all that the file holds, or nothing if it cannot be read. */
static GBytes *read_back(int descriptor)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(descriptor, FALSE, NULL);
    return file ? g_mapped_file_get_bytes(file) : g_bytes_new(NULL, 0);
}

/* gnuplot quotes the failing command first, and gives the reason in its last line. */
static void explain_failure(int messages, GError **error)
{
    g_autoptr(GBytes) bytes = read_back(messages);
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autofree char *text = size ? g_strndup(data, size) : g_strdup("it gave no reason");
    const char *reason = g_strstrip(text);
    const char *last_break = strrchr(reason, '\n');
    if (last_break)
        reason = last_break + strspn(last_break, " \n");
    g_set_error_literal(error, QISS_ERROR, QISS_ERROR_FAILED, reason);
}

static GBytes *run_gnuplot(GBytes *script, const int *streams, GError **error)
{
    int failure = qiss_write_all(streams[SCRIPT], script);
    if (!failure && lseek(streams[SCRIPT], 0, SEEK_SET) != 0)
        failure = errno;
    if (failure) {
        g_set_error_literal(error, QISS_ERROR, QISS_ERROR_FAILED, g_strerror(failure));
        return NULL;
    }
    GPid child = 0;
    char *command[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    if (!g_spawn_async_with_fds(NULL, command, NULL,
                                G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child,
                                streams[SCRIPT], streams[PICTURE], streams[MESSAGES], error))
        return NULL;
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    g_autoptr(GBytes) picture = read_back(streams[PICTURE]);
    if (status == 0 && g_bytes_get_size(picture) > 0)
        return g_steal_pointer(&picture);
    explain_failure(streams[MESSAGES], error);
    return NULL;
}

static GBytes *draw_picture(GBytes *script, GError **error)
{
    int streams[N_STREAMS];
    int opened = 0;
    for (; opened < N_STREAMS; opened++) {
        streams[opened] = open_unlinked_file(error);
        if (streams[opened] < 0)
            break;
    }
    GBytes *picture = opened == N_STREAMS ? run_gnuplot(script, streams, error) : NULL;
    for (int i = 0; i < opened; i++)
        (void)close(streams[i]);
    return picture;
}

GBytes *qiss_gnuplot_draw(const char *script, const char *path, GError **error)
{
    g_autoptr(GBytes) text = g_bytes_new(script, strlen(script));
    if (wants_script(path))
        return g_steal_pointer(&text);
    g_autoptr(GError) cause = NULL;
    GBytes *picture = draw_picture(text, &cause);
    if (cause)
        g_set_error(error, QISS_ERROR, QISS_ERROR_FAILED, "gnuplot could not draw '%s': %s", path,
                    cause->message);
    return picture;
}
