/* Runs many basis states through a block at once, each as one exact product term: every qubit is a
 * bit, or |0> + e^(i phi)|1> with phi a binary fraction of a turn.
 *
 * Which of the two a qubit is depends only on the gates, so all terms take the same steps. A term
 * that would leave this form is flagged as escaped, and must be run in another way. */
#pragma once

#include "base/progress.h"
#include "quantum/circuit/dag.h"
#include "quantum/sim/kernel.h"

/* Basis states in which only the first @bits qubits can be one. */
typedef struct {
    gint64 bits;
    gint64 count;
    const guint64
        *rows;     /* each state's bits, in whole words; or NULL for the numbers from @first */
    guint64 first; /* a multiple of QISS_LANES */
} QissInputs;

static inline gint64 qiss_row_words(gint64 bits)
{
    return bits / 64 + 1;
}

/* What a block did to a basis state. A phase oracle gives only the first two. */
typedef enum {
    QISS_KEPT,
    QISS_NEGATED,
    QISS_ODD_PHASE,
    QISS_DIRTY, /* some qubit did not come back as it was */
    QISS_BAD_AND,
    QISS_ESCAPED,
} QissFate;

typedef struct QissLanes QissLanes;

/* The binary places of a turn that the finest angle takes. */
int qiss_lanes_places(QissBlock *root);

/* About the memory that @count terms of @block take. */
double qiss_lanes_bytes(const QissBlock *block, const QissInputs *inputs);

/* @progress hears how many of @gates have run. */
QissLanes *qiss_lanes_run(QissBlock *block, const QissInputs *inputs, QissKernel kernel,
                          const QissProgress *progress, gint64 gates);
void qiss_lanes_free(QissLanes *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLanes, qiss_lanes_free)

/* Fills in a QissFate for each input. */
void qiss_lanes_fates(const QissLanes *lanes, guint8 *fates);

/* One qubit of one term. @angle is phi, or else half a turn if the bit is one. */
gboolean qiss_lanes_is_bit(const QissLanes *lanes, gint64 term, gint64 qubit, QissAngle *angle);
QissAngle qiss_lanes_global_phase(const QissLanes *lanes, gint64 term);
