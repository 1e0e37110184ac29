#include "base/parallel.h"
#include "base/memory.h"
#include "base/system.h"

#define MAX_THREADS 64

typedef struct {
    gint64 first, end;
    QissChunkFunc func;
    gpointer data;
    GThread *thread;
} Chunk;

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

static gpointer run_chunk(gpointer data)
{
    const Chunk *chunk = data;
    chunk->func(chunk->first, chunk->end, chunk->data);
    return NULL;
}

void qiss_parallel_for(gint64 iterations, int threads, QissChunkFunc func, gpointer data)
{
    g_assert(threads <= MAX_THREADS);
    gint64 count = threads > 1 ? qiss_memory_threads(MIN(iterations, threads)) : 1;
    Chunk chunks[MAX_THREADS];
    for (gint64 i = 0; i < count; i++) {
        chunks[i] = (Chunk){iterations * i / count, iterations * (i + 1) / count, func, data, NULL};
        if (i > 0)
            chunks[i].thread = g_thread_try_new(NULL, run_chunk, &chunks[i], NULL);
    }
    for (gint64 i = 0; i < count; i++) {
        if (chunks[i].thread)
            g_thread_join(chunks[i].thread);
        else
            run_chunk(&chunks[i]);
    }
}
