/* What a block does to each of many basis states. */
#pragma once

#include "quantum/sim/bit-sliced.h"

/* How many consecutive states are run at a time. */
#define QISS_MAX_CHUNK_STATES (512 * QISS_BATCH_STATES)

/* How many of @states to run through @block at a time: fewer than QISS_MAX_CHUNK_STATES, if it is
 * wide. */
gint64 qiss_basis_chunk_size(const QissBlock *block, gint64 states);

/* The gates on a product term are exact. A term with general amplitudes is in floating point, and
 * counts as clean, and its phase as a sign, within this: as an amplitude, and in radians. */
#define QISS_SIM_TOLERANCE 1e-7

/* Fills in a QissBasisResult for each input, never QISS_BASIS_UNREPRESENTABLE: such terms are run
 * again with general amplitudes, which sets @used_tolerance. @progress hears how many of @gates
 * have run. */
gboolean qiss_basis_results_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                 gboolean *used_tolerance, const QissProgress *progress,
                                 gint64 gates, GError **error);

/* The same for a circuit that is not ours, whose phases may be rounded or all moved alike. So it
 * also fills in the @phases of the terms that come back. Those with general amplitudes may take
 * @max_work gates times terms together. */
gboolean qiss_basis_phases_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                gboolean *used_tolerance, QissAngle *phases, double max_work,
                                GError **error);

/* The fate of a term that comes back with about this @phase. */
QissBasisResult qiss_basis_result_of_phase(QissAngle phase);

/* Returns a bit for each of the inputs that says whether @block negates it. Fails if @block does
 * anything else to one of them. */
guint64 *qiss_signs_of(QissBlock *block, const QissBasisStates *all, const QissProgress *progress,
                       GError **error);

/* The same for all 2^@bits basis states. */
static inline guint64 *qiss_signs_of_all(QissBlock *block, int bits, const QissProgress *progress,
                                         GError **error)
{
    return qiss_signs_of(block, &(QissBasisStates){bits, 1L << bits, NULL, 0}, progress, error);
}

static inline gboolean qiss_signs_get(const guint64 *signs, guint64 state)
{
    return (signs[state / 64] >> state % 64 & 1) != 0;
}

/* What went wrong, for a fate other than the first two. */
const char *qiss_basis_result_explain(QissBasisResult result);
