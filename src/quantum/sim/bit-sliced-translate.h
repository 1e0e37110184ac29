/* Translates gates into the kernel's steps, and keeps track of which qubits are bits. */
#pragma once

#include "quantum/circuit/walk.h"
#include "quantum/sim/bit-sliced-kernel.h"

#define QISS_MAX_BUFFERED_STEPS 16384

typedef struct {
    guint32 lower_planes; /* the planes of the angle's later places; 0 for a bit */
    guint8 angle_bits;    /* how many can be set by now */
} QissQubitStorage;

typedef struct {
    int angle_bits;      /* of the finest angle in the circuit */
    guint32 first_qubit; /* its plane; a qubit's bit and the first place of its angle share one */
    guint32 planes;      /* in use */
    QissQubitStorage *qubits;
    GArray *free_runs;  /* runs of planes that an angle gave back, all zero */
    gboolean entangles; /* some gate takes every term out of the product form */

    QissStep *steps;
    gsize n_steps;
    gint64 gates;
    void (*flush)(gpointer data); /* runs the steps, when the buffer is full */
    gpointer data;
} QissTranslator;

/* A QissGateVisitor on a QissTranslator. */
void qiss_translate(const QissFlatGate *gate, gpointer translator);
