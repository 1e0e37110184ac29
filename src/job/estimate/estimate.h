/* qiss-estimate for one size and one circuit. Each level of the report adds its tables, its JSON,
 * and its figures; a sweep or a comparison is made of the figures alone. */
#pragma once

#include "estimate/components.h"
#include "job/subject.h"
#include "search/forecast.h"

typedef struct {
    char *key, *name;
    QissCell cell;
    QissReal value;    /* for ratios */
    double log2;       /* for plots; -INFINITY for zero, NAN if it is no number */
    const char *panel; /* of a plot, or NULL */
    gboolean headline; /* it gets a ratio within a sweep, and a curve in a comparison */
} QissFigure;

/* The same for every circuit, and slow to find. */
typedef struct {
    gint64 days;
    gboolean known, solved_quickly;
    QissForecast forecast;
    char *why_unknown;
    gint64 least_cost;
} QissSearchOutlook;

typedef struct {
    QissSubject subject;
    QissTableKind table;
    gboolean alone; /* no sweep and no comparison */
    QissReport *report;
    GArray *figures;
    const char *figures_heading;
    QissProgram *program;
    QissCounter *counter;
    mpz_t run_rotations; /* of the run that is priced: --rotations, or a whole search */
    gboolean run_is_unknown;
} QissEstimate;

static inline gboolean qiss_job_is_fault_tolerant(const QissJob *job)
{
    return qiss_job_has(job, "clifford-t") || qiss_job_has(job, "error-budget") ||
           qiss_job_has(job, "physical");
}

/* Takes @cell. */
QissFigure *qiss_estimate_add_figure(QissEstimate *estimate, const char *key, const char *name,
                                     QissCell cell, QissReal value);
QissFigure *qiss_estimate_add_count(QissEstimate *estimate, const char *key, const char *name,
                                    const mpz_t count);
QissFigure *qiss_estimate_add_qubits(QissEstimate *estimate, const char *name, gint64 qubits);
void qiss_figure_make_headline(QissFigure *figure, const char *panel);

/* "1 Grover rotation" */
char *qiss_rotations_phrase(const mpz_t rotations);

/* With @shown, the level also has tables and figures, and not only JSON. */
void qiss_estimate_gates(QissEstimate *estimate, gboolean shown);
/* @steady holds the QissRanges of days that were found so far for this circuit. */
void qiss_estimate_formulas(QissEstimate *estimate, GArray *steady);
void qiss_estimate_search(QissEstimate *estimate, QissSearchOutlook *outlook);
gboolean qiss_estimate_fault_tolerant(QissEstimate *estimate, GError **error);

/* Table 2's column for n days, which needs the paper's line: a cell for each register, then one
 * for the total. */
GArray *qiss_published_register_formulas(const QissEstimate *estimate);

/* @estimates run through the circuits for each size. */
void qiss_sweep_report(const GPtrArray *estimates, guint circuits, QissReport *report);
void qiss_sweep_plot(const GPtrArray *estimates, guint circuits, QissPlot *plot);
const QissFigure *qiss_estimate_find_figure(const QissEstimate *estimate, const char *key);
