/* Makes schedules that keep to the rules, or break one by a chosen amount, without the solver. */
#pragma once

#include "plant/model/schedule.h"

/* What a schedule should reach. It may break no rule that this does not ask it to break. */
typedef struct {
    int product;
    QissRange volume; /* of that; the others must end in their corridors */
    int buffer;       /* -1, or the buffer that in @shift is to be under @pressure */
    gint64 shift;
    QissRange pressure; /* as qiss_run_shift gives it */
    gboolean has_cost;
    gint64 cost;
} QissScheduleTarget;

/* Writes a random schedule for @aim. Returns FALSE if it found none. Ignores the aim's cost. */
gboolean qiss_generate_schedule(const QissProblem *problem, const QissScheduleTarget *target,
                                GRand *random, guint8 *schedule);

/* Changes the valid @schedule until it has the cost of @aim. It stays valid even if that fails. */
gboolean qiss_adjust_schedule_cost(const QissProblem *problem, const QissScheduleTarget *target,
                                   GRand *random, guint8 *schedule);
