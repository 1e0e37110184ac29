/* T factories: rounds of 15-to-1 distillation (Beverland et al., arXiv:2211.07629, Appendix C). */
#pragma once

#include "quantum/resources/hardware.h"

/* One run of a factory gives one T state, at least 99 times in 100. */
typedef struct {
    int rounds; /* 0 if the physical T gates are good enough */
    double qubits;
    double duration_ns;
} QissFactory;

typedef struct {
    double error_log2;      /* of each state */
    gint64 max_distance;    /* the algorithm's, which no round may exceed */
    double max_duration_ns; /* for one run */
} QissFactoryRequirements;

/* The factory of least qubits times duration that meets @required. Its qubits are infinite if there
 * is none. */
QissFactory qiss_factory_design(const QissHardware *hardware, QissFactoryRequirements required);
