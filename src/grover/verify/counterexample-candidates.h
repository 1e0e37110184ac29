/* Makes schedules near the place where a proof got stuck, among which a counterexample may be.
 *
 * A failed proof does not show that the circuit is wrong, but its gap names a step in one shift, or
 * a value of one total, that the prover could not account for. Directed test generation makes whole
 * schedules that take that step or have that value, and the caller simulates them. This is only a
 * heuristic: it can turn an undecided proof into a refutation, and never into a proof. */
#pragma once

#include "grover/prove/proof.h"

/* Returns a new array of up to 512 code words, as GBytes. There may be none. */
GPtrArray *qiss_counterexample_candidates(const QissProblem *problem, const QissProofGap *gap,
                                          guint64 seed);
