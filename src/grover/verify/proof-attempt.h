/* Runs the prover (grover/prove/proof.h) on a whole program, within limits of size.
 *
 * This file is trusted code: a proof is complete only if all of these succeed.
 *
 *  1. The program has the structure of Grover's search on the problem's searched qubits.
 *  2. The diffuser's reflection is proved.
 *  3. The oracle is proved.
 *  4. The exported program has that structure too, and its gates are the proved ones. */
#pragma once

#include "grover/prove/proof.h"

typedef struct {
    char *obstacle;   /* Why there is no proof, or NULL if there is one. The caller frees it. */
    QissProofGap gap; /* Where to look for a counterexample if there is no proof. */
} QissProofAttempt;

/* Tries to prove @exported, which is the circuit as every other tool builds it.
 *
 * The prover reads @hinted: the same construction, built for a problem that keeps hints and with
 * its Toffolis and controlled phases whole. A builder can see whether hints are kept, so the two
 * are compared gate by gate before the proof counts for @exported. */
QissProofAttempt qiss_attempt_proof(const QissProblem *problem, const QissProgram *hinted,
                                    const QissProgram *exported, const QissProgress *progress);
