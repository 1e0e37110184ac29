/* Translates a stream of gates into steps for the bit-sliced kernel.
 *
 * Each qubit is either classical or in the Fourier basis (see bit-sliced.h), and only H changes
 * which. That does not depend on the input, so the translator can follow it once for all states. It
 * chooses each gate's step accordingly, and acts as a register allocator for the planes: a qubit
 * has planes for the lower bits of its angle only while it is in the Fourier basis.
 *
 * Steps are collected in a buffer that is run whenever it is full, so the memory does not grow with
 * the length of the circuit. A gate costs time in proportion to its qubits. */
#pragma once

#include "quantum/circuit/walk.h"
#include "quantum/sim/bit-sliced-kernel.h"

/* The length of the buffer of steps. This tuning choice changes only time and memory. */
#define QISS_MAX_BUFFERED_STEPS 16384

/* How a qubit is stored at this point of the circuit. Each qubit always has one plane of its own,
 * which holds its classical value or else the top bit of its angle. */
typedef struct {
    /* The first plane of the angle's lower bits, or 0 if the qubit is classical. */
    guint32 lower_planes;
    /* How many bits of the angle, from the top, can be other than zero so far. */
    guint8 angle_bits;
} QissQubitStorage;

typedef struct {
    int angle_bits;           /* The bits that the finest angle of the circuit takes. */
    guint32 first_qubit;      /* The plane of qubit 0, which those of the other qubits follow. */
    guint32 planes;           /* How many planes a batch needs for the steps so far. */
    QissQubitStorage *qubits; /* One entry for each qubit. */
    /* The first plane, as a guint32, of each run of lower planes that was given back. Such a run is
     * all zero. */
    GArray *free_runs;
    /* Some gate may entangle qubits, which no step can express. No planes are valid after it. */
    gboolean entangles;

    QissStep *steps; /* The buffer, with room for QISS_MAX_BUFFERED_STEPS. */
    gsize n_steps;
    gint64 gates; /* How many gates have been translated, for progress reports. */
    /* Is called with @data when the buffer is full. It must run the steps and set @n_steps to 0. */
    void (*flush)(gpointer data);
    gpointer data;
} QissTranslator;

/* Appends the steps of @gate to the QissTranslator @data. This is a QissGateVisitor for qiss_walk.
 * Measurements are skipped. */
void qiss_translate(const QissFlatGate *gate, gpointer data);
