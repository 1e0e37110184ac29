/* Mutation testing of circuits: seeded damage to a program's Grover rotation. A mutant still fits
 * its qubits, so it can be simulated and given to the prover. It is usually wrong, but need not
 * be. */
#pragma once

#include "support.h"

typedef enum {
    MUTATE_GATE,      /* A gate changes in every call of its block, forwards and backwards. */
    MUTATE_GATE_ONCE, /* A gate changes in just one repeat of one call. */
    MUTATE_CALL,      /* A call's repeats change, or the start or the stride of a slice. */
    MUTATE_HINT,      /* A hint changes, and in half of the cases a gate too. */
    N_MUTATIONS,
} Mutation;

/* Damages @program in place. It must have something that the @mutation applies to. */
void mutate(QissProgram *program, Mutation mutation, GRand *random);
