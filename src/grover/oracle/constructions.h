/* The builders of the constructions. Each returns a whole Grover circuit, which the caller frees.
 *
 * They assume that the construction supports the problem and fits in memory. Code outside this
 * folder calls qiss_oracle_build() instead, which checks both. */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

/* These two are in fourier.c. The second sets the program's warning if it can mark wrongly. */
QissProgram *qiss_build_fourier(const QissProblem *problem);
QissProgram *qiss_build_published(const QissProblem *problem);

/* This is in toffoli.c. It keeps the ANDs of all shifts. */
QissProgram *qiss_build_toffoli(const QissProblem *problem);

/* Builds `toffoli` within problem->max_qubits, by running its first shifts in segments that give
 * their qubits back. If that cannot fit, it returns NULL and sets @min_qubits to the least budget
 * in which it can. */
QissProgram *qiss_build_toffoli_in_segments(const QissProblem *problem, gint64 *min_qubits);

/* `narrow` nests its checkpoints so many levels deep. Each further level doubles how often a shift
 * can run. With three, the state registers grow as the cube root of the shifts. At 280 days there
 * are twelve of them, and a fourth level would save only two. */
#define QISS_NARROW_LEVELS 3

/* These two are in narrow.c. The second takes from 1 to QISS_NARROW_LEVELS @levels, where fewer
 * mean more qubits and fewer Toffolis. */
QissProgram *qiss_build_narrow(const QissProblem *problem);
QissProgram *qiss_build_narrow_with_levels(const QissProblem *problem, int levels);

/* This is in budget.c. It returns the variant of `toffoli` or `narrow` that has the fewest Toffolis
 * within problem->max_qubits, or fails with a message that gives the least budget that works. */
QissProgram *qiss_build_within_budget(const QissProblem *problem, GError **error);
