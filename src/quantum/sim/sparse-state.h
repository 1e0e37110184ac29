/* A sparse state-vector simulator, for any circuit on any number of qubits.
 *
 * The state is a list of terms, each a basis state with its complex amplitude in floating point.
 * X and phase gates, with any controls, change each term in place. Only H can add terms: it splits
 * each in two, merges those that meet, and drops those that cancel.
 *
 * A gate takes time in proportion to the terms, and each H may double them. So this is practical
 * only while few qubits are in superposition, and a run fails if it outgrows its limit on memory or
 * on work. It is the fallback for the states that bit-sliced.h cannot represent.
 *
 * Throughout, @bits and @count name a basis state: its first @count qubits are the bits of @bits,
 * with qubit 0 in the lowest bit of the first word, and all its other qubits are zero. */
#pragma once

#include "quantum/circuit/dag.h"

#include <complex.h>

typedef struct QissSparseState QissSparseState;

/* Starts in one basis state of @width qubits, with no limit on work. */
QissSparseState *qiss_sparse_new(gint64 width, const guint64 *bits, gint64 count);
void qiss_sparse_free(QissSparseState *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSparseState, qiss_sparse_free)

/* Allows only so much more work. The unit is one gate on one term, and H counts as several. */
void qiss_sparse_limit_work(QissSparseState *state, double max_work);

/* Applies the gates of @block, and skips its measurements. Fails if the state outgrows a limit. */
gboolean qiss_sparse_run(QissSparseState *state, const QissBlock *block, GError **error);

/* Whether, in some term, a temporary AND met a target that was not zero, or left one behind when it
 * was undone. */
gboolean qiss_sparse_met_bad_and(const QissSparseState *state);

/* The amplitude of one basis state. */
double complex qiss_sparse_amplitude(const QissSparseState *state, const guint64 *bits,
                                     gint64 count);

/* The Euclidean norm of the amplitudes of all other basis states. It is summed directly, because
 * working it out from the amplitude above would hide a norm of 1e-8 in the rounding. */
double qiss_sparse_norm_elsewhere(const QissSparseState *state, const guint64 *bits, gint64 count);
