/* Carries a proof over from one build of a circuit to another (step 6 in proof.h).
 *
 * To lower a gate is to replace it by the simpler gates of its rewrite rule in the gate table
 * (quantum/circuit/gate.h), as a Toffoli by Clifford and T gates. Those rewrite rules are trusted.
 * So if one circuit is another with some gates lowered, what was proved of that one holds for it
 * too. This is translation validation: the result of the rewriting is checked, and the code that
 * did it is not trusted.
 *
 * A circuit is a DAG of blocks, each a list of gates and of calls of other blocks
 * (quantum/circuit/dag.h). A call passes slices, which are runs of adjacent qubits. It may be
 * inverted, and may be repeated with each slice moving on by its stride.
 *
 * The two circuits must have the same tree of calls. They are compared block by block, without
 * unrolling repeats, so the time follows the size of their DAGs and not the number of gates. */
#pragma once

#include "quantum/circuit/program.h"

/* Whether @lowered has the gates of @source in their order, each either as it is or replaced by its
 * rule. The gates of a rule may be replaced in turn. */
gboolean qiss_lowering_check(const QissBlock *source, const QissBlock *lowered);

/* The same for the preparation, the Grover rotation and the measurement of two programs. */
gboolean qiss_lowering_check_program(const QissProgram *source, const QissProgram *lowered);
