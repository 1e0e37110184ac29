/* The inner loop of the bit-sliced simulator; bit-sliced.h explains the method.
 *
 * A plane is a vector of 512 bits that holds the same bit of 512 simulated states, which are called
 * a batch. The kernel is an interpreter for a short list of steps on planes. It knows no gate and
 * no qubit: bit-sliced-translate.h turns those into steps and plane numbers.
 *
 * An angle is a binary fraction of a turn, and takes one plane for each of its bits. Its top bit is
 * worth half a turn, the next a quarter, and so on. A step costs a few vector instructions for each
 * plane that it touches, and has no branch that depends on a state. */
#pragma once

#include "quantum/circuit/gate.h"

/* The 64-bit words of a plane, which together fill one AVX-512 register. */
#define QISS_PLANE_WORDS 8

/* The states of a batch. State i is bit i % 64 of word i / 64 in each plane. */
#define QISS_BATCH_STATES (64L * QISS_PLANE_WORDS)

typedef guint64 QissPlane __attribute__((vector_size(8 * QISS_PLANE_WORDS)));

/* The first planes of each batch have fixed meanings. */
enum {
    /* All ones. It is plane 0, so a control that a step leaves unset is always met. */
    QISS_PLANE_ONES,
    /* Set for a state that the planes cannot represent. Its other bits then mean nothing. */
    QISS_PLANE_UNREPRESENTABLE,
    /* Set for a state in which a temporary AND had a target that should have been zero. */
    QISS_PLANE_BAD_AND,
    /* Scratch, in which the AND of a gate's controls is built up if it has more than two. */
    QISS_PLANE_CONTROLS,
    /* The top bit of each state's global phase. Its lower bits are in the planes that follow. */
    QISS_PLANE_GLOBAL_PHASE,
};

/* The first four kinds are controlled: their mask is the AND of the two control planes. */
typedef enum {
    /* X on a classical qubit: flips the target where the mask is set. */
    QISS_STEP_FLIP_CLASSICAL,
    /* Overwrites the target with the mask. */
    QISS_STEP_STORE_AND,
    /* A phase gate: adds the step's angle to the target angle where the mask is set. */
    QISS_STEP_ADD_ANGLE,
    /* X on |0> + e^(i phi)|1>: where the mask is set, adds phi to the global phase and negates
     * phi. */
    QISS_STEP_FLIP_FOURIER,
    /* H on |0> + e^(i phi)|1>, which gives a classical qubit only if phi is 0 or half a turn. */
    QISS_STEP_TO_CLASSICAL,
    /* Sets QISS_PLANE_BAD_AND where the target is one. */
    QISS_STEP_CHECK_ZERO,
} QissStepKind;

/* One instruction for the kernel. Planes are given by their numbers within a batch. */
typedef struct {
    guint8 kind;       /* A QissStepKind. */
    guint8 angle_bits; /* How many bits of the target angle, from the top, the step works on. */
    guint32 control_a;
    guint32 control_b;
    guint32 target;       /* The plane of a classical qubit, or of the top bit of an angle. */
    guint32 lower_planes; /* The first of the consecutive planes of that angle's other bits. */
    QissAngle angle;      /* What QISS_STEP_ADD_ANGLE adds. */
} QissStep;

/* Runs @count steps, in order, on the @planes of one batch. */
typedef void (*QissKernel)(QissPlane *planes, const QissStep *steps, gsize count);

/* Returns one of the kernels that this processor can run, or NULL if @index is past the last. They
 * are the same code, compiled for different instruction sets. Number 0 has the widest vectors and
 * the last is portable. Only tests ask for any other than number 0. */
QissKernel qiss_kernel(int index);
