#include "quantum/sim/bit-sliced-kernel.h"

/* These functions are inlined into each kernel, and so compiled once for each instruction set. */
#define INLINE static inline __attribute__((always_inline))

/* A full adder on 512 states at once. It adds @addend and @carry to @sum, and updates @carry. */
INLINE void full_adder(QissPlane *sum, const QissPlane *addend, QissPlane *carry)
{
    QissPlane old = *sum;
    *sum = old ^ *addend ^ *carry;
    *carry = (old & *addend) | (*carry & (old | *addend));
}

/* Ripple-carry addition of a constant, from the lowest bit up. Negating a bit of the constant gives
 * a word of all zeros or all ones, which selects the mask without a branch. The carry out of the
 * top bit is a whole turn, and is dropped. */
INLINE void add_angle(QissPlane *planes, const QissStep *step, const QissPlane *mask)
{
    guint64 constant = step->angle >> (64 - step->angle_bits);
    QissPlane *lower = planes + step->lower_planes;
    QissPlane carry = {0};
    for (QissPlane *plane = lower + step->angle_bits - 2; plane >= lower; plane--) {
        QissPlane addend = *mask & -(constant & 1);
        full_adder(plane, &addend, &carry);
        constant >>= 1;
    }
    planes[step->target] ^= (*mask & -(constant & 1)) ^ carry;
}

/* X takes |0> + e^(i phi)|1> to e^(i phi) (|0> + e^(-i phi)|1>). One pass from the lowest bit up
 * both adds phi to the global phase and negates it: the two's complement of a number keeps its bits
 * up to the lowest one, and flips all above. */
INLINE void flip_fourier(QissPlane *planes, const QissStep *step, const QissPlane *mask)
{
    QissPlane carry = {0};
    QissPlane has_lower_one = {0};
    for (int i = step->angle_bits - 1; i >= 0; i--) {
        QissPlane *plane = i > 0 ? &planes[step->lower_planes + i - 1] : &planes[step->target];
        QissPlane addend = *plane & *mask;
        full_adder(&planes[QISS_PLANE_GLOBAL_PHASE + i], &addend, &carry);
        *plane ^= has_lower_one;
        has_lower_one |= addend;
    }
}

/* H takes phi = 0 to |0> and half a turn to |1>, so the top bit of phi is the classical value as it
 * stands. A one in any lower bit leaves a superposition that the planes cannot hold. The lower
 * planes are cleared, so that another qubit can use them. */
INLINE void to_classical(QissPlane *planes, const QissStep *step)
{
    for (int i = 0; i < step->angle_bits - 1; i++) {
        planes[QISS_PLANE_UNREPRESENTABLE] |= planes[step->lower_planes + i];
        planes[step->lower_planes + i] = (QissPlane){0};
    }
}

INLINE void run_steps(QissPlane *planes, const QissStep *steps, gsize count)
{
    for (const QissStep *step = steps; step < steps + count; step++) {
        QissPlane mask = planes[step->control_a] & planes[step->control_b];
        if (step->kind == QISS_STEP_ADD_ANGLE)
            add_angle(planes, step, &mask);
        else if (step->kind == QISS_STEP_FLIP_CLASSICAL)
            planes[step->target] ^= mask;
        else if (step->kind == QISS_STEP_FLIP_FOURIER)
            flip_fourier(planes, step, &mask);
        else if (step->kind == QISS_STEP_TO_CLASSICAL)
            to_classical(planes, step);
        else if (step->kind == QISS_STEP_STORE_AND)
            planes[step->target] = mask;
        else /* QISS_STEP_CHECK_ZERO */
            planes[QISS_PLANE_BAD_AND] |= planes[step->target];
    }
}

static void run_portable(QissPlane *planes, const QissStep *steps, gsize count)
{
    run_steps(planes, steps, count);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void run_avx2(QissPlane *planes, const QissStep *steps,
                                                     gsize count)
{
    run_steps(planes, steps, count);
}

__attribute__((target("avx512f"))) static void run_avx512(QissPlane *planes, const QissStep *steps,
                                                          gsize count)
{
    run_steps(planes, steps, count);
}
#endif

QissKernel qiss_kernel(int index)
{
    QissKernel usable[3];
    int count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        usable[count++] = run_avx512;
    if (__builtin_cpu_supports("avx2"))
        usable[count++] = run_avx2;
#endif
    usable[count++] = run_portable;
    return index < count ? usable[index] : NULL;
}
