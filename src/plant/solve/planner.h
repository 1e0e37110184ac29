/* The classical solver's entry points: the cheapest valid schedule, and the number of valid
 * schedules at each cost. Start reading this folder here.
 *
 * No one method serves every line, so planner.c chooses among five and sets their limits. Two are
 * dense: they hold every volume for every state of the buffers, and suit lines with few levels. Two
 * are sparse: they hold only the states that are reached and can still be cheap enough.
 *
 *   Method              Kind    Finds                           Built on
 *   meet-in-the-middle  dense   the optimum and its counts      graph, table-pass, volume-window
 *   cost-histogram      dense   the counts by cost and volume   graph, reduced-cost, wide-counts
 *   beam                sparse  a cheap or an optimal schedule  frontier, lower-bound
 *   exact-count         sparse  the counts, also by cost        frontier, lower-bound
 *   random-search               the best of some random words
 *
 * cheapest-costs repeats a count with a growing limit on cost. solution.h and spectrum.h have the
 * results' types. lp-file and lp-constraints solve nothing, but write the problem for other
 * solvers. docs/solver.md is the overview for users.
 *
 * The problem's cost threshold plays no part in any of this. With an encoding, only what has a code
 * word is a schedule, and counts are of code words. */
#pragma once

#include "base/progress.h"
#include "plant/solve/solution.h"
#include "plant/solve/spectrum.h"

/* What qiss_solve is asked for, and how hard it tries. */
typedef struct {
    gboolean counts; /* Whether to count the optimal and the valid schedules too. */
    /* The time for each method, which is turned into a limit on its work. With 0, each gets a few
     * seconds, and then a table may take minutes if it is sure to finish. */
    double seconds;
    /* The seconds only set the work, and the clock is never read. This is for callers that need the
     * same result on every machine, and would rather have none than wait. */
    gboolean untimed;
    guint64 seed; /* It breaks a beam's ties, and draws the random code words. */
} QissEffort;

/* For callers that can do without the optimum. */
#define QISS_QUICK_EFFORT ((QissEffort){.seconds = 0.4, .untimed = TRUE})

/* Finds the cheapest valid schedule, or the best that @effort reaches. It fails for a problem that
 * is too large even for the narrowest beam. The schedule is checked against the line's rules. */
QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error);

/* Returns the QissHistogramBins of all valid schedules, or fails if they are out of reach. */
GArray *qiss_histogram_find(const QissProblem *problem, const QissProgress *progress,
                            GError **error);

/* Returns the cheap end of the spectrum: enough for a forecast (see qiss_spectrum_trim), or else as
 * many bins as are in reach. It fails if not even the optimal schedules can be counted. */
QissSpectrum *qiss_spectrum_find_cheapest(const QissProblem *problem, const QissProgress *progress,
                                          GError **error);

/* Finds the same for every size from @first_days to the problem's at once, as an array that is
 * indexed by days. For a size whose entry is NULL or past the array's end, this did not find
 * enough, and the caller should use qiss_spectrum_find_cheapest. */
GPtrArray *qiss_spectra_find_cheapest(const QissProblem *problem, gint64 first_days,
                                      const QissProgress *progress);
