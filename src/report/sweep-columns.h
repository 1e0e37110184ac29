/* The figures of a run that a sweep shows: those with a brief label. */
#pragma once

#include "report/record.h"

typedef struct {
    GPtrArray *keys;    /* the QissFigures of its axes */
    GPtrArray *figures; /* the others, from left to right */
} QissSweepColumns;

QissSweepColumns qiss_sweep_columns(const QissRecord *run);
void qiss_sweep_columns_clear(gpointer columns);

static inline const char *qiss_spec_sweep_name(const QissFigureSpec *spec)
{
    return spec->sweep_name ? spec->sweep_name : spec->key;
}

/* "T total" is estimated in every run, and its note says so. */
static inline QissProvenance qiss_spec_sweep_provenance(const QissFigureSpec *spec)
{
    return spec->provenance == QISS_PROVENANCE_ESTIMATED ? QISS_PROVENANCE_EXACT : spec->provenance;
}

/* The figure that has the same name as @like, or NULL. */
const QissFigure *qiss_sweep_columns_find(const QissSweepColumns *columns,
                                          const QissFigureSpec *like);

/* Its value, which is missing if there is none. */
const QissValue *qiss_sweep_columns_value(const QissSweepColumns *columns,
                                          const QissFigureSpec *like);

/* The texts of the run's keys on @axes, with commas between them. */
char *qiss_sweep_columns_describe(const QissSweepColumns *columns, guint axes);
