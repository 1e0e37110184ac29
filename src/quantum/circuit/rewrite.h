/* Decomposition and lowering: from DAG to DAG, by the rules of the gate table. */
#pragma once

#include "quantum/circuit/dag.h"

/* A set of gates to be rewritten. */
typedef guint QissRules;

#define QISS_REWRITES(gate) (1U << QISS_GATE_##gate)

/* The paper's decomposition, which leaves MCX and MCZ whole. */
#define QISS_RULES_DECOMPOSE                                                                       \
    (QISS_REWRITES(CCPHASE) | QISS_REWRITES(CCNOT) | QISS_REWRITES(AND) | QISS_REWRITES(UNAND))

/* Down to the gates that OpenQASM can name. */
#define QISS_RULES_EXPORT                                                                          \
    (QISS_REWRITES(MINUS) | QISS_REWRITES(UNMINUS) | QISS_REWRITES(MCX) | QISS_REWRITES(MCZ))

/* Down to one-qubit gates, CNOT and Toffoli. */
#define QISS_RULES_CLIFFORD_T                                                                      \
    (QISS_RULES_EXPORT | QISS_REWRITES(CCPHASE) | QISS_REWRITES(CPHASE) | QISS_REWRITES(CZ))

/* No gate's rule: controlled phases are lowered, and the result is folded. */
#define QISS_RULES_OPTIMIZE (1U << QISS_N_GATES)

/* Replaces each of @roots. The new blocks join the same DAG, and share what did not change. */
void qiss_rewrite(QissBlock **roots, int n_roots, QissRules rules);
