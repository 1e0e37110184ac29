/* Lowers a gate with many controls to Toffoli gates, with only one scratch qubit.
 *
 * The usual chain of ANDs needs a zero qubit for each partial result. Khattar and Gidney
 * (arXiv:2407.17966) store those results in the control qubits themselves. Once the AND of two
 * controls is recorded, the gate can only fire if both were one. In the case that matters their
 * values are therefore known, and they can serve as workspace: "conditionally clean ancillae". */
#pragma once

#include "quantum/circuit/dag.h"

/* Returns a block that equals @gate, which is MCX or MCZ.
 *
 * Registers: the @controls qubits, then the target. From 3 controls on, it has one scratch qubit.
 * Cost: 2 * @controls - 3 Toffolis from 2 controls on, and none below that. */
QissBlock *qiss_toffoli_ladder_new(QissDag *dag, QissGate gate, gint64 controls);
