/* A plain state-vector simulator, against which the tests check the library's rewrite rules and
 * simulators.
 *
 * It keeps all 2^n amplitudes, and has its own matrix for each gate. So it shares no rewrite rule
 * and no simulation code with the library, but only the walk that lists a block's gates. */
#pragma once

#include "quantum/circuit/dag.h"

#include <complex.h>

/* Returns the 2^@width amplitudes that @block makes of the basis state @input, to be freed with
 * g_free. Qubit i is bit i of an index. Measurements are ignored. */
double complex *dense_run(const QissBlock *block, int width, guint64 input);

/* Returns e^(i angle). */
double complex dense_phase(QissAngle angle);
