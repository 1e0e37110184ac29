/* The figures that one run contributes to a sweep (sweep.h).
 *
 * These are the figures of its record that have a sweep label, from whichever table. They are of
 * two kinds. A key has an axis, and says how the run was set up: its days, its circuit. It is a
 * key in the sense of a database, since it identifies the run's row, and is not to be confused with
 * a spec's key in JSON. Any other figure is a result. Runs need not have the same results, so a
 * run's figure is looked up by the sweep name of a spec, which may come from another run. */
#pragma once

#include "report/record.h"

/* Both arrays point to QissFigures in the run's record, and are sorted by sweep_order. */
typedef struct {
    /* The figures that have an axis. */
    GPtrArray *keys;
    /* All others. */
    GPtrArray *results;
} QissSweepColumns;

/* Collects the figures of @run, which must outlive the result. */
QissSweepColumns qiss_sweep_columns(const QissRecord *run);
void qiss_sweep_columns_clear(gpointer columns);

static inline const char *qiss_spec_sweep_name(const QissFigureSpec *spec)
{
    return spec->sweep_name ? spec->sweep_name : spec->key;
}

/* The provenance that a sweep adds to the figure's label. It leaves out "estimated": a figure such
 * as "T total" is estimated in every run, and its note says how. */
static inline QissProvenance qiss_spec_sweep_provenance(const QissFigureSpec *spec)
{
    return spec->provenance == QISS_PROVENANCE_ESTIMATED ? QISS_PROVENANCE_EXACT : spec->provenance;
}

/* Returns the figure with the same sweep name as @like, or NULL. It searches the keys if @like has
 * an axis, and otherwise the results. */
const QissFigure *qiss_sweep_columns_find(const QissSweepColumns *columns,
                                          const QissFigureSpec *like);

/* Returns that figure's value, or a missing value if there is no such figure. */
const QissValue *qiss_sweep_columns_value(const QissSweepColumns *columns,
                                          const QissFigureSpec *like);

/* Returns a new text of the run's keys on @axes, as in "Days 280, fourier". Besides naming a run,
 * it serves to compare runs: those with equal texts count as equal on these axes. */
char *qiss_sweep_columns_describe(const QissSweepColumns *columns, guint axes);
