#include "quantum/sim/basis-results.h"
#include "base/memory.h"
#include "quantum/sim/sparse-state.h"

#include <math.h>

/* The tolerance as an angle, of which 2^64 is a whole turn. */
#define PHASE_TOLERANCE ((QissAngle)(QISS_SIM_TOLERANCE / (2 * G_PI) * 0x1p64))

/* Qubits times states, which keeps a chunk within about 100 MB. */
#define MAX_CHUNK_BITS (1L << 29)

gint64 qiss_basis_chunk_size(const QissBlock *block, gint64 states)
{
    gint64 chunk = QISS_MAX_CHUNK_STATES;
    while (chunk > QISS_BATCH_STATES && chunk * block->width > MAX_CHUNK_BITS)
        chunk /= 2;
    return MIN(states, chunk);
}

QissBasisResult qiss_basis_result_of_phase(QissAngle phase)
{
    if (phase + PHASE_TOLERANCE <= 2 * PHASE_TOLERANCE)
        return QISS_BASIS_KEPT;
    return phase - QISS_HALF_TURN + PHASE_TOLERANCE <= 2 * PHASE_TOLERANCE ? QISS_BASIS_NEGATED
                                                                           : QISS_BASIS_OTHER_PHASE;
}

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
    double complex amplitude = qiss_sparse_amplitude(sparse, bits, inputs->bits);
    *phase = (QissAngle)llround(ldexp(carg(amplitude) / G_PI, 61)) << 2;
    if (qiss_sparse_met_bad_and(sparse))
        *result = QISS_BASIS_BAD_AND;
    else if (qiss_sparse_norm_elsewhere(sparse, bits, inputs->bits) > QISS_SIM_TOLERANCE)
        *result = QISS_BASIS_DIRTY;
    else
        *result = qiss_basis_result_of_phase(*phase);
    return TRUE;
}

/* Fills in the fates, and the @phases unless that is NULL. Takes @run. */
static gboolean collect_results(QissBitSliced *run, const QissBlock *block,
                                const QissBasisStates *inputs, guint8 *results,
                                gboolean *used_tolerance, QissAngle *phases, double max_work,
                                GError **error)
{
    g_autoptr(QissBitSliced) sim = run;
    qiss_bit_sliced_results(sim, results);
    double n_sparse = 0;
    for (gint64 state = 0; phases && state < inputs->count; state++) {
        n_sparse += results[state] == QISS_BASIS_UNREPRESENTABLE;
        phases[state] = qiss_bit_sliced_global_phase(sim, state);
    }
    for (gint64 state = 0; state < inputs->count; state++) {
        if (results[state] != QISS_BASIS_UNREPRESENTABLE)
            continue;
        *used_tolerance = TRUE;
        if (!run_sparse(block, inputs, state, max_work / fmax(1, n_sparse), &results[state],
                        phases ? &phases[state] : &(QissAngle){0}, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qiss_basis_results_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                 gboolean *used_tolerance, const QissProgress *progress,
                                 gint64 gates, GError **error)
{
    return qiss_memory_check(qiss_bit_sliced_bytes(block, inputs), "running the gates", error) &&
           collect_results(qiss_bit_sliced_run(block, inputs, qiss_kernel(0), progress, gates),
                           block, inputs, results, used_tolerance, NULL, INFINITY, error);
}

gboolean qiss_basis_phases_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                gboolean *used_tolerance, QissAngle *phases, double max_work,
                                GError **error)
{
    /* Every qubit may hold an angle. */
    double bytes = qiss_bit_sliced_bytes(block, inputs) * (1 + qiss_bit_sliced_angle_bits(block));
    return qiss_memory_check(bytes, "running the gates", error) &&
           collect_results(qiss_bit_sliced_run(block, inputs, qiss_kernel(0), NULL, 0), block,
                           inputs, results, used_tolerance, phases, max_work, error);
}

const char *qiss_basis_result_explain(QissBasisResult result)
{
    if (result == QISS_BASIS_BAD_AND)
        return "a temporary AND meets a target that is not zero, or does not clear it";
    return result == QISS_BASIS_DIRTY ? "a qubit does not come back clean"
                                      : "the phase is neither 1 nor -1";
}

guint64 *qiss_signs_of(QissBlock *block, const QissBasisStates *all, const QissProgress *progress,
                       GError **error)
{
    gint64 states = all->count;
    g_autofree guint64 *signs = QISS_TRY_NEW0(guint64, states / 64 + 1, "running the gates", error);
    if (!signs)
        return NULL;
    gint64 chunk = qiss_basis_chunk_size(block, states);
    g_autofree guint8 *results = g_new(guint8, chunk);
    for (gint64 first = 0; first < states; first += chunk) {
        QissBasisStates inputs = {all->bits, MIN(chunk, states - first),
                                  all->rows ? all->rows + first * qiss_row_words(all->bits) : NULL,
                                  first};
        if (!qiss_basis_results_find(block, &inputs, results, &(gboolean){FALSE}, NULL, 0, error))
            return NULL;
        for (gint64 i = 0; i < inputs.count; i++) {
            if (results[i] > QISS_BASIS_NEGATED)
                return QISS_FAIL_NULL(error, FAILED, "in basis state %" G_GINT64_FORMAT ", %s",
                                      first + i, qiss_basis_result_explain(results[i]));
            signs[(first + i) / 64] |= (guint64)results[i] << i % 64;
        }
        qiss_progress_report(progress, "running the gates", (double)(first + inputs.count),
                             (double)states);
    }
    return g_steal_pointer(&signs);
}
