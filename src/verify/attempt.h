/* Hands a program to the prover, within limits. */
#pragma once

#include "prove/proof.h"

typedef struct {
    char *obstacle; /* why there is no proof, or NULL */
    QissGap gap;
} QissAttempt;

/* @program is built for a problem that is to be proved. Unless @lowered is NULL, it is the same
 * with rules for its Toffolis or its controlled phases, and the proof is to hold for it too. */
QissAttempt qiss_attempt_proof(const QissProblem *problem, const QissProgram *program,
                               const QissProgram *lowered, const QissProgress *progress);
