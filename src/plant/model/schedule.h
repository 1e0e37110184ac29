/* The line's rules, applied classically.
 *
 * A schedule is an array of option codes: for each shift, one for each shop in file order. */
#pragma once

#include "plant/model/problem.h"

typedef enum {
    QISS_RULE_NONE,
    QISS_RULE_CODE,
    QISS_RULE_CAPACITY,
    QISS_RULE_VOLUME,
    QISS_RULE_COST,
} QissRule;

typedef struct {
    gint64 volume, cost;  /* of all products */
    QissRule broken_rule; /* the first rule that the schedule breaks */
    gint64 shift;         /* for a code or a capacity: where */
    int index;            /* the shop, the buffer or the product, */
    gint64 value;         /* and its code, level or volume */
} QissVerdict;

typedef struct {
    gint64 made, cost;
    gint64 made_of[QISS_MAX_PRODUCTS];
} QissShiftResult;

static inline gsize qiss_schedule_size(const QissProblem *problem)
{
    return (gsize)problem->shifts * problem->model->n_shops;
}

void qiss_initial_levels(const QissModel *model, gint64 *levels);

/* All products in @buffer. */
static inline gint64 qiss_buffer_stock(const QissModel *model, const gint64 *levels, int buffer)
{
    gint64 stock = 0;
    for (int p = 0; p < model->n_products; p++)
        stock += levels[buffer * model->n_products + p];
    return stock;
}

static inline gboolean qiss_any_buffer_overflows(const QissModel *model, const gint64 *levels)
{
    for (int b = 0; b < model->n_buffers; b++)
        if (qiss_buffer_stock(model, levels, b) > model->buffers[b].capacity)
            return TRUE;
    return FALSE;
}

/* The first shop whose code stands for no option, or -1. */
static inline int qiss_find_unused_code(const QissModel *model, const guint8 *codes)
{
    for (int i = 0; i < model->n_shops; i++)
        if (codes[i] >= model->shops[i].n_options)
            return i;
    return -1;
}

/* Runs one row of a schedule. A code that stands for no option counts as no work. @pressure, if
 * given, receives for each buffer the stock that it would have without its bounds: negative if it
 * ran dry, above the capacity if it overflowed or made a stage idle. */
QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure);

QissVerdict qiss_schedule_evaluate(const QissProblem *problem, const guint8 *schedule);

/* The same, and each product's volume. */
QissVerdict qiss_schedule_evaluate_volumes(const QissProblem *problem, const guint8 *schedule,
                                           gint64 *volumes);

/* A sentence without its full stop, such as "the volume 0 is outside the corridor 61..67". */
char *qiss_verdict_explain(const QissProblem *problem, const QissVerdict *verdict);
