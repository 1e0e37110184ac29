/* Chooses the schedules on which a circuit is checked, when there are too many to run them all.
 *
 * Uniformly random schedules would show little: almost none of them is valid or nearly so, and an
 * oracle that marks nothing would pass. So this is boundary-value testing. It lists goals on both
 * sides of each rule, such as a volume one below the corridor or a buffer that is just full, and
 * takes them in turn. Directed test generation makes a schedule for a goal that breaks no other
 * rule, so that the one rule decides whether it is marked. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"

/* One kind of schedule, as a row of the report. */
typedef struct {
    char *name;
    gint64 count; /* How many of the sample were made for it. It is 0 if none was found. */
} QissCoverage;

typedef struct {
    GPtrArray *words; /* The distinct code words, as GBytes. */
    GArray *coverage; /* A QissCoverage for each kind of schedule. */
    /* A threshold above every cost leaves the cost's test untried. The sample is then also meant
     * for a circuit with this threshold, just above the cheapest valid schedule that is known.
     * Otherwise it is 0. */
    gint64 second_threshold;
} QissSamples;

/* Returns a sample of @count code words, which @seed fixes. The problem must have more than
 * that. */
QissSamples *qiss_samples_new(const QissProblem *problem, gint64 count, guint64 seed,
                              const QissProgress *progress);
void qiss_samples_free(QissSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSamples, qiss_samples_free)
