/* Runs many basis states through a block at once, each as one exact product term: every qubit is a
 * bit, or |0> + e^(i phi)|1> with phi a binary fraction of a turn.
 *
 * Which of the two a qubit is depends only on the gates, so all terms take the same steps. A term
 * that would leave this form is flagged as escaped, and must be run in another way. */
#pragma once

#include "base/progress.h"
#include "quantum/circuit/dag.h"
#include "quantum/sim/bit-sliced-kernel.h"

/* Basis states in which only the first @bits qubits can be one. */
typedef struct {
    gint64 bits;
    gint64 count;
    const guint64
        *rows;     /* each state's bits, in whole words; or NULL for the numbers from @first */
    guint64 first; /* a multiple of QISS_BATCH_STATES */
} QissBasisStates;

static inline gint64 qiss_row_words(gint64 bits)
{
    return bits / 64 + 1;
}

/* What a block did to a basis state. A phase oracle gives only the first two. */
typedef enum {
    QISS_BASIS_KEPT,
    QISS_BASIS_NEGATED,
    QISS_BASIS_OTHER_PHASE,
    QISS_BASIS_DIRTY, /* some qubit did not come back as it was */
    QISS_BASIS_BAD_AND,
    QISS_BASIS_UNREPRESENTABLE,
} QissBasisResult;

typedef struct QissBitSliced QissBitSliced;

/* The binary places of a turn that the finest angle takes. */
int qiss_bit_sliced_angle_bits(QissBlock *root);

/* About the memory that @count terms of @block take. */
double qiss_bit_sliced_bytes(const QissBlock *block, const QissBasisStates *inputs);

/* @progress hears how many of @gates have run. */
QissBitSliced *qiss_bit_sliced_run(QissBlock *block, const QissBasisStates *inputs,
                                   QissKernel kernel, const QissProgress *progress, gint64 gates);
void qiss_bit_sliced_free(QissBitSliced *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissBitSliced, qiss_bit_sliced_free)

/* Fills in a QissBasisResult for each input. */
void qiss_bit_sliced_results(const QissBitSliced *sim, guint8 *results);

/* One qubit of one term. @angle is phi, or else half a turn if the bit is one. */
gboolean qiss_bit_sliced_read_qubit(const QissBitSliced *sim, gint64 state, gint64 qubit,
                                    QissAngle *angle);
QissAngle qiss_bit_sliced_global_phase(const QissBitSliced *sim, gint64 state);
