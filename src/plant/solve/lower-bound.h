/* What the rest of a schedule must cost at least. Each stage has to make what the corridor asks and
 * the buffers after it do not cover, and is taken never to lack parts or room.
 *
 * A step is one shop in one shift; the shops of a shift work in the order of their stages. */
#pragma once

#include "plant/model/problem.h"

/* Above every cost, with room to add two. */
#define QISS_INFINITE_COST (G_MAXINT64 / 4)

typedef struct QissLowerBound QissLowerBound;

/* It starts before the first step. */
QissLowerBound *qiss_lower_bound_new(const QissProblem *problem);
void qiss_lower_bound_free(QissLowerBound *bound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLowerBound, qiss_lower_bound_free)

/* Moves past the next step. */
void qiss_lower_bound_advance(QissLowerBound *bound);

/* For stages that have @made so much of each product, where the one at work has @spare quota to
 * pass on; QISS_INFINITE_COST if one cannot catch up. @smooth is the same
 * without rounding up to whole options, which tells more states apart. */
gint64 qiss_lower_bound_remaining(const QissLowerBound *bound, const gint64 *made, gint64 spare,
                                  double *estimate);
