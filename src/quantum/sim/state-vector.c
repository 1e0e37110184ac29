#include "quantum/sim/state-vector.h"
#include "base/parallel.h"

#include <math.h>

/* A tile of 2^TILE_BITS amplitudes stays in the cache while all its own qubits are done. */
#define TILE_BITS 12
#define THREAD_BITS 19

/* Two qubits at once, @stride and 2 * @stride apart, on @count neighbouring groups of four. */
static inline void mix_four(double *restrict a, gsize stride, gsize count)
{
    double *restrict b = a + stride;
    double *restrict c = b + stride;
    double *restrict d = c + stride;
    for (gsize i = 0; i < count; i++) {
        double sums[] = {a[i] + b[i], a[i] - b[i], c[i] + d[i], c[i] - d[i]};
        a[i] = sums[0] + sums[2];
        b[i] = sums[1] + sums[3];
        c[i] = sums[0] - sums[2];
        d[i] = sums[1] - sums[3];
    }
}

static inline void mix_two(double *restrict a, gsize stride, gsize count)
{
    double *restrict b = a + stride;
    for (gsize i = 0; i < count; i++) {
        double difference = a[i] - b[i];
        a[i] += b[i];
        b[i] = difference;
    }
}

QISS_VECTORIZED static void mix_run(double *start, int qubits, gsize stride, gsize count)
{
    if (qubits == 2)
        mix_four(start, stride, count);
    else
        mix_two(start, stride, count);
}

QISS_VECTORIZED static void mix_tile(double *tile, gsize size, int first, int end, double scale)
{
    for (gsize i = 0; i < size; i++)
        tile[i] *= scale;
    for (int qubit = first; qubit < end; qubit += 2) {
        gsize stride = 1UL << qubit;
        if (qubit + 1 == end)
            for (gsize at = 0; at < size; at += 2 * stride)
                mix_two(tile + at, stride, stride);
        else if (qubit == 0)
            for (gsize at = 0; at < size; at += 4)
                mix_four(tile + at, 1, 1);
        else
            for (gsize at = 0; at < size; at += 4 * stride)
                mix_four(tile + at, stride, stride);
    }
}

/* Hadamard gates on the qubits @first to @end - 1, a tile at a time. */
typedef struct {
    double *amplitudes;
    gint64 tile;
    int first, end;
    double scale;
} Mixing;

static void mix_within_tiles(gint64 first, gint64 end, gpointer data)
{
    const Mixing *mixing = data;
    for (gint64 i = first; i < end; i++)
        mix_tile(mixing->amplitudes + i * mixing->tile, mixing->tile, mixing->first, mixing->end,
                 mixing->scale);
}

static void mix_across_tiles(gint64 first, gint64 end, gpointer data)
{
    const Mixing *mixing = data;
    int qubits = mixing->end - mixing->first;
    gint64 stride = 1L << mixing->first;
    for (gint64 at = first * mixing->tile; at < end * mixing->tile; at += mixing->tile)
        mix_run(mixing->amplitudes + ((at - at % stride) << qubits) + at % stride, qubits, stride,
                mixing->tile);
}

void qiss_state_vector_hadamard(double *amplitudes, int bits, int first, int count)
{
    gint64 tile = 1L << MIN(bits, TILE_BITS);
    gint64 tiles = (1L << bits) / tile;
    int end = first + count;
    Mixing mixing = {amplitudes, tile, first, MIN(end, TILE_BITS), exp2(-count / 2.0)};
    int threads = bits >= THREAD_BITS ? qiss_parallel_threads() : 1;
    qiss_parallel_for(tiles, threads, mix_within_tiles, &mixing);
    for (mixing.first = MAX(first, TILE_BITS); mixing.first < end; mixing.first += 2) {
        mixing.end = MIN(mixing.first + 2, end);
        qiss_parallel_for(tiles >> (mixing.end - mixing.first), threads, mix_across_tiles, &mixing);
    }
}

void qiss_state_vector_negate(double *amplitudes, int bits, const guint64 *signs)
{
    for (gint64 word = 0; word <= (1L << bits) / 64; word++)
        for (guint64 left = signs[word]; left; left &= left - 1)
            amplitudes[64 * word + __builtin_ctzl(left)] *= -1;
}
