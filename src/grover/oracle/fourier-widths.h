/* The register widths of the Fourier constructions, from range analysis. */
#pragma once

#include "plant/model/problem.h"

typedef struct {
    guint8 level[QISS_MAX_SHOPS];
    guint8 first_level[QISS_MAX_SHOPS]; /* of those qubits, as many as the first shift needs */
    guint8 volume;
    guint8 cost;         /* 0 without the cost test */
    guint8 reuses_level; /* the volume is summed on the one buffer's register, as in the paper */
    guint8 one_shift;
} QissFourierWidths;

/* With @published, Table 2's widths, whether or not they are enough. */
void qiss_fourier_widths_init(QissFourierWidths *widths, const QissProblem *problem,
                              gboolean published);

/* Why the published circuit can mark wrong schedules of @problem, or NULL if it cannot. */
char *qiss_published_why_unsound(const QissProblem *problem);

/* The run of days around the problem's in which no width changes, and so the formulas hold. */
QissRange qiss_fourier_widths_constant_days(const QissProblem *problem, gboolean published);
