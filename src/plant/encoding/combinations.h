/* The option combinations of a group of shops, from which the guided encoding chooses.
 *
 * A combination gives an option to each shop of the group. Their number is exponential in the
 * shops, but the buffers only feel the total output. So the list keeps just the cheapest
 * combination for each output and, if those are still too many, a sample spread evenly over the
 * list. It is built by dynamic programming, one shop at a time, and pruned after each. */
#pragma once

#include "plant/encoding/weighting.h"

/* The longest list. It is a tuning choice that changes results: a longer one keeps more schedules.
 */
#define QISS_MAX_COMBINATIONS 32

typedef struct {
    gint64 units; /* What the shops make together, if they have the parts. */
    gint64 cost;
    gint64 units_of[QISS_MAX_PRODUCTS]; /* The part of @units that is of each product. */
    guint8 options[QISS_MAX_SHOPS];     /* In the order of the group's shops. */
} QissOptionCombination;

/* Returns from 1 to QISS_MAX_COMBINATIONS items of QissOptionCombination, in the order of their
 * units. The least and the greatest output are always among them. */
GArray *qiss_list_option_combinations(const QissModel *model, const QissStageGroup *group);
