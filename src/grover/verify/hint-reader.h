/* Turns the hints of a circuit's builder into claims for the prover.
 *
 * A hint (QissHint in quantum/circuit/dag.h) stands between two gates and speaks of qubits: it says
 * that they now hold an operand of an adder, or its sum. A claim (grover/prove/claim.h) says the
 * same of signals, the Boolean functions that those qubits hold at that moment.
 *
 * To find the signals, the first half of the oracle is simulated symbolically once more, and the
 * hints are read along the way. The graph makes no node twice, so these are the very signals of the
 * simulation that the proof rests on. Nothing here is trusted: the prover checks every claim. */
#pragma once

#include "grover/prove/claim.h"
#include "quantum/circuit/program.h"

/* A QissClaimSource, whose data is the QissProgram with the hints. */
GArray *qiss_claims_from_hints(QissXag *xag, gconstpointer program);
