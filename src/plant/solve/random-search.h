/* Classical random search: draws code words uniformly, and evaluates the schedule of each.
 *
 * It works with any encoding and any line, but seldom proves anything. The planner falls back on it
 * for the guided encoding, and the sampled forecast estimates the spectrum from its valid words.
 * The problem's cost threshold plays no part. */
#pragma once

#include "base/progress.h"
#include "plant/solve/spectrum.h"

typedef struct {
    gint64 n_drawn; /* The number of code words drawn. */
    GArray *bins;   /* A QissHistogramBin of one schedule for each word that is valid. */
    guint8 *best;   /* The schedule of the cheapest valid word, or NULL. */
} QissRandomSearch;

/* Draws 65,536 words, or fewer if they are so long that this would take more than about two
 * seconds. The result depends only on @problem and @seed. */
QissRandomSearch qiss_random_search(const QissProblem *problem, guint64 seed,
                                    const QissProgress *progress);
void qiss_random_search_clear(QissRandomSearch *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissRandomSearch, qiss_random_search_clear)
