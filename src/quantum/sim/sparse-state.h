/* A state as a list of basis states with their amplitudes, for any circuit and any width. */
#pragma once

#include "quantum/circuit/dag.h"

#include <complex.h>

typedef struct QissSparseState QissSparseState;

/* The basis state of @width qubits whose first @count bits are @bits. */
QissSparseState *qiss_sparse_new(gint64 width, const guint64 *bits, gint64 count);
void qiss_sparse_free(QissSparseState *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSparseState, qiss_sparse_free)

/* Allows only so many gates times terms. */
void qiss_sparse_limit_work(QissSparseState *state, double steps);

/* Fails if the state outgrows its limits. Measurements are left out. */
gboolean qiss_sparse_run(QissSparseState *state, const QissBlock *block, GError **error);

/* Whether an AND met a target that was not zero, or left one when it was undone. */
gboolean qiss_sparse_met_bad_and(const QissSparseState *state);

/* The amplitude of the basis state whose first @count bits are @bits, and whose others are zero. */
double complex qiss_sparse_amplitude(const QissSparseState *state, const guint64 *bits,
                                     gint64 count);

/* The norm of all the other amplitudes. One less the square of the amplitude above would hide an
 * error of 1e-8 in its rounding. */
double qiss_sparse_norm_elsewhere(const QissSparseState *state, const guint64 *bits, gint64 count);
