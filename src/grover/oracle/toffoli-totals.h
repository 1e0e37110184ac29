/* Computes and tests the volume and the cost in `toffoli`, from counts of ones.
 *
 * A running sum would take a wide adder in every shift. But what a shift adds is a weighted sum of
 * a few of its qubits, which are called its terms, and the weights are the same in every shift. So
 * it is enough to count in how many shifts each term is one, and to weigh the counts at the end.
 * Counting takes less than one AND for each term and shift, however large the weights are.
 *
 * For example, a shop with the option bits a and b and the hours 0, 5, 8 and 10 works
 *
 *     5 a + 8 b - 3 ab
 *
 * hours in a shift. Its terms are a, b and the AND ab, and its total is 5 #a + 8 #b - 3 #ab, where
 * # counts over all shifts. Both its cost and its output are multiples of that one total.
 *
 * While toffoli.c builds the shift, this module chooses the terms and records their weights.
 * toffoli.c then counts the terms, and calls the block that this module builds to weigh the counts
 * and test the results. The volume needs only the first stage's output, as line-logic.h explains.
 */
#pragma once

#include "grover/oracle/line-logic.h"

typedef struct {
    const QissProblem *problem;
    /* The first qubit of the shift's block after its inputs. The shift keeps those from here on. */
    gint64 first_kept;
    /* For each term, its qubit in the shift's block, as a gint64. Each is a decision qubit or a
     * kept one, so over all shifts it lies at a fixed stride. */
    GArray *terms;
    /* The weights of the terms, and the quantities that they add up to. Both are private. */
    GArray *weighted_terms;
    GArray *quantities;
    /* For each product, the units that the first stage's shortest options make in a shift. */
    gint64 min_made[QISS_MAX_PRODUCTS];
} QissTotals;

void qiss_totals_init(QissTotals *totals, const QissProblem *problem, gint64 first_kept);
void qiss_totals_clear(QissTotals *totals);

/* Records the terms for the cost of @shop, and for its output if it is in the first stage. The
 * gates that compute them are added to the shift's logic. */
void qiss_totals_add_shop(QissTotals *totals, QissOptionLogic *options, int shop);

/* Records the bits of @unmade as terms that lower the volume of @product. It holds the units that
 * the first stage left unmade in the shift. Any copies of bits are added to the shift's @logic. */
void qiss_totals_add_unmade(QissTotals *totals, QissLogic *logic, int product,
                            const QissWord *unmade);

/* The block that weighs the counts, and tests the volumes and the cost. Its arguments are:
 *
 *     | the state after the last shift | a count for each term | the qubits that it keeps |
 *
 * Each count is as wide as the number of shifts. The kept qubits must be zero, and are left set. */
typedef struct {
    QissBlock *block;
    gint64 kept_qubits;
    gint64 volume_ok; /* The place of the volumes' condition among the kept qubits. */
    gint64 cost_ok;   /* The same for the cost. It has no meaning without the cost test. */
} QissTotalsTest;

/* Builds that block. All terms must have been recorded. */
QissTotalsTest qiss_totals_test(const QissTotals *totals, QissDag *dag,
                                const QissStateLayout *layout);
