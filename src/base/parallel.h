/* Threads and vector instructions, both optional. */
#pragma once

#ifdef _OPENMP
#define QISS_PRAGMA(text) _Pragma(#text)
/* Shares the next loop among threads, if @worthwhile. Its turns must not depend on each other.
 * The calling thread takes the first. */
#define QISS_PARALLEL_FOR(worthwhile) QISS_PRAGMA(omp parallel for schedule(static) if (worthwhile))
#else
#define QISS_PARALLEL_FOR(worthwhile) (void)(worthwhile);
#endif

#ifdef HAVE_TARGET_CLONES
/* Compiles a function for several instruction sets, of which the loader picks one. */
#define QISS_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define QISS_VECTORIZED
#endif
