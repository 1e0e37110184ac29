/* Finds what a block does to each of many basis states: whether it keeps the state, negates it, or
 * does something that a phase oracle must not. This is the usual way into this folder.
 *
 * It combines two simulators. All states first go through bit-sliced.h, which is exact and fast but
 * holds only unentangled states. Any that it cannot represent is run again, alone, through
 * sparse-state.h, which takes any circuit but is slow and works in floating point.
 *
 * A block that only keeps or negates states is described in full by a table of signs, with one bit
 * for each state. state-vector.h applies such a table to a superposition. */
#pragma once

#include "quantum/sim/bit-sliced.h"

/* A long list of states is run in chunks of at most this size, to bound the memory. */
#define QISS_MAX_CHUNK_STATES (512 * QISS_BATCH_STATES)

/* How many of @states to run through @block at a time. A wide block gets smaller chunks. The answer
 * is a multiple of QISS_BATCH_STATES, unless one chunk holds all the states. */
gint64 qiss_basis_chunk_size(const QissBlock *block, gint64 states);

/* The allowance for rounding in the sparse simulator. A state counts as having come back if the
 * norm of all other amplitudes is within this, and its phase counts as a sign if it is within so
 * many radians of one. */
#define QISS_SIM_TOLERANCE 1e-7

/* Fills in a QissBasisResult for each input, which is never QISS_BASIS_UNREPRESENTABLE. Sets
 * @used_tolerance if the sparse simulator was needed, and otherwise leaves it as it is. @progress,
 * which may be NULL, is told how many out of @gates have run. Fails if the states do not fit in
 * memory. */
gboolean qiss_basis_results_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                 gboolean *used_tolerance, const QissProgress *progress,
                                 gint64 gates, GError **error);

/* The same for a user's circuit, which may have rounded angles or a global phase of its own. So
 * that the caller can allow for those, it also fills in the @phases, which are valid for the states
 * that come back. The states that need the sparse simulator share @max_work equally, in the units
 * of qiss_sparse_limit_work, and it fails if one needs more. */
gboolean qiss_basis_phases_find(QissBlock *block, const QissBasisStates *inputs, guint8 *results,
                                gboolean *used_tolerance, QissAngle *phases, double max_work,
                                GError **error);

/* The result for a state that comes back with this @phase, within QISS_SIM_TOLERANCE. */
QissBasisResult qiss_basis_result_of_phase(QissAngle phase);

/* Says what went wrong, for QISS_BASIS_OTHER_PHASE, QISS_BASIS_DIRTY or QISS_BASIS_BAD_AND. */
const char *qiss_basis_result_explain(QissBasisResult result);

/* Returns the table of signs of @block on the states @all, whose field first must be 0. It has
 * count / 64 + 1 words, in which bit i is set if state number i is negated. Fails if @block does
 * anything but keep or negate one of them. Free it with g_free. */
guint64 *qiss_signs_of(QissBlock *block, const QissBasisStates *all, const QissProgress *progress,
                       GError **error);

/* The same for all 2^@bits basis states of the first @bits qubits. */
static inline guint64 *qiss_signs_of_all(QissBlock *block, int bits, const QissProgress *progress,
                                         GError **error)
{
    QissBasisStates all = {.bits = bits, .count = 1L << bits};
    return qiss_signs_of(block, &all, progress, error);
}

/* Whether the table @signs negates state number @state. */
static inline gboolean qiss_signs_get(const guint64 *signs, guint64 state)
{
    return (signs[state / 64] >> state % 64 & 1) != 0;
}
