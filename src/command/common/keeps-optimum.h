/* Does an encoding keep an optimum? */
#pragma once

#include "command/common/instance.h"

typedef enum {
    QISS_KEEPS_UNKNOWN,
    QISS_KEEPS_ONE,
    QISS_KEEPS_NONE,
} QissKeepsOptimum;

typedef struct {
    QissKeepsOptimum keeps;
    gint64 cheapest_encoded; /* the cheapest cost that is known to have a code word, or -1 */
    gint64 cheapest_known;   /* the cheapest that is known at all, or -1 */
    gint64 lower_bound;      /* no valid schedule costs less */
} QissOptimumCheck;

/* With @is_proved, no code word is cheaper than @least. */
QissOptimumCheck qiss_optimum_check_from_cost(const QissInstance *instance, gint64 least,
                                              gboolean is_proved);

/* The same where nothing is known of the code words yet. It takes about a second at most. */
QissOptimumCheck qiss_optimum_check_by_solving(const QissInstance *instance);
