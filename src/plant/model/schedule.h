/* Evaluates a schedule classically: its volume, its cost, and whether it is valid.
 *
 * A schedule is an array of option codes, with one row for each shift and in it one code for each
 * shop, in file order. It is valid if every code stands for an option, no buffer ends a shift above
 * its capacity, each product's volume ends within its corridor and, where the problem tests the
 * cost, the cost is below the threshold.
 *
 * Evaluation simulates the shifts in order by the rules of rules.h, in time proportional to shifts
 * times shops times products. It is the reference that the circuits and the solver are checked
 * against. */
#pragma once

#include "plant/model/problem.h"
#include "plant/model/rules.h"

/* The conditions of validity. If a schedule breaks several, the earliest here is reported. */
typedef enum {
    QISS_RULE_NONE,     /* The schedule is valid. */
    QISS_RULE_CODE,     /* A code stands for no option of its shop. */
    QISS_RULE_CAPACITY, /* A buffer ends a shift above its capacity. */
    QISS_RULE_VOLUME,   /* A product's volume ends outside its corridor. */
    QISS_RULE_COST,     /* The cost is not below the threshold. */
} QissRule;

/* The result of evaluating a schedule. The last three fields locate the first violation of
 * @broken_rule. */
typedef struct {
    gint64 volume; /* The finished units of all products. */
    gint64 cost;   /* The cost of all shifts, in cost units. */
    QissRule broken_rule;
    gint64 shift; /* The shift of an unused code or an overflow, from 0. */
    int index;    /* The shop, the buffer or the product at fault. */
    gint64 value; /* That shop's code, that buffer's stock or that product's volume. */
} QissVerdict;

/* What one shift adds to the totals. */
typedef struct {
    gint64 made;                       /* The finished units of all products. */
    gint64 cost;                       /* The cost of the scheduled hours, in cost units. */
    gint64 made_of[QISS_MAX_PRODUCTS]; /* The finished units of each product. */
} QissShiftResult;

/* The number of codes, and so of bytes, in a schedule. */
static inline gsize qiss_schedule_size(const QissProblem *problem)
{
    return (gsize)problem->shifts * problem->model->n_shops;
}

/* Writes the model->n_levels levels that the buffers start with. */
void qiss_initial_levels(const QissModel *model, gint64 *levels);

static inline gboolean qiss_any_buffer_overflows(const QissModel *model, const gint64 *levels)
{
    for (int b = 0; b < model->n_buffers; b++)
        if (qiss_buffer_overflows(model, levels, b))
            return TRUE;
    return FALSE;
}

/* Returns the first shop whose code in the row @codes stands for no option, or -1. */
static inline int qiss_find_unused_code(const QissModel *model, const guint8 *codes)
{
    for (int i = 0; i < model->n_shops; i++)
        if (codes[i] >= model->shops[i].n_options)
            return i;
    return -1;
}

/* Runs one row of a schedule, and updates @levels. It checks nothing: a code that stands for no
 * option counts as no work, and with "overflow = invalid" a buffer may end above its capacity.
 *
 * @pressure may be NULL. Otherwise it receives for each buffer the stock that it would have without
 * its bounds: negative if it ran dry, above the capacity if it overflowed or made a stage idle. */
QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure);

/* Runs all shifts of @schedule, even past a violation, so the volume and the cost are
 * always set. */
QissVerdict qiss_schedule_evaluate(const QissProblem *problem, const guint8 *schedule);

/* Does the same, and writes each product's volume to @volumes. */
QissVerdict qiss_schedule_evaluate_volumes(const QissProblem *problem, const guint8 *schedule,
                                           gint64 *volumes);

/* Returns a sentence without its full stop, such as "the volume 0 is outside the
 * corridor 61..67". */
char *qiss_verdict_explain(const QissProblem *problem, const QissVerdict *verdict);
