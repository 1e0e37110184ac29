/* Simulates one Grover search at a fixed cost threshold, and sums up what measuring it would give.
 *
 * The amplitudes come from grover-search.h. One pass over them then finds the likeliest outcomes
 * and the probability of a valid schedule, and draws any shots. The rules of the line only label
 * the outcomes, so a wrong oracle shows as a difference between the marked and the valid ones.
 *
 * That pass takes time in proportion to the 2^n outcomes plus the shots, and stores only the
 * outcomes that may be listed. */
#pragma once

#include "grover/search/grover-search.h"
#include "plant/model/schedule.h"

/* One result of measuring the decision qubits. */
typedef struct {
    guint64 index; /* The decision qubits as a binary number. */
    double probability;
    gint64 shots; /* How many of the shots gave it. */
} QissOutcome;

typedef struct {
    /* The Grover rotations. If it is negative, those of the first peak in the probability of a
     * marked outcome are taken. */
    gint64 rotations;
    gint64 shots;      /* How many measurements to draw, or 0 for probabilities only. */
    guint64 seed;      /* It fixes the shots. */
    gint64 max_listed; /* How many of the likeliest outcomes to keep. It is at least 1. */
} QissMeasureOptions;

typedef struct {
    gint64 rotations;         /* The Grover rotations that were applied. */
    gint64 marked;            /* How many outcomes the oracle's gates negate. */
    gint64 valid;             /* How many meet the line's rules and its cost threshold. */
    double valid_probability; /* The probability of measuring one of the valid ones. */
    gint64 valid_shots;       /* The shots that did. */
    GArray *likeliest;        /* QissOutcomes, the likeliest first. */
} QissOutcomes;

/* @program is the circuit for @problem, whose size must have passed qiss_grover_search_check_size.
 */
QissOutcomes *qiss_outcomes_find(const QissProblem *problem, const QissProgram *program,
                                 const QissMeasureOptions *options, const QissProgress *progress,
                                 GError **error);
void qiss_outcomes_free(QissOutcomes *outcomes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissOutcomes, qiss_outcomes_free)
