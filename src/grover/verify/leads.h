/* Schedules near the place where a proof got stuck, among which a counterexample may be. */
#pragma once

#include "grover/prove/proof.h"

/* Code words, as GBytes. There may be none. */
GPtrArray *qiss_leads_follow(const QissProblem *problem, const QissGap *gap, guint64 seed);
