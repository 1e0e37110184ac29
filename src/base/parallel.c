#include "base/parallel.h"
#include "base/memory.h"
#include "base/system.h"

/* No loop uses more threads than this, so that its chunks fit on the stack. */
#define MAX_THREADS 64

typedef struct {
    /* The iterations from first to end - 1. */
    gint64 first, end;
    QissChunkFunc func;
    gpointer data;
    /* NULL if the calling thread has to do the chunk. */
    GThread *thread;
} Chunk;

/* A batch system tells a job how many cores it may use in one of three ways: by OMP_NUM_THREADS, by
 * the process's affinity, or by a CPU quota. */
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
        chunks[i] = (Chunk){.first = iterations * i / count,
                            .end = iterations * (i + 1) / count,
                            .func = func,
                            .data = data};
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
