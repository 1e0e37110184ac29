/* Classical search of an encoding: draws code words at random, and judges them. */
#pragma once

#include "plant/solve/cost-histogram.h"

typedef struct {
    gint64 n_drawn; /* of words drawn */
    GArray *bins;   /* a QissHistogramBin for each that is valid */
    guint8 *best;   /* the cheapest one's schedule, or NULL */
} QissRandomSearch;

/* Draws up to 65,536 words: as many as take about two seconds. */
QissRandomSearch qiss_random_search(const QissProblem *problem, guint64 seed,
                                    const QissProgress *progress);
void qiss_random_search_clear(QissRandomSearch *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissRandomSearch, qiss_random_search_clear)
