#include "quantum/resources/surface-code.h"

#include <math.h>

/* A patch fails with probability PREFACTOR * (p / THRESHOLD)^((d + 1) / 2). */
#define THRESHOLD 0.01
#define PREFACTOR 0.03

double qiss_patch_error_log2(const QissHardware *hardware, gint64 distance)
{
    return log2(PREFACTOR) + (double)(distance + 1) / 2 * log2(hardware->error_rate / THRESHOLD);
}

/* This solves the formula for its exponent (d + 1) / 2, and rounds that up. */
gint64 qiss_patch_distance(const QissHardware *hardware, double error_log2)
{
    g_assert(hardware->error_rate < THRESHOLD);
    double exponent = (error_log2 - log2(PREFACTOR)) / log2(hardware->error_rate / THRESHOLD);
    return MAX(1, 2 * (gint64)ceil(exponent) - 1);
}
