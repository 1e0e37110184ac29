#include "sim/amplitudes.h"
#include "base/parallel.h"

#include <math.h>

/* A tile of 2^TILE_BITS amplitudes stays in the cache while all its own qubits are done. */
#define TILE_BITS 12
#define THREAD_BITS 17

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

void qiss_amplitudes_hadamard(double *amplitudes, int bits, int first, int count)
{
    gint64 size = 1L << bits;
    gint64 tile = 1L << MIN(bits, TILE_BITS);
    int end = first + count;
    double scale = exp2(-count / 2.0);
    QISS_PARALLEL_FOR(bits >= THREAD_BITS)
    for (gint64 at = 0; at < size; at += tile)
        mix_tile(amplitudes + at, tile, first, MIN(end, TILE_BITS), scale);

    for (int qubit = MAX(first, TILE_BITS); qubit < end; qubit += 2) {
        int qubits = MIN(2, end - qubit);
        gint64 stride = 1L << qubit;
        QISS_PARALLEL_FOR(bits >= THREAD_BITS)
        for (gint64 at = 0; at < size >> qubits; at += tile)
            mix_run(amplitudes + ((at - at % stride) << qubits) + at % stride, qubits, stride,
                    tile);
    }
}

void qiss_amplitudes_negate(double *amplitudes, int bits, const guint64 *signs)
{
    for (gint64 word = 0; word <= (1L << bits) / 64; word++)
        for (guint64 left = signs[word]; left; left &= left - 1)
            amplitudes[64 * word + __builtin_ctzl(left)] *= -1;
}
