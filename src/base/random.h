/* Seeded pseudo-random numbers. The same seed gives the same numbers, and there is no global state.
 *
 * There are two generators. GLib's GRand, a Mersenne Twister, serves in general. SplitMix64 has
 * only one word of state and costs nothing to seed, so it serves inner loops. A change to either
 * changes every sampled figure that depends on it. */
#pragma once

#include <glib.h>

/* Returns generator number @stream of those for a @seed. Work that has a stream of its own gets the
 * same numbers, whatever else draws before or beside it. Only the low 32 bits of @stream count. */
static inline GRand *qiss_random_new(guint64 seed, guint64 stream)
{
    const guint32 key[] = {(guint32)seed, (guint32)(seed >> 32), (guint32)stream};
    return g_rand_new_with_seed_array(key, G_N_ELEMENTS(key));
}

/* Draws an integer from 0 to @bound - 1, or 0 if @bound is not positive. It reduces 64 random bits
 * modulo @bound, so the bias is below @bound / 2^64. */
static inline gint64 qiss_random_below(GRand *random, gint64 bound)
{
    guint64 high = g_rand_int(random);
    guint64 low = g_rand_int(random);
    return (gint64)((high << 32 | low) % (guint64)MAX(1, bound));
}

/* Draws 64 bits by SplitMix64, which steps @state by an odd constant and returns a hash of it. Any
 * value will do as the first @state. */
static inline guint64 qiss_random_next(guint64 *state)
{
    *state += 0x9E3779B97F4A7C15;
    guint64 bits = *state;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
}

/* Draws a number from 0 to below 1 by SplitMix64, from the 53 bits that a double holds. */
static inline double qiss_random_uniform(guint64 *state)
{
    return (double)(qiss_random_next(state) >> 11) * 0x1p-53;
}
