/* Exact simulation of a block on many basis states at once, by bit slicing.
 *
 * Reversible logic and Fourier arithmetic never entangle a basis state. It stays a global phase
 * times a product of qubits, each of which is
 *
 *   - classical: |0> or |1>; or
 *   - in the Fourier basis: (|0> + e^(i phi)|1>) / sqrt(2), with phi a binary fraction of a turn.
 *
 * Such a state is a list of bits, and a gate is Boolean logic on them, with no rounding. Which of
 * the two forms a qubit has depends only on the H gates before it, so every input takes the same
 * sequence of operations. We therefore store the same bit of 512 states in one vector, a plane, and
 * run each operation on all of them together.
 *
 * A state leaves this form if H meets an angle other than 0 or half a turn. All states are taken to
 * leave it if a qubit in the Fourier basis controls an X, shares a phase gate with another such
 * qubit, or is the target of a temporary AND (a Toffoli gate on a target that must be zero). They
 * are reported as QISS_BASIS_UNREPRESENTABLE, and basis-results.h runs them in another way.
 *
 * The time is about gates * angle bits * states / 512, and the memory is one bit for each qubit and
 * state, plus the angles that are in use at one time. This file owns the planes, loads the inputs
 * and reads the results. bit-sliced-translate.h turns gates into steps, and bit-sliced-kernel.h
 * runs those. */
#pragma once

#include "base/progress.h"
#include "quantum/circuit/dag.h"
#include "quantum/sim/bit-sliced-kernel.h"

/* A list of basis states to be used as inputs. */
typedef struct {
    gint64 bits;  /* Only the first so many qubits can be one; all others start at zero. */
    gint64 count; /* The number of states. */
    /* One row of qiss_row_words(@bits) words for each state, with qubit 0 in the lowest bit. If it
     * is NULL, the states are the consecutive binary numbers from @first. */
    const guint64 *rows;
    guint64 first; /* Without @rows, it must be a multiple of QISS_BATCH_STATES. */
} QissBasisStates;

/* The words in a row of so many @bits. There is always at least one. */
static inline gint64 qiss_row_words(gint64 bits)
{
    return bits / 64 + 1;
}

/* What a block did to a basis state |x>. A phase oracle gives only the first two. The order
 * matters: where several apply, the last is reported, and callers compare results with >. */
typedef enum {
    QISS_BASIS_KEPT,            /* It gave |x>. */
    QISS_BASIS_NEGATED,         /* It gave -|x>. */
    QISS_BASIS_OTHER_PHASE,     /* It gave |x> times some other phase. */
    QISS_BASIS_DIRTY,           /* Some qubit did not come back as it was. */
    QISS_BASIS_BAD_AND,         /* The target of a temporary AND was not zero where it must be. */
    QISS_BASIS_UNREPRESENTABLE, /* The bit-sliced simulator cannot tell. */
} QissBasisResult;

/* The states at the end of a run. */
typedef struct QissBitSliced QissBitSliced;

/* How many bits of a turn the finest angle in @root or its callees takes. It is at least 1. */
int qiss_bit_sliced_angle_bits(QissBlock *root);

/* About the memory that a run takes, if few qubits are in the Fourier basis at a time. */
double qiss_bit_sliced_bytes(const QissBlock *block, const QissBasisStates *inputs);

/* Runs @block on all @inputs with @kernel, which is normally qiss_kernel(0). The caller checks the
 * memory first. @progress, which may be NULL, is told how many out of @gates have run. */
QissBitSliced *qiss_bit_sliced_run(QissBlock *block, const QissBasisStates *inputs,
                                   QissKernel kernel, const QissProgress *progress, gint64 gates);
void qiss_bit_sliced_free(QissBitSliced *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissBitSliced, qiss_bit_sliced_free)

/* Fills in a QissBasisResult for each input. */
void qiss_bit_sliced_results(const QissBitSliced *sim, guint8 *results);

/* Returns whether @qubit ends classical, and reads it for input number @state. For a qubit in the
 * Fourier basis, @angle is phi. For a classical one, it is 0 for |0> and half a turn for |1>. */
gboolean qiss_bit_sliced_read_qubit(const QissBitSliced *sim, gint64 state, gint64 qubit,
                                    QissAngle *angle);

/* The global phase that input number @state has picked up. */
QissAngle qiss_bit_sliced_global_phase(const QissBitSliced *sim, gint64 state);
