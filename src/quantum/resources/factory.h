/* Designs a T factory: the part of a machine that distils noisy T states into reliable ones. The
 * model is that of Beverland et al., arXiv:2211.07629, Appendix C, as Microsoft's estimator (QDK)
 * applies it.
 *
 * A distillation unit takes 15 T states of error e, and yields one of error 35 e^3 + 7.1 p, where p
 * is the error rate of its Clifford operations. With probability 15 e + 356 p, it finds an error
 * and yields nothing. A factory runs some rounds of units, one after another on the same qubits.
 * Each round has enough units to feed the next, and has its own code distance. The first round may
 * run on bare physical qubits, with no code.
 *
 * The design is a search over the number of rounds, a few distances for each, and the layout of the
 * units. Its time is exponential in the number of rounds, which is small because each round cubes
 * the error. */
#pragma once

#include "quantum/resources/surface-code.h"

/* One run of a factory gives one T state, at least 99 times in 100. */
typedef struct {
    int rounds;         /* It is 0 if the physical T gates are good enough. */
    double qubits;      /* The physical qubits of its widest round. */
    double duration_ns; /* The time of one run. */
} QissFactory;

typedef struct {
    double error_log2;      /* The log2 of the greatest error that a T state may have. */
    gint64 max_distance;    /* The algorithm's code distance, which no round may exceed. */
    double max_duration_ns; /* The longest that one run may take. */
} QissFactoryRequirements;

/* Returns the factory of least qubits times duration, among those tried, that meets @required. Its
 * qubits are infinite if there is none. */
QissFactory qiss_factory_design(const QissHardware *hardware, QissFactoryRequirements required);
