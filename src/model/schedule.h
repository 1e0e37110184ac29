/* The line's rules, applied classically.
 *
 * A schedule is an array of option codes: for each shift, one for each shop in file order. */
#pragma once

#include "model/problem.h"

typedef enum {
    QISS_RULE_NONE,
    QISS_RULE_CODE,
    QISS_RULE_CAPACITY,
    QISS_RULE_VOLUME,
    QISS_RULE_COST,
} QissRule;

typedef struct {
    gint64 volume, cost;
    QissRule broken; /* the first rule that the schedule breaks */
    gint64 shift;    /* for a code or a capacity: where, */
    int index;       /* in which shop or buffer, */
    gint64 value;    /* and the code or the level */
} QissVerdict;

typedef struct {
    gint64 made, cost;
} QissShiftResult;

static inline gsize qiss_schedule_size(const QissProblem *problem)
{
    return (gsize)problem->shifts * problem->model->n_shops;
}

void qiss_initial_levels(const QissModel *model, gint64 *levels);

/* Runs one shift in which each stage is @able to make so much, and returns what the last one made.
 * @pressure, if given, receives for each buffer the level that it would have without its bounds:
 * negative if it ran dry, above the capacity if it overflowed or made a stage idle. */
gint64 qiss_run_stages(const QissModel *model, const gint64 *able, gint64 *levels,
                       gint64 *pressure);

/* The same for one row of a schedule. A code that stands for no option counts as no work. */
QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure);

QissVerdict qiss_judge(const QissProblem *problem, const guint8 *schedule);

/* A sentence without its full stop, such as "the volume 0 is outside the corridor 61..67". */
char *qiss_verdict_explain(const QissProblem *problem, const QissVerdict *verdict);
