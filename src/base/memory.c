#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

/* Left for the libraries, the threads' stacks and the report. */
#define RESERVED_BYTES 48e6
#define USABLE_SHARE 0.8
#define ALWAYS_USABLE_BYTES 4e6

static double process_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

static double container_limit(const char *path)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !g_ascii_isdigit(text[0]))
        return INFINITY;
    return g_ascii_strtod(text, NULL);
}

static double usable_bytes(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, fmin(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA)));
    bytes = fmin(bytes, container_limit("/sys/fs/cgroup/memory.max"));
    bytes = fmin(bytes, container_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    return fmax(ALWAYS_USABLE_BYTES, USABLE_SHARE * (bytes - RESERVED_BYTES));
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
    if (exp2(bytes_log2) <= ALWAYS_USABLE_BYTES)
        return TRUE;
    double usable_log2 = log2(usable_bytes());
    if (bytes_log2 <= usable_log2)
        return TRUE;
    g_autofree char *needed = qiss_format_bytes(bytes_log2);
    g_autofree char *usable = qiss_format_bytes(usable_log2);
    return QISS_FAIL(error, LIMIT, "%s would need about %s of memory, and %s is available", work,
                     needed, usable);
}
