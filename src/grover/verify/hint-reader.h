/* Turns a builder's hints into claims for the prover. Nothing here is trusted. */
#pragma once

#include "grover/prove/claim.h"
#include "quantum/circuit/program.h"

/* A QissClaimSource, whose data is a QissProgram. */
GArray *qiss_claims_from_hints(QissXag *xag, gconstpointer program);
