/* The referee: a plain dense simulator, which shares no rule with the product. */
#pragma once

#include "quantum/circuit/dag.h"

#include <complex.h>

/* The 2^@width amplitudes that @block makes of the basis state @input. */
double complex *dense_run(const QissBlock *block, int width, guint64 input);

double complex dense_phase(QissAngle angle);
