#include "dense.h"
#include "quantum/circuit/walk.h"

#include <math.h>

typedef struct {
    double complex *amplitudes;
    int width;
} Dense;

double complex dense_phase(QissAngle angle)
{
    return cexp(2 * G_PI * I * ldexp((double)angle, -64));
}

/* Applies the gate's 2 x 2 matrix to its target, in the states in which all its controls
 * are one. */
static void apply(const QissFlatGate *gate, gpointer data)
{
    const double h = sqrt(0.5);
    double complex phase = dense_phase(gate->angle);
    /* These are the entries of H PHASE H, on the diagonal and off it. */
    double complex stays = (1 + phase) / 2;
    double complex moves = (1 - phase) / 2;
    /* Each matrix is written row by row. */
    const double complex matrices[QISS_N_GATES][4] = {
        [QISS_GATE_H] = {h, h, h, -h},
        [QISS_GATE_X] = {0, 1, 1, 0},
        [QISS_GATE_PHASE] = {1, 0, 0, phase},
        [QISS_GATE_MINUS] = {h, h, -h, h},
        [QISS_GATE_UNMINUS] = {h, -h, h, h},
        [QISS_GATE_MEASURE] = {1, 0, 0, 1},
        [QISS_GATE_CNOT] = {0, 1, 1, 0},
        [QISS_GATE_CPHASE] = {1, 0, 0, phase},
        [QISS_GATE_CCPHASE] = {1, 0, 0, phase},
        [QISS_GATE_CCNOT] = {0, 1, 1, 0},
        [QISS_GATE_AND] = {0, 1, 1, 0},
        [QISS_GATE_UNAND] = {0, 1, 1, 0},
        [QISS_GATE_MCX] = {0, 1, 1, 0},
        [QISS_GATE_MCZ] = {1, 0, 0, -1},
        [QISS_GATE_RX] = {stays, moves, moves, stays},
        [QISS_GATE_RY] = {stays, -I * moves, I * moves, stays},
        [QISS_GATE_CZ] = {1, 0, 0, -1},
    };
    const double complex *matrix = matrices[gate->gate];
    Dense *dense = data;
    guint64 controls = 0;
    guint64 target = 1UL << gate->target;
    for (gint64 i = 0; i < gate->n_controls; i++)
        controls |= 1UL << gate->controls[i];
    for (guint64 state = 0; state >> dense->width == 0; state++) {
        /* Each pair of amplitudes is visited once, at the state in which the target is zero. */
        if ((state & (controls | target)) != controls)
            continue;
        double complex zero = dense->amplitudes[state];
        double complex one = dense->amplitudes[state | target];
        dense->amplitudes[state] = matrix[0] * zero + matrix[1] * one;
        dense->amplitudes[state | target] = matrix[2] * zero + matrix[3] * one;
    }
}

double complex *dense_run(const QissBlock *block, int width, guint64 input)
{
    Dense dense = {.amplitudes = g_new0(double complex, 1UL << width), .width = width};
    dense.amplitudes[input] = 1;
    qiss_walk(block, apply, &dense);
    return dense.amplitudes;
}
