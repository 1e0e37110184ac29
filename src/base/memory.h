/* Refuses work that would not fit in memory, before it starts.
 *
 * GLib and GMP abort the process where an allocation fails, and Linux may kill it later. So all
 * large work goes through this module, in one of three ways:
 *
 *   - One array of a known length is allocated with QISS_TRY_NEW0.
 *   - A structure that grows as it is built is charged to a QissMemoryBudget, or is a GArray that
 *     grows by qiss_memory_append.
 *   - Work whose size can be predicted asks qiss_memory_check first.
 *
 * All three compare the need with what is left to the process at that moment: the least of the
 * machine's memory, the control group's limit and ulimit's, less what is in use. A refusal is a
 * QISS_ERROR_LIMIT that names the @work, as in "simulating 8 days". tests/cli/memory.sh runs the
 * tools under rising limits, and fails if one crashes instead. */
#pragma once

#include "base/error.h"

/* A need is best worked out from the sizes of types, with the overheads below. This one is what a
 * block of so many @bytes takes from malloc. */
#define QISS_HEAP_BYTES(bytes) ((double)MAX((bytes) + 16, 32))

/* A growing array moves to twice its room, so each item of @type needs this much more. */
#define QISS_ARRAY_BYTES(type) (2.0 * sizeof(type))

/* An entry of a GHashTable is a key, a value and a hash, in a table that is about a third full. */
#define QISS_HASH_ENTRY_BYTES (3.0 * (2 * sizeof(gpointer) + sizeof(guint)))

/* Fails unless the process can have so many more @bytes. */
gboolean qiss_memory_check(double bytes, const char *work, GError **error);

/* The same for 2^@bits items of @item_bytes each, which may be past the range of a double. */
gboolean qiss_memory_check_power(gint64 bits, double item_bytes, const char *work, GError **error);

/* Returns @count zeroed items of @type to be freed with g_free, or NULL if they do not fit. */
#define QISS_TRY_NEW0(type, count, work, error)                                                    \
    ((type *)qiss_memory_try_alloc0(count, sizeof(type), work, error))
gpointer qiss_memory_try_alloc0(gint64 count, gsize item_bytes, const char *work, GError **error);

/* The memory of a structure that grows. Asking the system reads files, so a budget asks only when
 * it has grown by a quarter, and then for that quarter in advance. Only @work and @is_deferred are
 * set at the start. */
typedef struct {
    const char *work;
    /* Most of the bytes are only allocated later, as when a report is written. So the whole must
     * still fit, and not just the growth. */
    gboolean is_deferred;
    double bytes;         /* All that has been charged. */
    double granted_bytes; /* Up to here, no further check is needed. */
} QissMemoryBudget;

/* Charges so many more @bytes to @budget, and fails if they do not fit. */
gboolean qiss_memory_charge(QissMemoryBudget *budget, double bytes, GError **error);

/* The same for a caller that knows the @total, and not the growth. */
gboolean qiss_memory_charge_up_to(QissMemoryBudget *budget, double total, GError **error);

/* Appends @item, or fails if @array has no room to double and then be sorted. */
gboolean qiss_memory_append(GArray *array, gconstpointer item, const char *work, GError **error);

/* How many of @wanted threads fit beside the work that was checked. It is at least one. */
gint64 qiss_memory_threads(gint64 wanted);

/* 2^@bytes_log2 bytes, in the unit that reads best. */
char *qiss_format_bytes(double bytes_log2);
