/* Replaces chosen kinds of gate by simpler ones, from DAG to DAG.
 *
 * A gate is replaced by its rule in the gate table (gate.h), and the gates of that rule are
 * replaced in turn if they are chosen too. MCX and MCZ become calls of a Toffoli ladder. Each block
 * is rewritten at most once in each direction and repeats stay repeats, so the work follows the
 * size of the DAG and not that of the circuit. The original blocks are left as they are. */
#pragma once

#include "quantum/circuit/dag.h"

/* The set of gates to be replaced, with one bit for each QissGate. */
typedef guint QissRules;

#define QISS_REWRITES(gate) (1U << QISS_GATE_##gate)

/* The paper's decomposition: it removes the gates with two controls, and leaves MCX and
 * MCZ whole. */
#define QISS_RULES_DECOMPOSE                                                                       \
    (QISS_REWRITES(CCPHASE) | QISS_REWRITES(CCNOT) | QISS_REWRITES(AND) | QISS_REWRITES(UNAND))

/* Leaves only gates that OpenQASM can name. */
#define QISS_RULES_EXPORT                                                                          \
    (QISS_REWRITES(MINUS) | QISS_REWRITES(UNMINUS) | QISS_REWRITES(MCX) | QISS_REWRITES(MCZ))

/* Leaves only one-qubit gates, CNOT and the three kinds of Toffoli: CCNOT, AND and UNAND. These are
 * what a fault-tolerant estimate counts. Arbitrary rotations remain, and are not synthesised. */
#define QISS_RULES_CLIFFORD_T                                                                      \
    (QISS_RULES_EXPORT | QISS_REWRITES(CCPHASE) | QISS_REWRITES(CPHASE) | QISS_REWRITES(CZ))

/* This bit stands for no gate. It asks qiss_program_rewrite to lower the controlled phases and then
 * to fold them (optimize.h). */
#define QISS_RULES_OPTIMIZE (1U << QISS_N_GATES)

/* Replaces each of @roots by its rewritten form. The new blocks join the same DAG, and have no
 * hints. A block in which nothing changes is shared, and not copied. */
void qiss_rewrite(QissBlock **roots, int n_roots, QissRules rules);
