/* Seeded damage to a program, which still fits its qubits afterwards. */
#pragma once

#include "support.h"

typedef enum {
    MUTATE_GATE,      /* in every call of its block, forwards and backwards */
    MUTATE_GATE_ONCE, /* in one repeat of one call */
    MUTATE_CALL,      /* its repeats, or a slice's start or stride */
    MUTATE_HINT,      /* a hint, and in half of the cases a gate too */
    N_MUTATIONS,
} Mutation;

void mutate(QissProgram *program, Mutation mutation, GRand *random);
