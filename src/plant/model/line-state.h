/* Runs a schedule one shop at a time, for a search that branches on each shop's option.
 *
 * A line state is a flat array of integers with all that the future of a partial schedule depends
 * on, so two partial schedules of the same length with equal arrays can be merged. It holds:
 *
 *   - the levels, at [buffer * n_products + product];
 *   - right after them, the volume of each product so far, as if in one more buffer;
 *   - only where the rules need them, the spare quota and the shift's output (see rules.h).
 *
 * A step applies the rules of rules.h, and reports a violation as soon as it is certain. */
#pragma once

#include "plant/model/schedule.h"

/* Where a model's line states keep their optional parts. */
typedef struct {
    int n_words;         /* The length of a line state. */
    int spare_quota_at;  /* The index of the spare quota, or 0 if there is none. */
    int shift_output_at; /* The index at which the shift's output starts, or 0 likewise. */
} QissLineStateLayout;

/* The most words that a line state can have. */
#define QISS_MAX_LINE_STATE_WORDS (2 * QISS_MAX_SHOPS + 1)

static inline QissLineStateLayout qiss_line_state_layout(const QissModel *model)
{
    QissLineStateLayout layout = {.n_words = model->n_levels + model->n_products};
    if (qiss_rules_need_spare_quota(model)) {
        layout.spare_quota_at = layout.n_words;
        layout.n_words++;
    }
    if (qiss_rules_need_shift_output(model)) {
        layout.shift_output_at = layout.n_words;
        layout.n_words += model->n_levels;
    }
    return layout;
}

/* Writes the state before the first shift. */
static inline void qiss_line_state_init(const QissModel *model, QissLineStateLayout layout,
                                        gint64 *words)
{
    for (int i = 0; i < layout.n_words; i++)
        words[i] = 0;
    qiss_initial_levels(model, words);
}

static inline gint64 qiss_line_state_spare_quota(QissLineStateLayout layout, const gint64 *words)
{
    return layout.spare_quota_at ? words[layout.spare_quota_at] : 0;
}

/* The volume so far, of all products together. */
static inline gint64 qiss_line_state_volume(const QissModel *model, const gint64 *words)
{
    return qiss_buffer_stock(model, words, model->n_buffers);
}

/* The units of @product that are past @stage: in a later buffer, or finished. */
static inline gint64 qiss_line_state_units_past(const QissModel *model, const gint64 *words,
                                                int stage, int product)
{
    gint64 units = 0;
    for (int later = stage; later < model->n_stages; later++)
        units += words[later * model->n_products + product];
    return units;
}

/* Volumes never fall, so one that is above its corridor stays there. */
static inline gboolean qiss_volumes_exceed_corridor(const QissProblem *problem,
                                                    const gint64 *volumes)
{
    for (int p = 0; p < problem->model->n_products; p++)
        if (volumes[p] > problem->corridors[p].max)
            return TRUE;
    return FALSE;
}

/* Whether a buffer beside @stage is sure to end the shift above its capacity. The buffer before is
 * final once the stage has ended. The buffer after can lose at most the next stage's output. */
static inline gboolean qiss_overflow_is_certain(const QissModel *model, const gint64 *levels,
                                                int stage, gboolean stage_has_ended)
{
    if (stage_has_ended && stage > 0 && qiss_buffer_overflows(model, levels, stage - 1))
        return TRUE;
    return stage < model->n_buffers &&
           qiss_buffer_excess(model, levels, stage) > model->stage_output[stage + 1].max;
}

/* Lets @shop work @option, and changes @words to the state after that. Shops must be stepped in the
 * order of model->shops_by_stage, and @ends_stage tells whether this is the last of its stage.
 *
 * Returns FALSE if every schedule that starts like this overflows a buffer or ends above the
 * corridor. If no step of a whole schedule returns FALSE, it does neither. */
static inline gboolean qiss_line_state_step(const QissProblem *problem, QissLineStateLayout layout,
                                            const QissShop *shop, int option, gboolean ends_stage,
                                            gint64 *words)
{
    const QissModel *model = problem->model;
    QissShiftState state = {
        .levels = words,
        .volumes = words + model->n_levels,
        .spare_quota = layout.spare_quota_at ? words + layout.spare_quota_at : NULL,
        .shift_output = layout.shift_output_at ? words + layout.shift_output_at : NULL,
    };
    int stage = shop->stage;
    gboolean is_last_stage = stage == model->n_buffers;

    qiss_rule_work(model, state, shop, option);
    if (ends_stage)
        qiss_rule_end_stage(model, state, stage);
    if (is_last_stage && qiss_volumes_exceed_corridor(problem, state.volumes))
        return FALSE;
    if (!model->idles_when_full)
        return !qiss_overflow_is_certain(model, state.levels, stage, ends_stage);

    /* Once a stage has ended, the buffers before it can only gain, by parts that are handed back.
     * With one product, cutting them now and again later gives the same levels as one cut at the
     * end, and more states merge. With several, the split of a cut must wait for the
     * shift's end. */
    if (ends_stage && (is_last_stage || model->n_products == 1))
        for (int buffer = stage - 1; buffer >= 0; buffer--)
            qiss_rule_idle(model, state, buffer);
    return TRUE;
}
