#include "quantum/sim/state-vector.h"
#include "base/parallel.h"

#include <math.h>

/* H on qubit k replaces each pair of amplitudes that lie 2^k apart by their sum and difference,
 * which is called a butterfly. The factors of 1/sqrt(2) are applied once for the whole layer.
 *
 * A large vector does not fit in the cache, so passes over it are kept few. It is cut into tiles of
 * 2^TILE_BITS consecutive amplitudes, and a tile stays in the cache while all the qubits below
 * TILE_BITS are done. The higher qubits are done two to a pass. */
#define TILE_BITS 12

/* Threads are used from so many qubits on. This tuning choice changes only the time. */
#define MIN_THREADED_BITS 19

/* Radix-4 butterflies: H on the two qubits whose pairs are @stride and 2 * @stride apart, for
 * @count consecutive groups of four amplitudes. */
static inline void butterfly_4(double *restrict a, gsize stride, gsize count)
{
    double *restrict b = a + stride;
    double *restrict c = b + stride;
    double *restrict d = c + stride;
    for (gsize i = 0; i < count; i++) {
        double ab_sum = a[i] + b[i];
        double ab_difference = a[i] - b[i];
        double cd_sum = c[i] + d[i];
        double cd_difference = c[i] - d[i];
        a[i] = ab_sum + cd_sum;
        b[i] = ab_difference + cd_difference;
        c[i] = ab_sum - cd_sum;
        d[i] = ab_difference - cd_difference;
    }
}

/* Radix-2 butterflies: H on the qubit whose pairs are @stride apart, for @count consecutive pairs.
 */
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

/* Scales one tile, and transforms the qubits @first to @end - 1, whose pairs all lie within it. */
QISS_VECTORIZED static void transform_tile(double *tile, gsize size, int first, int end,
                                           double scale)
{
    for (gsize i = 0; i < size; i++)
        tile[i] *= scale;
    for (int qubit = first; qubit < end; qubit += 2) {
        gsize stride = 1UL << qubit;
        if (qubit + 1 == end) {
            for (gsize at = 0; at < size; at += 2 * stride)
                butterfly_2(tile + at, stride, stride);
        } else if (qubit == 0) {
            /* This is the case below with a constant stride, so that it has no inner loop. */
            for (gsize at = 0; at < size; at += 4)
                butterfly_4(tile + at, 1, 1);
        } else {
            for (gsize at = 0; at < size; at += 4 * stride)
                butterfly_4(tile + at, stride, stride);
        }
    }
}

/* One pass over the vector, which transforms the qubits @first to @end - 1. */
typedef struct {
    double *amplitudes;
    gint64 tile_size;
    int first;
    int end;
    double scale; /* The normalisation of the whole layer. Only the pass within tiles applies it. */
} Pass;

static void transform_within_tiles(gint64 first_tile, gint64 end_tile, gpointer data)
{
    const Pass *pass = data;
    for (gint64 i = first_tile; i < end_tile; i++)
        transform_tile(pass->amplitudes + i * pass->tile_size, pass->tile_size, pass->first,
                       pass->end, pass->scale);
}

/* Does runs of one tile's length of butterflies, on one or two high qubits. The first amplitude of
 * butterfly number n has the index n with zeros inserted at the bits of those qubits. */
static void transform_across_tiles(gint64 first_run, gint64 end_run, gpointer data)
{
    const Pass *pass = data;
    int qubits = pass->end - pass->first;
    gint64 stride = 1L << pass->first;
    for (gint64 run = first_run; run < end_run; run++) {
        gint64 butterfly = run * pass->tile_size;
        gint64 low_bits = butterfly % stride;
        gint64 index = ((butterfly - low_bits) << qubits) + low_bits;
        butterfly_run(pass->amplitudes + index, qubits, stride, pass->tile_size);
    }
}

void qiss_state_vector_hadamard(double *amplitudes, int bits, int first, int count)
{
    g_assert(first >= 0 && first + count <= bits);
    gint64 tile_size = 1L << MIN(bits, TILE_BITS);
    gint64 tiles = (1L << bits) / tile_size;
    int end = first + count;
    int threads = bits >= MIN_THREADED_BITS ? qiss_parallel_threads() : 1;
    Pass pass = {.amplitudes = amplitudes,
                 .tile_size = tile_size,
                 .first = first,
                 .end = MIN(end, TILE_BITS),
                 .scale = exp2(-count / 2.0)};
    qiss_parallel_for(tiles, threads, transform_within_tiles, &pass);
    for (int qubit = MAX(first, TILE_BITS); qubit < end; qubit += 2) {
        pass.first = qubit;
        pass.end = MIN(qubit + 2, end);
        /* A run of butterflies covers two tiles for one qubit, and four for two. */
        gint64 runs = tiles >> (pass.end - pass.first);
        qiss_parallel_for(runs, threads, transform_across_tiles, &pass);
    }
}

void qiss_state_vector_negate(double *amplitudes, int bits, const guint64 *signs)
{
    gint64 words = (1L << bits) / 64 + 1;
    for (gint64 word = 0; word < words; word++)
        for (guint64 ones = signs[word]; ones; ones &= ones - 1)
            amplitudes[64 * word + __builtin_ctzl(ones)] *= -1;
}
