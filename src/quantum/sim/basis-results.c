#include "quantum/sim/basis-results.h"
#include "base/memory.h"
#include "quantum/sim/sparse-state.h"

#include <math.h>

/* The tolerance as an angle, of which 2^64 is a whole turn. */
#define PHASE_TOLERANCE ((QissAngle)(QISS_SIM_TOLERANCE / (2 * G_PI) * 0x1p64))

/* Qubits times states, which keeps a chunk within about 100 MB. */
#define MOST_CHUNK_BITS (1L << 29)

gint64 qiss_basis_chunk_size(const QissBlock *block, gint64 states)
{
    gint64 chunk = QISS_MAX_CHUNK_STATES;
    while (chunk > QISS_BATCH_STATES && chunk * block->width > MOST_CHUNK_BITS)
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

static gboolean run_in_general(const QissBlock *block, const QissBasisStates *inputs, gint64 term,
                               double most_steps, guint8 *fate, QissAngle *phase, GError **error)
{
    guint64 number = inputs->first + term;
    const guint64 *bits =
        inputs->rows ? inputs->rows + term * qiss_row_words(inputs->bits) : &number;
    g_autoptr(QissSparseState) state =
        qiss_sparse_new(MAX(block->width, inputs->bits), bits, inputs->bits);
    qiss_sparse_limit_work(state, most_steps);
    if (!qiss_sparse_run(state, block, error))
        return FALSE;
    double complex amplitude = qiss_sparse_amplitude(state, bits, inputs->bits);
    *phase = (QissAngle)llround(ldexp(carg(amplitude) / G_PI, 61)) << 2;
    if (qiss_sparse_met_bad_and(state))
        *fate = QISS_BASIS_BAD_AND;
    else if (qiss_sparse_norm_elsewhere(state, bits, inputs->bits) > QISS_SIM_TOLERANCE)
        *fate = QISS_BASIS_DIRTY;
    else
        *fate = qiss_basis_result_of_phase(*phase);
    return TRUE;
}

/* Fills in the fates, and the @phases unless that is NULL. Takes @run. */
static gboolean read_lanes(QissBitSliced *run, const QissBlock *block,
                           const QissBasisStates *inputs, guint8 *fates, gboolean *used_tolerance,
                           QissAngle *phases, double most_steps, GError **error)
{
    g_autoptr(QissBitSliced) lanes = run;
    qiss_bit_sliced_results(lanes, fates);
    double escaped = 0;
    for (gint64 term = 0; phases && term < inputs->count; term++) {
        escaped += fates[term] == QISS_BASIS_UNREPRESENTABLE;
        phases[term] = qiss_bit_sliced_global_phase(lanes, term);
    }
    for (gint64 term = 0; term < inputs->count; term++) {
        if (fates[term] != QISS_BASIS_UNREPRESENTABLE)
            continue;
        *used_tolerance = TRUE;
        if (!run_in_general(block, inputs, term, most_steps / fmax(1, escaped), &fates[term],
                            phases ? &phases[term] : &(QissAngle){0}, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qiss_basis_results_find(QissBlock *block, const QissBasisStates *inputs, guint8 *fates,
                                 gboolean *used_tolerance, const QissProgress *progress,
                                 gint64 gates, GError **error)
{
    return qiss_memory_check(qiss_bit_sliced_bytes(block, inputs), "running the gates", error) &&
           read_lanes(qiss_bit_sliced_run(block, inputs, qiss_kernel(0), progress, gates), block,
                      inputs, fates, used_tolerance, NULL, INFINITY, error);
}

gboolean qiss_basis_phases_find(QissBlock *block, const QissBasisStates *inputs, guint8 *fates,
                                gboolean *used_tolerance, QissAngle *phases, double most_steps,
                                GError **error)
{
    /* Every qubit may hold an angle. */
    double bytes = qiss_bit_sliced_bytes(block, inputs) * (1 + qiss_bit_sliced_angle_places(block));
    return qiss_memory_check(bytes, "running the gates", error) &&
           read_lanes(qiss_bit_sliced_run(block, inputs, qiss_kernel(0), NULL, 0), block, inputs,
                      fates, used_tolerance, phases, most_steps, error);
}

const char *qiss_basis_result_explain(QissBasisResult fate)
{
    if (fate == QISS_BASIS_BAD_AND)
        return "a temporary AND meets a target that is not zero, or does not clear it";
    return fate == QISS_BASIS_DIRTY ? "a qubit does not come back clean"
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
    g_autofree guint8 *fates = g_new(guint8, chunk);
    for (gint64 first = 0; first < states; first += chunk) {
        QissBasisStates inputs = {all->bits, MIN(chunk, states - first),
                                  all->rows ? all->rows + first * qiss_row_words(all->bits) : NULL,
                                  first};
        if (!qiss_basis_results_find(block, &inputs, fates, &(gboolean){FALSE}, NULL, 0, error))
            return NULL;
        for (gint64 i = 0; i < inputs.count; i++) {
            if (fates[i] > QISS_BASIS_NEGATED)
                return QISS_FAIL_NULL(error, FAILED, "in basis state %" G_GINT64_FORMAT ", %s",
                                      first + i, qiss_basis_result_explain(fates[i]));
            signs[(first + i) / 64] |= (guint64)fates[i] << i % 64;
        }
        qiss_progress_report(progress, "running the gates", (double)(first + inputs.count),
                             (double)states);
    }
    return g_steal_pointer(&signs);
}
