/* Hands a program to the prover, within limits. */
#pragma once

#include "grover/prove/proof.h"

typedef struct {
    char *obstacle; /* why there is no proof, or NULL */
    QissProofGap gap;
} QissProofAttempt;

/* Tries to prove @exported, which is the circuit as every other tool builds it.
 *
 * The prover reads @hinted: the same construction, built for a problem that keeps hints and with
 * its Toffolis and controlled phases whole. A builder can see whether hints are kept, so the two
 * are compared gate by gate before the proof counts for @exported. */
QissProofAttempt qiss_attempt_proof(const QissProblem *problem, const QissProgram *hinted,
                                    const QissProgram *exported, const QissProgress *progress);
