/* The classical solver's entry points: the cheapest valid schedule, and the number of valid
 * schedules at each cost. Start reading this folder here.
 *
 * The terms come from plant/model and plant/encoding, and docs/glossary.md has more:
 *
 *   line       A chain of stages, with a buffer of parts between each and the next.
 *   shop       A workplace in a stage. The shops of one stage work side by side.
 *   option     A number of hours that a shop can work in a shift, with its output and its cost.
 *   schedule   An option for each shop in each shift, as an array with one row for each shift.
 *   level      The units of one product in one buffer.
 *   volume     The units that the last stage has finished.
 *   corridor   The range in which a product's volume must end.
 *   valid      A schedule is valid if it overflows no buffer and ends in every corridor.
 *   size       A problem's number of days. Each size has its own corridors.
 *   code word  A value of the qubits that Grover's search runs over. In the plain encoding it is
 *              the schedule itself. The weighted encoding gives some options several codes. In the
 *              guided one, the option that a code stands for depends on the levels.
 *
 * No one method serves every line, so planner.c chooses among five and sets their limits. Two are
 * dense: they hold a table of every volume for every combination of levels, and suit lines with few
 * of those. Two are sparse: they hold only the states that are reached and can still be cheap
 * enough.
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
 * The solver ignores the problem's threshold, the cost below which Grover's oracle marks a
 * schedule. With an encoding, it considers only schedules that have a code word, and counts each
 * once for each of its words. */
#pragma once

#include "base/progress.h"
#include "plant/solve/solution.h"
#include "plant/solve/spectrum.h"

/* What qiss_solve is asked for, and how hard it tries. */
typedef struct {
    gboolean counts; /* Whether to count the optimal and the valid schedules too. */
    /* The time for each method, which is turned into a limit on its work. Unless @untimed is set,
     * beam search also stops once the whole call has taken this long. With 0, each method gets the
     * work of a few seconds. If the answer is still open, meet-in-the-middle then gets that of a
     * few minutes. */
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

/* Returns the cheap end of the spectrum, which is the number of valid schedules at each cost. It
 * has enough bins to forecast a Grover search (see qiss_spectrum_trim), or else as many as are in
 * reach. It fails if not even the optimal schedules can be counted. */
QissSpectrum *qiss_spectrum_find_cheapest(const QissProblem *problem, const QissProgress *progress,
                                          GError **error);

/* Finds the same for every size from @first_days to the problem's at once, as an array that is
 * indexed by days. For a size whose entry is NULL or past the array's end, this did not find
 * enough, and the caller should use qiss_spectrum_find_cheapest. */
GPtrArray *qiss_spectra_find_cheapest(const QissProblem *problem, gint64 first_days,
                                      const QissProgress *progress);
