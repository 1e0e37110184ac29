#include "quantum/sim/state-vector.h"
#include "base/parallel.h"

#include <math.h>

/* A tile of 2^TILE_BITS amplitudes stays in the cache while all its own qubits are done. */
#define TILE_BITS 12
#define MIN_THREADED_BITS 19

/* Two qubits at once, @stride and 2 * @stride apart, on @count neighbouring groups of four. */
static inline void butterfly_4(double *restrict a, gsize stride, gsize count)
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

static inline void butterfly_2(double *restrict a, gsize stride, gsize count)
{
    double *restrict b = a + stride;
    for (gsize i = 0; i < count; i++) {
        double difference = a[i] - b[i];
        a[i] += b[i];
        b[i] = difference;
    }
}

QISS_VECTORIZED static void butterfly_run(double *start, int qubits, gsize stride, gsize count)
{
    if (qubits == 2)
        butterfly_4(start, stride, count);
    else
        butterfly_2(start, stride, count);
}

QISS_VECTORIZED static void transform_tile(double *tile, gsize size, int first, int end,
                                           double scale)
{
    for (gsize i = 0; i < size; i++)
        tile[i] *= scale;
    for (int qubit = first; qubit < end; qubit += 2) {
        gsize stride = 1UL << qubit;
        if (qubit + 1 == end)
            for (gsize at = 0; at < size; at += 2 * stride)
                butterfly_2(tile + at, stride, stride);
        else if (qubit == 0)
            for (gsize at = 0; at < size; at += 4)
                butterfly_4(tile + at, 1, 1);
        else
            for (gsize at = 0; at < size; at += 4 * stride)
                butterfly_4(tile + at, stride, stride);
    }
}

/* Hadamard gates on the qubits @first to @end - 1, a tile at a time. */
typedef struct {
    double *amplitudes;
    gint64 tile;
    int first, end;
    double scale;
} Pass;

static void transform_within_tiles(gint64 first, gint64 end, gpointer data)
{
    const Pass *pass = data;
    for (gint64 i = first; i < end; i++)
        transform_tile(pass->amplitudes + i * pass->tile, pass->tile, pass->first, pass->end,
                       pass->scale);
}

static void transform_across_tiles(gint64 first, gint64 end, gpointer data)
{
    const Pass *pass = data;
    int qubits = pass->end - pass->first;
    gint64 stride = 1L << pass->first;
    for (gint64 at = first * pass->tile; at < end * pass->tile; at += pass->tile)
        butterfly_run(pass->amplitudes + ((at - at % stride) << qubits) + at % stride, qubits,
                      stride, pass->tile);
}

void qiss_state_vector_hadamard(double *amplitudes, int bits, int first, int count)
{
    gint64 tile = 1L << MIN(bits, TILE_BITS);
    gint64 tiles = (1L << bits) / tile;
    int end = first + count;
    Pass pass = {amplitudes, tile, first, MIN(end, TILE_BITS), exp2(-count / 2.0)};
    int threads = bits >= MIN_THREADED_BITS ? qiss_parallel_threads() : 1;
    qiss_parallel_for(tiles, threads, transform_within_tiles, &pass);
    for (pass.first = MAX(first, TILE_BITS); pass.first < end; pass.first += 2) {
        pass.end = MIN(pass.first + 2, end);
        qiss_parallel_for(tiles >> (pass.end - pass.first), threads, transform_across_tiles, &pass);
    }
}

void qiss_state_vector_negate(double *amplitudes, int bits, const guint64 *signs)
{
    for (gint64 word = 0; word <= (1L << bits) / 64; word++)
        for (guint64 left = signs[word]; left; left &= left - 1)
            amplitudes[64 * word + __builtin_ctzl(left)] *= -1;
}
