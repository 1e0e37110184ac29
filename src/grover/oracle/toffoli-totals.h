/* The volume and the cost of `toffoli`, as weighted counts of ones.
 *
 * In each shift, a quantity is a weighted sum of a few qubits, its terms. So its total needs only
 * how often each term is one. */
#pragma once

#include "grover/oracle/line-logic.h"

typedef struct {
    const QissProblem *problem;
    gint64 first_kept; /* the first qubit of the shift's block after its inputs */
    GArray *terms;     /* qubits of the shift's block */
    GArray *uses, *quantities;
    gint64 min_made[QISS_MAX_PRODUCTS]; /* by the first stage in a shift */
} QissTotals;

void qiss_totals_init(QissTotals *totals, const QissProblem *problem, gint64 first_kept);
void qiss_totals_clear(QissTotals *totals);

/* These two add to the shift's logic. */
void qiss_totals_add_shop(QissTotals *totals, QissOptionLogic *options, int shop);
void qiss_totals_add_unmade(QissTotals *totals, QissLogic *logic, int product,
                            const QissWord *unmade);

/* Arguments: the last state, a counter for each term, the qubits that it keeps. Sets @flags to
 * those of the latter that hold the volume's and the cost's condition. */
QissBlock *qiss_totals_test(const QissTotals *totals, QissDag *dag, const QissStateLayout *layout,
                            gint64 *flags);
