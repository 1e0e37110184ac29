/* Threads and vector instructions. They change only how long a run takes, and never its result.
 *
 * The one form of parallel work is a loop whose iterations are independent. It is cut into equal
 * chunks of consecutive iterations, one for each thread. There is no pool: threads are started for
 * a loop and joined at its end, so a program may fork between two loops. */
#pragma once

#include <glib.h>

/* Does the iterations @first to @end - 1 of a loop. */
typedef void (*QissChunkFunc)(gint64 first, gint64 end, gpointer data);

/* The number of threads that are worth starting: OMP_NUM_THREADS if that is set, and otherwise the
 * cores that the process may use. It reads files, so a caller with many loops should ask once. */
int qiss_parallel_threads(void);

/* Does so many @iterations on at most so many @threads, which is 1 or comes from the function
 * above. It uses fewer if memory is short. The calling thread does the first chunk, and any chunk
 * whose thread cannot start, so this never fails. */
void qiss_parallel_for(gint64 iterations, int threads, QissChunkFunc func, gpointer data);

#ifdef HAVE_TARGET_CLONES
/* Compiles a function both with and without AVX2. The loader picks one for the machine. */
#define QISS_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define QISS_VECTORIZED
#endif
