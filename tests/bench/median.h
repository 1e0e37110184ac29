/* Times a piece of work several times over, by the wall clock, and takes the median. */
#pragma once

#include <stdlib.h>
#include <time.h>

/* The times of at most so many runs are kept, on the stack. */
#define MAX_RUNS 2001

static inline double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static inline int ascending(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;
    if (left < right)
        return -1;
    return left > right ? 1 : 0;
}

/* @run returns 0 for success. The result is negative if a run failed, or @runs is out of range. */
static inline double median_seconds(int (*run)(void *data), void *data, long runs)
{
    double seconds[MAX_RUNS];
    if (runs < 1 || runs > MAX_RUNS)
        return -1;
    for (long i = 0; i < runs; i++) {
        double start = now();
        if (run(data) != 0)
            return -1;
        seconds[i] = now() - start;
    }
    qsort(seconds, runs, sizeof *seconds, ascending);
    return seconds[runs / 2];
}
