#include "base/parallel.h"
#include "base/memory.h"
#include "base/system.h"

#define MAX_THREADS 64

typedef struct {
    gint64 first, end;
    QissChunkFunc func;
    gpointer data;
    GThread *thread;
} Share;

/* Batch systems say how many cores a job may use by OMP_NUM_THREADS, by its affinity or by a quota.
 */
int qiss_parallel_threads(void)
{
    const char *asked = g_getenv("OMP_NUM_THREADS");
    gint64 count = asked ? g_ascii_strtoll(asked, NULL, 10) : 0;
    if (count < 1)
        count = qiss_system_cores("/");
    return (int)MIN(count, MAX_THREADS);
}

static gpointer run_share(gpointer data)
{
    const Share *share = data;
    share->func(share->first, share->end, share->data);
    return NULL;
}

void qiss_parallel_for(gint64 turns, int threads, QissChunkFunc func, gpointer data)
{
    g_assert(threads <= MAX_THREADS);
    gint64 count = threads > 1 ? qiss_memory_threads(MIN(turns, threads)) : 1;
    Share shares[MAX_THREADS];
    for (gint64 i = 0; i < count; i++) {
        shares[i] = (Share){turns * i / count, turns * (i + 1) / count, func, data, NULL};
        if (i > 0)
            shares[i].thread = g_thread_try_new(NULL, run_share, &shares[i], NULL);
    }
    for (gint64 i = 0; i < count; i++) {
        if (shares[i].thread)
            g_thread_join(shares[i].thread);
        else
            run_share(&shares[i]);
    }
}
