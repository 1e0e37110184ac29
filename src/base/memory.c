#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Left for the many small things that no estimate counts. */
#define RESERVED_BYTES 4e6
#define USABLE_SHARE 0.8

/* No machine or control group is so small that less than this is worth reading its files. */
#define SLIGHT_BYTES 4e6

/* The address space that the C library sets aside for a thread's heap, besides its stack. */
#define THREAD_HEAP_BYTES 128e6
#define USUAL_STACK_BYTES 8e6

/* The fields of /proc/self/statm. */
enum {
    ADDRESS_SPACE = 0,
    RESIDENT = 1,
    DATA = 5,
};

static double process_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

/* The number after @skipped others in a file, or @otherwise. */
static double read_number(const char *path, int skipped, double otherwise)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !g_ascii_isdigit(text[0]))
        return otherwise;
    char *at = text;
    while (skipped-- > 0)
        g_ascii_strtod(at, &at);
    return g_ascii_strtod(at, NULL);
}

static double room_below(double limit, int field)
{
    if (isinf(limit))
        return limit;
    return limit - read_number("/proc/self/statm", field, 0) * (double)sysconf(_SC_PAGESIZE);
}

static double room_below_ulimit(void)
{
    return fmin(room_below(process_limit(RLIMIT_AS), ADDRESS_SPACE),
                room_below(process_limit(RLIMIT_DATA), DATA));
}

/* Cuts @group short as it climbs. In a container only the top exists, and is the container's. */
static double limit_along(const char *root, const char *mount, char *group, const char *file)
{
    g_autofree char *path = g_build_filename(root, "sys/fs/cgroup", mount, group, file, NULL);
    double limit = read_number(path, 0, INFINITY);
    char *slash = strrchr(group, '/');
    if (!slash)
        return limit;
    *slash = '\0';
    return fmin(limit, limit_along(root, mount, group, file));
}

double qiss_memory_cgroup_limit(const char *root)
{
    g_autofree char *path = g_build_filename(root, "proc/self/cgroup", NULL);
    g_autofree char *text = NULL;
    g_auto(GStrv) lines = g_strsplit(
        g_file_get_contents(path, &text, NULL, NULL) ? text : "0::/\n1:memory:/", "\n", -1);
    double limit = INFINITY;
    for (char **line = lines; *line; line++) {
        /* "number:controllers:group", with no controller in version 2. */
        g_auto(GStrv) fields = g_strsplit(*line, ":", 3);
        if (g_strv_length(fields) < 3)
            continue;
        if (fields[1][0] == '\0')
            limit = fmin(limit, limit_along(root, "", fields[2], "memory.max"));
        else if (strstr(fields[1], "memory"))
            limit = fmin(limit, limit_along(root, fields[1], fields[2], "memory.limit_in_bytes"));
    }
    return limit;
}

/* Threads are paid for from the share that qiss_memory_check keeps back. */
gint64 qiss_memory_threads(gint64 wanted)
{
    double stack = process_limit(RLIMIT_STACK);
    double each = THREAD_HEAP_BYTES + (isinf(stack) ? USUAL_STACK_BYTES : stack);
    return (gint64)fmax(1,
                        fmin((double)wanted, 1 + (1 - USABLE_SHARE) * room_below_ulimit() / each));
}

char *qiss_format_bytes(double bytes_log2)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB"};
    double bytes = exp2(bytes_log2);
    for (gsize unit = 0; unit < G_N_ELEMENTS(units); unit++) {
        if (bytes < 999.5) {
            g_autofree char *number = qiss_format_double("%.3g", bytes);
            return g_strdup_printf("%s %s", number, units[unit]);
        }
        bytes /= 1000;
    }
    g_autofree char *number = qiss_format_power(bytes_log2, 2);
    return g_strdup_printf("%s bytes", number);
}

gboolean qiss_memory_check(double bytes_log2, const char *work, GError **error)
{
    double room = room_below_ulimit();
    if (exp2(bytes_log2) > SLIGHT_BYTES) {
        double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
        room = fmin(room, room_below(fmin(machine, qiss_memory_cgroup_limit("/")), RESIDENT));
    }
    double usable_log2 = log2(fmax(1, USABLE_SHARE * (room - RESERVED_BYTES)));
    if (bytes_log2 <= usable_log2)
        return TRUE;
    g_autofree char *needed = qiss_format_bytes(bytes_log2);
    g_autofree char *usable = qiss_format_bytes(usable_log2);
    return QISS_FAIL(error, LIMIT, "%s would need about %s of memory, and %s is available", work,
                     needed, usable);
}

gboolean qiss_memory_append(GArray *array, gconstpointer item, const char *work, GError **error)
{
    double bytes = (double)array->len * g_array_get_element_size(array);
    gboolean doubles = (array->len & (array->len - 1)) == 0;
    if (doubles && bytes > RESERVED_BYTES / 32 && !qiss_memory_check(log2(5 * bytes), work, error))
        return FALSE;
    g_array_append_vals(array, item, 1);
    return TRUE;
}
