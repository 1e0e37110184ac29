#include "base/memory.h"
#include "base/number.h"
#include "base/system.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

/* This much is kept back for the many small things that no estimate counts. Of the rest, work may
 * take the usable share, since estimates are rough. */
#define RESERVED_BYTES 4e6
#define USABLE_SHARE 0.8

/* No machine or control group is so small that a need below this is worth reading its files. */
#define SLIGHT_BYTES 4e6

/* A budget asks for nothing below this, which the reserve covers, and then grows by this factor. */
#define FIRST_GRANT_BYTES 1e6
#define GRANT_GROWTH 1.25

/* The C library sets this much address space aside for a thread's heap, besides its stack. */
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

static double room_below(double limit, int field)
{
    if (isinf(limit))
        return limit;
    return limit -
           qiss_system_read_number("/proc/self/statm", field, 0) * (double)sysconf(_SC_PAGESIZE);
}

static double room_below_ulimit(void)
{
    return fmin(room_below(process_limit(RLIMIT_AS), ADDRESS_SPACE),
                room_below(process_limit(RLIMIT_DATA), DATA));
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
    g_autofree char *number = qiss_format_scientific(bytes_log2, 2);
    return g_strdup_printf("%s bytes", number);
}

static gboolean check_log2(double bytes_log2, const char *work, GError **error)
{
    double room = room_below_ulimit();
    if (exp2(bytes_log2) > SLIGHT_BYTES) {
        double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
        room = fmin(room, room_below(fmin(machine, qiss_cgroup_memory_limit("/")), RESIDENT));
    }
    double usable_log2 = log2(fmax(1, USABLE_SHARE * (room - RESERVED_BYTES)));
    if (bytes_log2 <= usable_log2)
        return TRUE;
    g_autofree char *needed = qiss_format_bytes(bytes_log2);
    g_autofree char *usable = qiss_format_bytes(usable_log2);
    return QISS_FAIL(error, LIMIT, "%s would need about %s of memory, and %s is available", work,
                     needed, usable);
}

gboolean qiss_memory_check(double bytes, const char *work, GError **error)
{
    return check_log2(log2(bytes), work, error);
}

gboolean qiss_memory_check_power(gint64 bits, double item_bytes, const char *work, GError **error)
{
    return check_log2((double)bits + log2(item_bytes), work, error);
}

gpointer qiss_memory_try_alloc0(gint64 count, gsize item_bytes, const char *work, GError **error)
{
    if (!qiss_memory_check((double)count * (double)item_bytes, work, error))
        return NULL;
    /* GLib returns NULL for no items, which would read as a refusal. */
    return g_malloc0_n(MAX(count, 1), item_bytes);
}

gboolean qiss_memory_charge(QissMemoryBudget *budget, double bytes, GError **error)
{
    double allocated = budget->is_deferred ? 0 : budget->bytes;
    budget->bytes += bytes;
    if (budget->bytes <= fmax(budget->granted_bytes, FIRST_GRANT_BYTES))
        return TRUE;
    double wanted = GRANT_GROWTH * budget->bytes;
    if (!qiss_memory_check(wanted - allocated, budget->work, error))
        return FALSE;
    budget->granted_bytes = wanted;
    return TRUE;
}

gboolean qiss_memory_charge_up_to(QissMemoryBudget *budget, double total, GError **error)
{
    return qiss_memory_charge(budget, fmax(0, total - budget->bytes), error);
}

gboolean qiss_memory_append(GArray *array, gconstpointer item, const char *work, GError **error)
{
    double bytes = (double)array->len * g_array_get_element_size(array);
    gboolean is_power_of_two = (array->len & (array->len - 1)) == 0;
    /* Until the next power of two, the array moves to twice its size and is sorted in a copy. */
    double needed = 5 * bytes;
    if (is_power_of_two && needed > FIRST_GRANT_BYTES / 2 &&
        !qiss_memory_check(needed, work, error))
        return FALSE;
    g_array_append_vals(array, item, 1);
    return TRUE;
}
