/* Checks whether an encoding keeps an optimum: whether some code word stands for a cheapest valid
 * schedule.
 *
 * The plain and the weighted encoding have a code word for every schedule, and so always do. The
 * guided encoding leaves schedules out. For it, the cheapest valid code word is compared with what
 * the classical solver finds without any encoding. The solver gets about a second's work, so the
 * answer may stay unknown. That work is counted and not timed, so every run gives the same answer.
 */
#pragma once

#include "command/common/instance.h"

typedef enum {
    QISS_KEEPS_UNKNOWN,
    QISS_KEEPS_ONE,
    QISS_KEEPS_NONE,
} QissKeepsOptimum;

/* The answer and its evidence. Costs are in the model's cost units. */
typedef struct {
    QissKeepsOptimum keeps;
    gint64 cheapest_encoded; /* The least cost that a code word is known to have, or -1. */
    gint64 cheapest_known;   /* The least cost that any schedule is known to have, or -1. */
    gint64 lower_bound;      /* No valid schedule costs less. */
} QissOptimumCheck;

/* Makes the check for a caller that has found the cost of the @cheapest_encoded valid schedule, or
 * -1 for none. If that @is_proved, no valid code word is cheaper. */
QissOptimumCheck qiss_optimum_check_from_cost(const QissInstance *instance, gint64 cheapest_encoded,
                                              gboolean is_proved);

/* The same for a caller that knows nothing of the code words. It first solves for the cheapest. */
QissOptimumCheck qiss_optimum_check_by_solving(const QissInstance *instance);
