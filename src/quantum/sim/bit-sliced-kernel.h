/* The simulator's inner loop: Boolean operations on planes, each of which holds one bit of 512
 * terms. An angle takes one plane for each of its binary places. */
#pragma once

#include "quantum/circuit/gate.h"

#define QISS_PLANE_WORDS 8
#define QISS_BATCH_STATES (64L * QISS_PLANE_WORDS)

typedef guint64 QissPlane __attribute__((vector_size(8 * QISS_PLANE_WORDS)));

enum {
    QISS_PLANE_ONES,
    QISS_PLANE_UNREPRESENTABLE, /* the term is no longer a product of bits and phases */
    QISS_PLANE_BAD_AND,
    QISS_PLANE_CONTROLS,     /* the AND of more than two controls */
    QISS_PLANE_GLOBAL_PHASE, /* the first place of the term's own phase; its other places follow */
};

/* The first four act where the planes @control_a and @control_b are both one. */
typedef enum {
    QISS_STEP_FLIP_CLASSICAL,
    QISS_STEP_STORE_AND,
    QISS_STEP_ADD_ANGLE,    /* adds @angle */
    QISS_STEP_FLIP_FOURIER, /* X on |0> + e^(i phi)|1>: negates phi, and adds it to the global phase
                             */
    QISS_STEP_TO_CLASSICAL, /* H on the same, which gives a bit only if phi is 0 or half a turn */
    QISS_STEP_CHECK_ZERO,   /* the target must be zero */
} QissStepKind;

/* An angle's first place is in plane @target, and places 2 to @angle_bits in those from
 * @lower_planes. */
typedef struct {
    guint8 kind, angle_bits;
    guint32 control_a, control_b, target, lower_planes;
    QissAngle angle;
} QissStep;

typedef void (*QissKernel)(QissPlane *planes, const QissStep *steps, gsize count);

/* Kernel 0 is the fastest that this processor runs, and the last is portable. NULL past the last.
 */
QissKernel qiss_kernel(int index);
