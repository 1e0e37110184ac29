/* Finds how a circuit's counts grow with the number of days n.
 *
 * The Fourier-basis constructions repeat the same blocks for each day, and the DAG records by how
 * much each repetition and register grows for a further day. While no register changes its width,
 * a count is therefore linear in n, and its value and growth give the whole formula. Nothing is
 * fitted. The other constructions have no such formula. */
#pragma once

#include "command/common/instance.h"
#include "quantum/resources/gate-counts.h"

/* The general sizes below are those at so many days, and hold from there on. */
#define QISS_GENERAL_DAYS 2

typedef struct {
    const char *why_none;           /* Why the construction has no formulas, or NULL. */
    QissRange days;                 /* The formulas hold for these days. */
    QissSize qubits;                /* These are all qubits, with their growth for a day. */
    QissSearchGateCounts growth[2]; /* A day adds these gates, indexed by QissAccounting. */
    /* The general sizes, for Table 2's column for n days: a QissSize for each register of the
     * published circuit, and a last one for their sum. The cost register grows as a logarithm, so
     * it has the size 0 and is left out of the sum. It is NULL where Table 2 does not apply. */
    GArray *general;
} QissFormulas;

/* Finding the days for which formulas hold takes time in proportion to their number, so a sweep
 * keeps the ranges that it has found. It starts as zeros. */
typedef struct {
    GArray *ranges;
} QissFormulaCache;

/* Fills in all but the general sizes. @counter is that of the instance's program, and @tabled is
 * the accounting that stands under QISS_AS_TABLED. */
void qiss_formulas_find(QissFormulas *formulas, const QissInstance *instance, QissCounter *counter,
                        QissAccounting tabled, QissFormulaCache *cache);

/* Fills in the general sizes, if @instance is the published circuit on the paper's line with the
 * cost test. */
void qiss_formulas_find_general(QissFormulas *formulas, const QissInstance *instance);
