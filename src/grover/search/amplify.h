/* Grover's search on the simulator.
 *
 * The oracle's gates run once on every schedule. If that brings every work qubit back to zero, the
 * oracle is a table of signs, which serves for all rotations. The same goes for the reflection
 * inside the diffuser. Hadamard gates act on the amplitudes. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"
#include "quantum/circuit/program.h"

typedef struct QissSearch QissSearch;

/* Refuses a problem whose amplitudes will not fit, or @rotations that would take too long. */
gboolean qiss_search_check_size(const QissProblem *problem, double rotations, GError **error);

/* Reads the preparation and the diffuser of @program. */
QissSearch *qiss_search_new(const QissProgram *program, int bits, const QissProgress *progress,
                            GError **error);
void qiss_search_free(QissSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSearch, qiss_search_free)

/* Runs the oracle of @program. Returns a bit for each schedule, set if it is marked. */
guint64 *qiss_search_run_oracle(const QissProgram *program, int bits, const QissProgress *progress,
                                GError **error);

void qiss_search_prepare(QissSearch *search);
void qiss_search_rotate(QissSearch *search, const guint64 *marked);
const double *qiss_search_amplitudes(const QissSearch *search);
