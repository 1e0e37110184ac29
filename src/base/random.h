/* Seeded random numbers. */
#pragma once

#include <glib.h>

/* One of many independent generators for a seed, so that no result depends on who draws first. */
static inline GRand *qiss_random_new(guint64 seed, guint64 stream)
{
    const guint32 key[] = {(guint32)seed, (guint32)(seed >> 32), (guint32)stream};
    return g_rand_new_with_seed_array(key, G_N_ELEMENTS(key));
}

/* An integer from 0 to @bound - 1. The bias is below @bound / 2^64. */
static inline gint64 qiss_random_below(GRand *random, gint64 bound)
{
    guint64 high = g_rand_int(random);
    return (gint64)((high << 32 | g_rand_int(random)) % (guint64)MAX(1, bound));
}

/* SplitMix64, for inner loops in which a GRand would be most of the work. */
static inline guint64 qiss_random_next(guint64 *state)
{
    guint64 bits = *state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

/* From 0 to below 1. */
static inline double qiss_random_uniform(guint64 *state)
{
    return (double)(qiss_random_next(state) >> 11) * 0x1p-53;
}
