/* Beam search: finds a cheap valid schedule where the exact methods would hold too many states.
 *
 * It advances a frontier (frontier.h), and after each step keeps only a fixed number of the most
 * promising states, which is the beam's width. Time and memory grow as width times steps. The
 * schedule is proved optimal only if no state had to be dropped, or if it meets the lower bound.
 *
 * Like the frontier, it does not serve the guided encoding. */
#pragma once

#include "base/progress.h"
#include "plant/solve/frontier.h"
#include "plant/solve/solution.h"

typedef struct {
    gint64 width;    /* The most states that are kept after a step. */
    gint64 ceiling;  /* The most that the schedule may cost. */
    guint64 seed;    /* It breaks ties between equally promising states. */
    gint64 deadline; /* The g_get_monotonic_time at which to give up, or 0 for never. */
    const QissProgress *progress;
} QissBeamOptions;

typedef struct {
    guint8 *schedule; /* The cheapest that was found, or NULL. The caller frees it. */
    /* No state was dropped. So no valid schedule is cheaper or, if none was found, within the
     * ceiling. */
    gboolean is_exhaustive;
    gboolean gave_up;   /* Time or memory ran out. Of the other fields, only @timed_out is set. */
    gboolean timed_out; /* It gave up because of the deadline. */
    double work;        /* The frontier's work. */
} QissBeamResult;

/* Runs one beam. */
QissBeamResult qiss_beam_search(const QissProblem *problem, const QissBeamOptions *options);

/* The limits of a series of ever wider beams. */
typedef struct {
    double first_width;
    double widening;     /* Each beam is up to this many times as wide as the one before. */
    double min_widening; /* The series ends once the limits allow less than this factor. */
    double max_work;     /* All beams together get this much of the frontier's work. */
    /* The first beam is narrowed to fit @max_work, but runs at a width of one even if that does not
     * fit. If it would then take more than this work, the problem is refused. */
    double max_narrowest_work;
    double max_origin_bytes; /* A beam's record of how it reached its states stays within this. */
    guint64 seed;            /* This and the deadline are as in QissBeamOptions. */
    gint64 deadline;
} QissBeamLimits;

/* Improves @solution with ever wider beams, each of which looks only for a cheaper schedule than
 * the best so far. It ends when the solution is proved or at @limits. It fails only if there is no
 * room for the first beam, in work or in memory. */
gboolean qiss_beam_solve(const QissProblem *problem, const QissBeamLimits *limits,
                         const QissProgress *progress, QissSolution *solution, GError **error);
