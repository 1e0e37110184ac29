#include "base/system.h"

#include <glib.h>
#include <math.h>
#include <sched.h>
#include <string.h>

double qiss_system_read_number(const char *path, int skipped, double otherwise)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !g_ascii_isdigit(text[0]))
        return otherwise;
    char *at = text;
    for (int i = 0; i < skipped; i++)
        g_ascii_strtod(at, &at);
    return g_ascii_strtod(at, NULL);
}

/* Returns the limit that the files in one group's @folder set, or infinity. */
typedef double (*LimitReader)(const char *folder, int version);

static double number_in(const char *folder, const char *name, int skipped)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return qiss_system_read_number(path, skipped, INFINITY);
}

static double read_memory_limit(const char *folder, int version)
{
    return number_in(folder, version == 2 ? "memory.max" : "memory.limit_in_bytes", 0);
}

/* A group may use so many microseconds of processor time in each period. A file says that there is
 * no quota by "max" or by -1. */
static double read_cpu_limit(const char *folder, int version)
{
    double quota = number_in(folder, version == 2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (isinf(quota))
        return INFINITY;
    double period =
        version == 2 ? number_in(folder, "cpu.max", 1) : number_in(folder, "cpu.cfs_period_us", 0);
    return isinf(period) ? INFINITY : quota / period;
}

/* Climbs from the path @group to the top of the tree at @mount, and overwrites @group on the way. A
 * folder that does not exist sets no limit. That covers a container, in which only the top is
 * mounted, and is the container's own group. */
static double min_limit_of_ancestors(const char *mount, char *group, LimitReader read, int version)
{
    double limit = INFINITY;
    for (;;) {
        g_autofree char *folder = g_build_filename(mount, group, NULL);
        limit = fmin(limit, read(folder, version));
        char *slash = strrchr(group, '/');
        if (!slash)
            return limit;
        *slash = '\0';
    }
}

/* Version 1 has a tree for each @controller, such as "memory", and version 2 one tree for all. A
 * system may have both, so every line of /proc/self/cgroup is tried. */
static double find_limit(const char *root, const char *controller, LimitReader read)
{
    g_autofree char *path = g_build_filename(root, "proc/self/cgroup", NULL);
    g_autofree char *text = NULL;
    /* Without that file, the top of each version's tree is all that can be tried. */
    if (!g_file_get_contents(path, &text, NULL, NULL))
        text = g_strdup_printf("0::/\n1:%s:/", controller);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    double limit = INFINITY;
    for (char **line = lines; *line; line++) {
        /* A line is "number:controllers:group". In version 2 it names no controller. */
        g_auto(GStrv) fields = g_strsplit(*line, ":", 3);
        if (g_strv_length(fields) < 3)
            continue;
        g_auto(GStrv) controllers = g_strsplit(fields[1], ",", -1);
        int version = controllers[0] ? 1 : 2;
        if (version == 1 && !g_strv_contains((const char *const *)controllers, controller))
            continue;
        g_autofree char *mount = g_build_filename(root, "sys/fs/cgroup", fields[1], NULL);
        limit = fmin(limit, min_limit_of_ancestors(mount, fields[2], read, version));
    }
    return limit;
}

double qiss_cgroup_memory_limit(const char *root)
{
    return find_limit(root, "memory", read_memory_limit);
}

double qiss_cgroup_cpu_limit(const char *root)
{
    return find_limit(root, "cpu", read_cpu_limit);
}

/* Before version 2.78, GLib counts every core of the machine, whatever the process's affinity. */
static int allowed_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    return (int)g_get_num_processors();
}

int qiss_system_cores(const char *root)
{
    return (int)fmax(1, fmin(allowed_cores(), ceil(qiss_cgroup_cpu_limit(root))));
}
