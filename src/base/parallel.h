/* Threads and vector instructions. No result depends on either. */
#pragma once

#include <glib.h>

/* Does the turns @first to @end - 1 of a loop. */
typedef void (*QissChunkFunc)(gint64 first, gint64 end, gpointer data);

/* The threads that are worth starting. It reads files, so a caller with many loops asks once. */
int qiss_parallel_threads(void);

/* Shares @turns independent turns among at most so many @threads. The calling thread takes the
 * first share, and any share whose thread cannot start. No thread outlives the call, so a program
 * may fork between two of them. */
void qiss_parallel_for(gint64 iterations, int threads, QissChunkFunc func, gpointer data);

#ifdef HAVE_TARGET_CLONES
/* Compiles a function for several instruction sets, of which the loader picks one. */
#define QISS_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define QISS_VECTORIZED
#endif
