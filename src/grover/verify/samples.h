/* Schedules on both sides of every boundary. Uniform samples would prove nothing, since almost none
 * of them is valid or nearly so. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"

typedef struct {
    char *name;
    gint64 count; /* 0 if no such schedule was found */
} QissCoverage;

typedef struct {
    GPtrArray *words; /* distinct code words, as GBytes */
    GArray *coverage; /* a QissCoverage for each kind of schedule */
    /* A threshold above every cost says nothing about the cost test. The samples are then also
     * meant for this one, just above the cheapest valid schedule that is known. Otherwise 0. */
    gint64 second_threshold;
} QissSamples;

/* The problem must have more than @count code words. */
QissSamples *qiss_samples_new(const QissProblem *problem, gint64 count, guint64 seed,
                              const QissProgress *progress);
void qiss_samples_free(QissSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSamples, qiss_samples_free)
