/* Chooses the register widths of `fourier` and `published`, and tells when those of `published`
 * are too narrow.
 *
 * A Fourier adder works modulo 2^width, and a comparison reads the top bit as a sign. So a register
 * is wide enough if that bit is right for every value that matters. The ranges of those values come
 * from interval analysis of the line (plant/model/problem.h), without solving it. They need only
 * cover schedules that have kept to the rules so far: after an overflow a condition qubit is zero,
 * and the schedule is rejected whatever the registers go on to hold. */
#pragma once

#include "plant/model/problem.h"

/* All fields are bytes, so there is no padding and two of these can be compared with memcmp. */
typedef struct {
    /* For each buffer, the qubits of one product's level, in two's complement. */
    guint8 level[QISS_MAX_SHOPS];
    /* For each buffer, the bits that the level needs in the first shift. That shift starts from a
     * known level, so its MAX(0,B) may take fewer ancillas. */
    guint8 first_level[QISS_MAX_SHOPS];
    /* The qubits of one product's volume. */
    guint8 volume;
    /* The qubits of the cost, or 0 without the cost test. */
    guint8 cost;
    /* Whether the volume is worked out on the level's register after the last shift, as in the
     * paper. That needs one buffer, one product and no idling. @volume then includes the level's
     * qubits. */
    guint8 reuses_level;
    /* Whether the first shift is also the last. That circuit has another shape, so it must compare
     * as different even where all widths are equal. */
    guint8 one_shift;
} QissFourierWidths;

/* Fills in @widths. With @published they are those of the paper's Table 2, enough or not. */
void qiss_fourier_widths_init(QissFourierWidths *widths, const QissProblem *problem,
                              gboolean published);

/* Returns a warning that says why the published circuit can mark wrong schedules of @problem, or
 * NULL if it cannot. The caller frees it. */
char *qiss_published_why_unsound(const QissProblem *problem);

/* Returns the longest range of days, around the problem's own, in which no width changes. Within it
 * each further day adds the same gates, so the formulas of --formula hold. It takes one range
 * analysis for each of those days. */
QissRange qiss_fourier_widths_constant_days(const QissProblem *problem, gboolean published);
