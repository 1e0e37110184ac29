/* The figures of a run that a sweep shows: those with a brief label. */
#pragma once

#include "report/record.h"

typedef struct {
    GPtrArray *keys;    /* the QissFigures of its axes */
    GPtrArray *figures; /* the others, from left to right */
} QissBriefs;

QissBriefs qiss_briefs(const QissRecord *run);
void qiss_briefs_clear(gpointer briefs);

static inline const char *qiss_brief_name(const QissSpec *spec)
{
    return spec->sweep_name ? spec->sweep_name : spec->key;
}

/* "T total" is estimated in every run, and its note says so. */
static inline QissProvenance qiss_brief_provenance(const QissSpec *spec)
{
    return spec->provenance == QISS_PROVENANCE_ESTIMATED ? QISS_PROVENANCE_EXACT : spec->provenance;
}

/* The figure that has the same name as @like, or NULL. */
const QissFigure *qiss_briefs_find(const QissBriefs *briefs, const QissSpec *like);

/* Its value, which is missing if there is none. */
const QissValue *qiss_briefs_value(const QissBriefs *briefs, const QissSpec *like);

/* The texts of the run's keys on @axes, with commas between them. */
char *qiss_briefs_describe(const QissBriefs *briefs, guint axes);
