/* Directed test generation: makes a random schedule that reaches a chosen volume, buffer level or
 * cost, and otherwise keeps to the production line's rules. It does not use the solver.
 *
 * A greedy pass writes the shifts one by one, and keeps the volume near the straight line from zero
 * to its target. Random hill climbing then changes the last few shifts until the target is met
 * exactly. The time is linear in the number of shifts. Both are heuristics, and may fail where a
 * schedule exists. Nothing here is trusted, since each schedule is later evaluated by the rules. */
#pragma once

#include "plant/model/schedule.h"

/* What a schedule should reach. It may break no rule that this does not ask it to break. */
typedef struct {
    int product;      /* The product whose volume is chosen. All others end in their corridors. */
    QissRange volume; /* Where that volume should end. */
    int buffer;       /* The buffer whose level is chosen, or -1 for none. */
    gint64 shift;     /* The shift in which it is chosen. */
    /* The stock that the buffer should then have if it had no bounds, as qiss_run_shift gives it.
     * It is negative if the buffer runs dry, and above the capacity if it lacks room. */
    QissRange pressure;
    gboolean has_cost; /* Whether the cost is chosen. */
    gint64 cost;
} QissScheduleTarget;

/* Writes a random @schedule for a @target without a cost. Returns FALSE if it found none. */
gboolean qiss_generate_schedule(const QissProblem *problem, const QissScheduleTarget *target,
                                GRand *random, guint8 *schedule);

/* Changes a @schedule that meets the rest of @target until it has its cost too. Returns FALSE if
 * that fails, and even then the schedule still meets the rest. */
gboolean qiss_adjust_schedule_cost(const QissProblem *problem, const QissScheduleTarget *target,
                                   GRand *random, guint8 *schedule);
