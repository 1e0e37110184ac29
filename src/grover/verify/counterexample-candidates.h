/* Schedules near the place where a proof got stuck, among which a counterexample may be. */
#pragma once

#include "grover/prove/proof.h"

/* Code words, as GBytes. There may be none. */
GPtrArray *qiss_counterexample_candidates(const QissProblem *problem, const QissProofGap *gap,
                                          guint64 seed);
