/* Lowers a gate with many controls to Toffolis. */
#pragma once

#include "quantum/circuit/dag.h"

/* MCX or MCZ on @controls qubits and then the target, as 2 * @controls - 3 Toffolis with one
 * scratch qubit. Khattar and Gidney, arXiv:2407.17966. */
QissBlock *qiss_toffoli_ladder_new(QissDag *dag, QissGate gate, gint64 controls);
