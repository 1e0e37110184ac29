/* What measuring would give after some rotations. */
#pragma once

#include "grover/search/grover-search.h"
#include "plant/model/schedule.h"

typedef struct {
    guint64 index; /* the decision qubits as a binary number */
    double probability;
    gint64 shots;
} QissOutcome;

typedef struct {
    gint64 rotations; /* negative for the best number */
    gint64 shots;     /* 0 for none */
    guint64 seed;
    gint64 max_listed; /* at most */
} QissMeasureOptions;

typedef struct {
    gint64 rotations;
    gint64 marked; /* by the gates */
    gint64 valid;  /* by the line's rules */
    double valid_probability;
    gint64 valid_shots;
    GArray *likeliest; /* QissOutcomes, the likeliest first */
} QissOutcomes;

QissOutcomes *qiss_outcomes_find(const QissProblem *problem, const QissProgram *program,
                                 const QissMeasureOptions *options, const QissProgress *progress,
                                 GError **error);
void qiss_outcomes_free(QissOutcomes *outcomes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissOutcomes, qiss_outcomes_free)
