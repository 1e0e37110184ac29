/* How do the counts grow with the days? The DAG gives each count and its growth for a day. Within
 * a run of days in which no register's width changes, that is the whole formula. */
#pragma once

#include "command/common/instance.h"
#include "quantum/resources/gate-counts.h"

typedef struct {
    const char *why_none; /* or NULL */
    QissRange days;
    QissSize qubits;
    QissSearchGateCounts growth[2]; /* by QissAccounting */
    /* Table 2's column for n days: the published circuit's QissSize at 2 days for each register and
     * for all, without the cost register, which grows as a logarithm. NULL for other circuits. */
    GArray *general;
} QissFormulas;

#define QISS_GENERAL_DAYS 2

/* Finding a run of days takes time in proportion to its length, so a sweep keeps them. */
typedef struct {
    GArray *ranges;
} QissFormulaCache;

void qiss_formulas_find(QissFormulas *formulas, const QissInstance *instance, QissCounter *counter,
                        QissAccounting tabled, QissFormulaCache *cache);
void qiss_formulas_find_general(QissFormulas *formulas, const QissInstance *instance);
