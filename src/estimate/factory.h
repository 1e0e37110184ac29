/* T factories: rounds of 15-to-1 distillation (Beverland et al., arXiv:2211.07629, Appendix C). */
#pragma once

#include "estimate/hardware.h"

/* One run of a factory gives one T state, at least 99 times in 100. */
typedef struct {
    int rounds; /* 0 if the physical T gates are good enough */
    double qubits;
    double duration_ns;
} QissFactory;

/* The factory of least qubits times duration whose states fail at no more than 2^@error_log2.
 * @distance is the algorithm's, for states that need no distilling. Its qubits are infinite if no
 * factory was found. */
QissFactory qiss_factory_design(const QissHardware *hardware, double error_log2, gint64 distance);
