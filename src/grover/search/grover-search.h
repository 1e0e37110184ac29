/* Grover's search on the simulator.
 *
 * The oracle's gates run once on every schedule. If that brings every work qubit back to zero, the
 * oracle is a table of signs, which serves for all rotations. The same goes for the reflection
 * inside the diffuser. Hadamard gates act on the amplitudes. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"
#include "quantum/circuit/program.h"

typedef struct QissGroverSearch QissGroverSearch;

/* Refuses a problem whose amplitudes will not fit, or @rotations that would take too long. */
gboolean qiss_grover_search_check_size(const QissProblem *problem, double rotations,
                                       GError **error);

/* Reads the preparation and the diffuser of @program. */
QissGroverSearch *qiss_grover_search_new(const QissProgram *program, int bits,
                                         const QissProgress *progress, GError **error);
void qiss_grover_search_free(QissGroverSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissGroverSearch, qiss_grover_search_free)

/* Runs the oracle of @program. Returns a bit for each schedule, set if it is marked. */
guint64 *qiss_grover_search_run_oracle(const QissProgram *program, int bits,
                                       const QissProgress *progress, GError **error);

void qiss_grover_search_prepare(QissGroverSearch *search);
void qiss_grover_search_rotate(QissGroverSearch *search, const guint64 *marked);
const double *qiss_grover_search_amplitudes(const QissGroverSearch *search);
