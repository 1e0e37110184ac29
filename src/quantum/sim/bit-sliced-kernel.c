#include "quantum/sim/bit-sliced-kernel.h"

/* Inlined into each kernel, and so compiled once for each instruction set. */
#define INLINE static inline __attribute__((always_inline))

INLINE void add_angle(QissPlane *planes, const QissStep *step, const QissPlane *mask)
{
    guint64 digits = step->angle >> (64 - step->angle_bits);
    QissPlane carry = {0};
    for (QissPlane *place = planes + step->lower_planes + step->angle_bits - 2;
         place >= planes + step->lower_planes; place--, digits >>= 1) {
        QissPlane addend = *mask & -(digits & 1);
        QissPlane old = *place;
        *place = old ^ addend ^ carry;
        carry = (old & addend) | (carry & (old | addend));
    }
    planes[step->target] ^= (*mask & -(digits & 1)) ^ carry;
}

INLINE void flip_fourier(QissPlane *planes, const QissStep *step, const QissPlane *mask)
{
    QissPlane carry = {0};
    QissPlane has_lower_one = {0};
    for (int i = step->angle_bits - 1; i >= 0; i--) {
        QissPlane *place = i ? &planes[step->lower_planes + i - 1] : &planes[step->target];
        QissPlane addend = *place & *mask;
        QissPlane old = planes[QISS_PLANE_GLOBAL_PHASE + i];
        planes[QISS_PLANE_GLOBAL_PHASE + i] = old ^ addend ^ carry;
        carry = (old & addend) | (carry & (old | addend));
        *place ^= has_lower_one;
        has_lower_one |= addend;
    }
}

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
        else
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
