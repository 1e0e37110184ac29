/* Builds the Grover circuit that searches a production line's schedules. This is the entry point of
 * the folder, and its opening comment defines the terms that the other files use.
 *
 * The problem. A line is a row of stages, each with one or more shops, and a buffer lies between
 * each two stages. A schedule gives every shop, in every shift, one of its options: a number of
 * hours, which fixes what it can make and what it costs. A buffer's level is the number of units in
 * it, kept apart for each product. The volume is what the last stage makes over all shifts. The
 * oracle marks (negates) a schedule if all of these conditions hold:
 *
 *   - No buffer ends a shift above its capacity. With `overflow = idle` the stage before a full
 *     buffer makes less instead, so there is nothing to test.
 *   - Every code stands for an option. A shop with three options has two qubits and an unused code.
 *   - Each product's volume lies in its corridor, which is the range allowed around its target.
 *   - The cost is below the threshold, unless the cost test is switched off.
 *
 * The decision qubits are the ones that are searched. They hold each shop's option number, or, with
 * an encoding, codes from which lookup tables give the options. "The paper" is Krol et al.,
 * arXiv:2401.07763.
 *
 * The constructions. Each is one way to build that oracle:
 *
 *   published  The paper's circuit, with adders in the Fourier basis. Its registers are too narrow
 *              at some sizes, where it marks wrong schedules.
 *   fourier    The same design for any line, with registers that are wide enough.
 *   toffoli    AND and XOR logic that keeps every intermediate bit, for the fewest T gates.
 *   narrow     The same logic, recomputed instead of kept, for the fewest qubits.
 *
 * The files.
 *
 *   oracle.c            checks a request, and calls its builder (constructions.h)
 *   grover.c            puts any oracle into a Grover circuit
 *   fourier.c           builds published and fourier, with fourier-shift.c and fourier-widths.c
 *   toffoli.c           builds toffoli, with toffoli-totals.c and toffoli-segments.c
 *   narrow.c            builds narrow
 *   line-logic.c        states one shift as logic for those two, with option-logic.c
 *   budget.c            chooses among their variants under a budget of qubits
 *
 * A circuit is a DAG of blocks (quantum/circuit/dag.h). A block is built once and then called on
 * slices of qubits, each written {start, length, stride}. A repeated call moves every slice on by
 * its stride, so one call can stand for any number of shifts. A call's label names its row in the
 * printed table of components. */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

typedef enum {
    QISS_FOURIER,
    QISS_PUBLISHED,
    QISS_TOFFOLI,
    QISS_NARROW,
    QISS_N_CONSTRUCTIONS,
} QissConstruction;

/* Returns the name that --circuit takes for @construction. */
const char *qiss_construction_name(QissConstruction construction);

/* Sets @construction to the one called @name, or fails with a message that lists the names. */
gboolean qiss_construction_find(const char *name, QissConstruction *construction, GError **error);

/* Returns whether @construction can be built for @model. Only `published` is restricted, to lines
 * of the paper's shape. */
gboolean qiss_construction_supports_model(QissConstruction construction, const QissModel *model);

/* Returns whether @construction can look options up in an encoding's tables. The Fourier adders
 * cannot, since they are controlled by the decision qubits themselves. */
static inline gboolean qiss_construction_takes_encodings(QissConstruction construction)
{
    return construction == QISS_TOFFOLI || construction == QISS_NARROW;
}

/* Returns why the construction's gate counts follow no formula in the number of days, as a clause
 * for a message, or NULL if they do follow one. */
const char *qiss_construction_why_no_formula(QissConstruction construction);

/* Builds the whole Grover circuit for @problem, and rewrites its gates by @rules, which may be 0.
 * If the problem has a budget of qubits, @construction must be `toffoli`, and budget.c chooses the
 * circuit. Returns NULL if the construction does not support the problem, if no circuit fits the
 * budget, or if memory would run out. */
QissProgram *qiss_oracle_build(const QissProblem *problem, QissConstruction construction,
                               QissRules rules, GError **error);

/* Fails if building the circuit would not fit in memory. qiss_oracle_build() checks this too, so
 * it is only for a caller that wants to refuse before it starts other work. */
gboolean qiss_oracle_check_memory(const QissProblem *problem, QissConstruction construction,
                                  QissRules rules, GError **error);
