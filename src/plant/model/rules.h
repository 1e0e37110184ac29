/* The rules of one shift, as qiss-model(5) states them. All classical code gets them from here.
 *
 * A shift runs in three kinds of steps:
 *
 *   1. Each shop works, in the order of model->shops_by_stage (qiss_rule_work).
 *   2. After the last shop of a stage, the stage uses its spare quota (qiss_rule_end_stage).
 *   3. With "overflow = idle", each stage from the last to the first takes back the output that
 *      does not fit its buffer (qiss_rule_idle). Otherwise, a buffer that ends the shift above its
 *      capacity makes the schedule invalid (qiss_buffer_overflows).
 *
 * Two functions string these steps together: qiss_run_shift (schedule.h) for a whole shift, and
 * qiss_line_state_step (line-state.h) for one shop at a time. Both are in inner loops, so the rules
 * are inline. */
#pragma once

#include "plant/model/model.h"

/* Points to the numbers that the rules read and change. The caller owns them. */
typedef struct {
    /* The units of each product in each buffer, at [buffer * n_products + product]. */
    gint64 *levels;
    /* The last stage's output of each product is added to these. */
    gint64 *volumes;
    /* The quota that the shared shops of the stage at work had no parts for. It is zero between
     * stages. It is NULL unless qiss_rules_need_spare_quota holds. */
    gint64 *spare_quota;
    /* What has been put into each buffer in this shift, laid out like @levels. It is zero between
     * shifts. It may be NULL unless qiss_rules_need_shift_output holds. */
    gint64 *shift_output;
} QissShiftState;

/* With one product no shop is shared, so there are no quotas. */
static inline gboolean qiss_rules_need_spare_quota(const QissModel *model)
{
    return model->fills_spare_quota && model->n_products > 1;
}

/* With one product, an excess is never more than the shift's output, because the buffer was within
 * its capacity before. So idling needs that output only to split the excess among products. */
static inline gboolean qiss_rules_need_shift_output(const QissModel *model)
{
    return model->idles_when_full && model->n_products > 1;
}

/* The units of all products together in @buffer. */
static inline gint64 qiss_buffer_stock(const QissModel *model, const gint64 *levels, int buffer)
{
    gint64 stock = 0;
    for (int p = 0; p < model->n_products; p++)
        stock += levels[buffer * model->n_products + p];
    return stock;
}

/* How far the stock of @buffer is above its capacity. It is negative if there is room. */
static inline gint64 qiss_buffer_excess(const QissModel *model, const gint64 *levels, int buffer)
{
    return qiss_buffer_stock(model, levels, buffer) - model->buffers[buffer].capacity;
}

static inline gboolean qiss_buffer_overflows(const QissModel *model, const gint64 *levels,
                                             int buffer)
{
    return qiss_buffer_excess(model, levels, buffer) > 0;
}

/* Lets @stage make @units of @product, as far as the buffer before it has parts. The first stage
 * always has parts. Returns the units that were not made. */
static inline gint64 qiss_rule_make(const QissModel *model, QissShiftState state, int stage,
                                    int product, gint64 units)
{
    int after = stage * model->n_products + product;
    gint64 made = units;
    if (stage > 0) {
        gint64 *parts = &state.levels[after - model->n_products];
        made = MIN(units, *parts);
        *parts -= made;
    }
    if (stage == model->n_buffers) {
        state.volumes[product] += made;
    } else {
        state.levels[after] += made;
        if (state.shift_output)
            state.shift_output[after] += made;
    }
    return units - made;
}

/* Lets @shop work the hours of @option. Returns the units that it had no parts for.
 *
 * The shops of a stage work side by side, but taking their parts in turn gives the same total. A
 * stage's shared shops come last in the order, so a shortage falls on their quotas first. */
static inline gint64 qiss_rule_work(const QissModel *model, QissShiftState state,
                                    const QissShop *shop, int option)
{
    if (shop->product != QISS_SHARED)
        return qiss_rule_make(model, state, shop->stage, shop->product, shop->units[option]);
    gint64 shortage = 0;
    for (int p = 0; p < model->n_products; p++)
        shortage += qiss_rule_make(model, state, shop->stage, p, shop->units_of[p][option]);
    if (state.spare_quota)
        *state.spare_quota += shortage;
    return shortage;
}

/* With "draw = fill", the spare quota of @stage goes to the products in file order, each as far as
 * its parts reach. What is left after that is lost. */
static inline void qiss_rule_end_stage(const QissModel *model, QissShiftState state, int stage)
{
    if (!state.spare_quota)
        return;
    gint64 spare = *state.spare_quota;
    for (int p = 0; p < model->n_products && spare > 0; p++)
        spare = qiss_rule_make(model, state, stage, p, spare);
    *state.spare_quota = 0;
}

/* With "overflow = idle", the stage before @buffer does not make what does not fit. The excess is
 * taken off the products from the last to the first, and none loses more than the stage made of it
 * in this shift. The parts return to the buffer before, which may overflow in turn, so buffers must
 * be handled from the last to the first. */
static inline void qiss_rule_idle(const QissModel *model, QissShiftState state, int buffer)
{
    gint64 excess = MAX(0, qiss_buffer_excess(model, state.levels, buffer));
    for (int p = model->n_products - 1; p >= 0; p--) {
        int index = buffer * model->n_products + p;
        gint64 cut = MIN(excess, state.levels[index]);
        if (state.shift_output) {
            cut = MIN(cut, state.shift_output[index]);
            state.shift_output[index] = 0;
        }
        excess -= cut;
        state.levels[index] -= cut;
        if (buffer > 0)
            state.levels[index - model->n_products] += cut;
    }
}
