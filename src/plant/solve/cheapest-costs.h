/* Finds the cheap end of a spectrum, without counting the far more numerous dear schedules.
 *
 * How far above the optimum the count must go to be enough for a forecast (qiss_spectrum_trim) is
 * not known beforehand. So both functions here count under a limit on cost, and double that limit
 * until the result is enough or the work runs out. */
#pragma once

#include "plant/solve/cost-histogram.h"
#include "plant/solve/solution.h"

/* Counts with cost-histogram.h, under a limit on the reduced cost. One count yields the spectra of
 * all sizes from @first_days to the problem's. It is repeated up to the largest size that still
 * lacks bins, and the counts up to one size share the work of @limits.
 *
 * Returns an array of QissSpectrum that is indexed by days. An entry is NULL if no count reached
 * it, and may be short of enough. */
GPtrArray *qiss_cheapest_costs_by_histogram(const QissProblem *problem, gint64 first_days,
                                            const QissHistogramLimits *limits,
                                            const QissProgress *progress);

/* Counts with exact-count.h, under a ceiling that starts at the cost of the proved @optimum. All
 * counts share @max_work. Returns the last spectrum that was finished, or NULL if there is none. */
QissSpectrum *qiss_cheapest_costs_by_exact_count(const QissProblem *problem,
                                                 const QissSolution *optimum, double max_work,
                                                 const QissProgress *progress);
