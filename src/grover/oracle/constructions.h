/* The builders of the circuits. oracle.h offers them by name. */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

QissProgram *qiss_build_fourier(const QissProblem *problem);
QissProgram *qiss_build_published(const QissProblem *problem);
QissProgram *qiss_build_toffoli(const QissProblem *problem);
QissProgram *qiss_build_narrow(const QissProblem *problem);

/* Each level of checkpoints doubles how often a shift runs. Three make the registers grow as the
 * cube root of the shifts; at 280 days a fourth would save only two of the twelve. */
#define QISS_NARROW_LEVELS 3

/* The rest serve a budget of qubits. `narrow` with other @levels: */
QissProgram *qiss_build_narrow_with_levels(const QissProblem *problem, int levels);

/* `toffoli` in stretches; or NULL if that does not fit, and then the @least budget in which it
 * does. Without @least there are no stretches. */
QissProgram *qiss_build_toffoli_in_segments(const QissProblem *problem, gint64 *least);

QissProgram *qiss_build_within_budget(const QissProblem *problem, GError **error);
