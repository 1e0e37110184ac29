/* Simulates Grover's search on a state vector of the decision qubits alone.
 *
 * The whole circuit has far too many work qubits for a state vector. But if the oracle brings every
 * work qubit back to zero, all that it does to a basis state of the decision qubits is to keep or
 * negate it. So its gates are run once on each such state, which both checks this and gives a table
 * of signs. By linearity, that table then serves for every Grover rotation. The same is done for
 * the reflection between the diffuser's two layers of Hadamard gates. The signs come from the
 * gates, and never from the rules of the production line.
 *
 * With n decision qubits, the vector takes 8 * 2^n bytes, and a Grover rotation O(n * 2^n) time.
 *
 * The other modules of this folder are: outcomes.h, which measures this state; adaptive-search.h,
 * which minimises the cost by repeated searches, and gets its measurements from sampler.h; and
 * forecast.h, which predicts the length of that search for sizes that cannot be simulated. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"
#include "quantum/circuit/program.h"

/* The state vector, and the diffuser's table of signs. */
typedef struct QissGroverSearch QissGroverSearch;

/* Refuses a problem whose amplitudes will not fit, or so many Grover @rotations as would take too
 * long. Call it before the functions below. */
gboolean qiss_grover_search_check_size(const QissProblem *problem, double rotations,
                                       GError **error);

/* Checks that @program has the structure of a Grover search on @bits decision qubits, and runs the
 * gates of its reflection. The amplitudes are all zero until qiss_grover_search_prepare. */
QissGroverSearch *qiss_grover_search_new(const QissProgram *program, int bits,
                                         const QissProgress *progress, GError **error);
void qiss_grover_search_free(QissGroverSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissGroverSearch, qiss_grover_search_free)

/* Runs the oracle of @program on every basis state, and returns its table of signs (see
 * qiss_signs_of). A state that it negates is called marked. Fails if it is no phase oracle. */
guint64 *qiss_grover_search_run_oracle(const QissProgram *program, int bits,
                                       const QissProgress *progress, GError **error);

/* Sets the state to the uniform superposition. */
void qiss_grover_search_prepare(QissGroverSearch *search);

/* Applies one Grover rotation: the oracle whose table is @marked, and then the diffuser. */
void qiss_grover_search_rotate(QissGroverSearch *search, const guint64 *marked);

/* The 2^bits real amplitudes, indexed by the decision qubits as a binary number. */
const double *qiss_grover_search_amplitudes(const QissGroverSearch *search);
