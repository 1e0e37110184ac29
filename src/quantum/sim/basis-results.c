#include "quantum/sim/basis-results.h"
#include "base/memory.h"
#include "quantum/sim/sparse-state.h"

#include <math.h>

#define WORK "running the gates"

/* The tolerance as a QissAngle, of which 2^64 is a whole turn. */
#define PHASE_TOLERANCE ((QissAngle)(QISS_SIM_TOLERANCE / (2 * G_PI) * 0x1p64))

/* The limit on qubits times states, which keeps a chunk within about 100 MB. */
#define MAX_CHUNK_BITS (1L << 29)

gint64 qiss_basis_chunk_size(const QissBlock *block, gint64 states)
{
    gint64 chunk = QISS_MAX_CHUNK_STATES;
    while (chunk > QISS_BATCH_STATES && chunk * block->width > MAX_CHUNK_BITS)
        chunk /= 2;
    return MIN(states, chunk);
}

/* Angles are unsigned and wrap around. Adding the tolerance moves the interval on both sides of
 * zero to one that starts at zero, so that one comparison tests it. */
static gboolean is_near_zero(QissAngle angle)
{
    return angle + PHASE_TOLERANCE <= 2 * PHASE_TOLERANCE;
}

QissBasisResult qiss_basis_result_of_phase(QissAngle phase)
{
    if (is_near_zero(phase))
        return QISS_BASIS_KEPT;
    if (is_near_zero(phase - QISS_HALF_TURN))
        return QISS_BASIS_NEGATED;
    return QISS_BASIS_OTHER_PHASE;
}

/* Half a turn is 2^63, which llround cannot return. So the phase is rounded at a quarter of that
 * scale, and shifted up once it is unsigned. */
static QissAngle phase_of(double complex amplitude)
{
    return (QissAngle)llround(ldexp(carg(amplitude) / G_PI, 61)) << 2;
}

/* Finds the @result and the @phase of input number @state on the sparse simulator. */
static gboolean run_sparse(const QissBlock *block, const QissBasisStates *inputs, gint64 state,
                           double max_work, guint8 *result, QissAngle *phase, GError **error)
{
    guint64 number = inputs->first + state;
    const guint64 *bits =
        inputs->rows ? inputs->rows + state * qiss_row_words(inputs->bits) : &number;
    g_autoptr(QissSparseState) sparse =
        qiss_sparse_new(MAX(block->width, inputs->bits), bits, inputs->bits);
    qiss_sparse_limit_work(sparse, max_work);
    if (!qiss_sparse_run(sparse, block, error))
        return FALSE;
    *phase = phase_of(qiss_sparse_amplitude(sparse, bits, inputs->bits));
    if (qiss_sparse_met_bad_and(sparse))
        *result = QISS_BASIS_BAD_AND;
    else if (qiss_sparse_norm_elsewhere(sparse, bits, inputs->bits) > QISS_SIM_TOLERANCE)
        *result = QISS_BASIS_DIRTY;
    else
        *result = qiss_basis_result_of_phase(*phase);
    return TRUE;
}

/* Replaces each QISS_BASIS_UNREPRESENTABLE in @results by what the sparse simulator finds. @phases
 * may be NULL. */
static gboolean rerun_unrepresentable(const QissBlock *block, const QissBasisStates *inputs,
                                      guint8 *results, gboolean *used_tolerance, QissAngle *phases,
                                      double max_work_per_state, GError **error)
{
    for (gint64 state = 0; state < inputs->count; state++) {
        if (results[state] != QISS_BASIS_UNREPRESENTABLE)
            continue;
        *used_tolerance = TRUE;
        QissAngle phase = 0;
        if (!run_sparse(block, inputs, state, max_work_per_state, &results[state], &phase, error))
            return FALSE;
        if (phases)
            phases[state] = phase;
    }
    return TRUE;
}

gboolean qiss_basis_results_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                 gboolean *used_tolerance, const QissProgress *progress,
                                 gint64 gates, GError **error)
{
    if (!qiss_memory_check(qiss_bit_sliced_bytes(block, inputs), WORK, error))
        return FALSE;
    g_autoptr(QissBitSliced) sim =
        qiss_bit_sliced_run(block, inputs, qiss_kernel(0), progress, gates);
    qiss_bit_sliced_results(sim, results);
    return rerun_unrepresentable(block, inputs, results, used_tolerance, NULL, INFINITY, error);
}

gboolean qiss_basis_phases_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                gboolean *used_tolerance, QissAngle *phases, double max_work,
                                GError **error)
{
    /* In a user's circuit, all qubits may be in the Fourier basis at once. */
    double bytes = qiss_bit_sliced_bytes(block, inputs) * (1 + qiss_bit_sliced_angle_bits(block));
    if (!qiss_memory_check(bytes, WORK, error))
        return FALSE;
    g_autoptr(QissBitSliced) sim = qiss_bit_sliced_run(block, inputs, qiss_kernel(0), NULL, 0);
    qiss_bit_sliced_results(sim, results);
    gint64 n_sparse = 0;
    for (gint64 state = 0; state < inputs->count; state++) {
        phases[state] = qiss_bit_sliced_global_phase(sim, state);
        if (results[state] == QISS_BASIS_UNREPRESENTABLE)
            n_sparse++;
    }
    return rerun_unrepresentable(block, inputs, results, used_tolerance, phases,
                                 max_work / (double)MAX(1, n_sparse), error);
}

const char *qiss_basis_result_explain(QissBasisResult result)
{
    if (result == QISS_BASIS_BAD_AND)
        return "a temporary AND meets a target that is not zero, or does not clear it";
    if (result == QISS_BASIS_DIRTY)
        return "a qubit does not come back clean";
    return "the phase is neither 1 nor -1";
}

/* The @count states of @all from number @first on. */
static QissBasisStates chunk_of(const QissBasisStates *all, gint64 first, gint64 count)
{
    QissBasisStates chunk = {.bits = all->bits, .count = count, .first = first};
    if (all->rows)
        chunk.rows = all->rows + first * qiss_row_words(all->bits);
    return chunk;
}

guint64 *qiss_signs_of(QissBlock *block, const QissBasisStates *all, const QissProgress *progress,
                       GError **error)
{
    g_assert(all->first == 0);
    gint64 states = all->count;
    g_autofree guint64 *signs = QISS_TRY_NEW0(guint64, states / 64 + 1, WORK, error);
    if (!signs)
        return NULL;
    gint64 chunk_size = qiss_basis_chunk_size(block, states);
    g_autofree guint8 *results = g_new(guint8, chunk_size);
    for (gint64 first = 0; first < states; first += chunk_size) {
        QissBasisStates chunk = chunk_of(all, first, MIN(chunk_size, states - first));
        gboolean used_tolerance = FALSE;
        if (!qiss_basis_results_find(block, &chunk, results, &used_tolerance, NULL, 0, error))
            return NULL;
        for (gint64 i = 0; i < chunk.count; i++) {
            gint64 state = first + i;
            if (results[i] > QISS_BASIS_NEGATED)
                return QISS_FAIL_NULL(error, FAILED, "in basis state %" G_GINT64_FORMAT ", %s",
                                      state, qiss_basis_result_explain(results[i]));
            guint64 is_negated = results[i] == QISS_BASIS_NEGATED;
            signs[state / 64] |= is_negated << state % 64;
        }
        qiss_progress_report(progress, WORK, (double)(first + chunk.count), (double)states);
    }
    return g_steal_pointer(&signs);
}
