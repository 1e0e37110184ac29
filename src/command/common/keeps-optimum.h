/* Does an encoding keep an optimum? */
#pragma once

#include "command/common/instance.h"

typedef enum {
    QISS_KEEPS_UNKNOWN,
    QISS_KEEPS_ONE,
    QISS_KEEPS_NONE,
} QissKeeps;

typedef struct {
    QissKeeps keeps;
    gint64 cheapest_encoded; /* the cheapest cost that is known to have a code word, or -1 */
    gint64 cheapest_known;   /* the cheapest that is known at all, or -1 */
    gint64 lower_bound;      /* no valid schedule costs less */
} QissFidelity;

/* With @is_proved, no code word is cheaper than @least. */
QissFidelity qiss_fidelity_find(const QissSubject *subject, gint64 least, gboolean is_proved);

/* The same where nothing is known of the code words yet. It takes about a second at most. */
QissFidelity qiss_fidelity_of(const QissSubject *subject);
