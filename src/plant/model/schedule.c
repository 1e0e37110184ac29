#include "plant/model/schedule.h"

#include <string.h>

void qiss_initial_levels(const QissModel *model, gint64 *levels)
{
    for (int b = 0; b < model->n_buffers; b++)
        for (int p = 0; p < model->n_products; p++)
            *levels++ = model->buffers[b].initial_of[p];
}

/* Lets all shops of @stage work, and adds their cost to @cost. Returns the units that they had no
 * parts for, before any spare quota was used. */
static inline gint64 run_stage(const QissModel *model, QissShiftState state, int stage,
                               const guint8 *codes, gint64 *cost)
{
    gint64 shortage = 0;
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
        int number = model->shops_by_stage[i];
        const QissShop *shop = &model->shops[number];
        *cost += shop->cost[codes[number]];
        shortage += qiss_rule_work(model, state, shop, codes[number]);
    }
    qiss_rule_end_stage(model, state, stage);
    return shortage;
}

QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure)
{
    g_assert(model->n_products >= 1);
    QissShiftResult result = {0};
    gint64 spare_quota = 0;
    gint64 shift_output[QISS_MAX_SHOPS];
    QissShiftState state = {.levels = levels, .volumes = result.made_of};
    if (qiss_rules_need_spare_quota(model))
        state.spare_quota = &spare_quota;
    /* It is kept even for one product, so that @levels need not start within the capacities. */
    if (model->idles_when_full)
        state.shift_output = memset(shift_output, 0, model->n_levels * sizeof *shift_output);

    for (int stage = 0; stage < model->n_stages; stage++) {
        gint64 shortage = run_stage(model, state, stage, codes, &result.cost);
        if (pressure && stage > 0)
            pressure[stage - 1] = -shortage;
    }
    for (int p = 0; p < model->n_products; p++)
        result.made += result.made_of[p];
    if (!pressure && !model->idles_when_full)
        return result;

    for (int b = model->n_buffers - 1; b >= 0; b--) {
        if (pressure && qiss_buffer_stock(model, levels, b) != 0)
            pressure[b] = qiss_buffer_stock(model, levels, b);
        if (model->idles_when_full)
            qiss_rule_idle(model, state, b);
    }
    return result;
}

/* Records a violation, unless @verdict has one of the same or an earlier QissRule. So the first
 * violation stays, except that an unused code replaces an overflow in an earlier shift. */
static void note_violation(QissVerdict *verdict, QissRule rule, gint64 shift, int index,
                           gint64 value)
{
    if (verdict->broken_rule != QISS_RULE_NONE && verdict->broken_rule <= rule)
        return;
    verdict->broken_rule = rule;
    verdict->shift = shift;
    verdict->index = index;
    verdict->value = value;
}

QissVerdict qiss_schedule_evaluate_volumes(const QissProblem *problem, const guint8 *schedule,
                                           gint64 *volumes)
{
    const QissModel *model = problem->model;
    QissVerdict verdict = {0};
    gint64 levels[QISS_MAX_SHOPS] = {0};
    qiss_initial_levels(model, levels);
    for (int p = 0; p < model->n_products; p++)
        volumes[p] = 0;

    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        const guint8 *codes = schedule + shift * model->n_shops;
        int shop = qiss_find_unused_code(model, codes);
        if (shop >= 0)
            note_violation(&verdict, QISS_RULE_CODE, shift, shop, codes[shop]);
        QissShiftResult result = qiss_run_shift(model, codes, levels, NULL);
        verdict.volume += result.made;
        verdict.cost += result.cost;
        for (int p = 0; p < model->n_products; p++)
            volumes[p] += result.made_of[p];
        for (int b = 0; b < model->n_buffers; b++)
            if (qiss_buffer_overflows(model, levels, b))
                note_violation(&verdict, QISS_RULE_CAPACITY, shift, b,
                               qiss_buffer_stock(model, levels, b));
    }

    for (int p = 0; p < model->n_products; p++)
        if (!qiss_range_contains(problem->corridors[p], volumes[p]))
            note_violation(&verdict, QISS_RULE_VOLUME, 0, p, volumes[p]);
    if (problem->tests_cost && verdict.cost >= problem->threshold)
        note_violation(&verdict, QISS_RULE_COST, 0, 0, 0);
    return verdict;
}

QissVerdict qiss_schedule_evaluate(const QissProblem *problem, const guint8 *schedule)
{
    gint64 volumes[QISS_MAX_PRODUCTS];
    return qiss_schedule_evaluate_volumes(problem, schedule, volumes);
}

/* Names a shift as "day 3", or as "day 3, shift 2" if a day has several. */
static char *shift_name(const QissModel *model, gint64 shift)
{
    if (model->shifts_per_day == 1)
        return g_strdup_printf("day %" G_GINT64_FORMAT, shift + 1);
    return g_strdup_printf("day %" G_GINT64_FORMAT ", shift %" G_GINT64_FORMAT,
                           shift / model->shifts_per_day + 1, shift % model->shifts_per_day + 1);
}

static char *explain_volume(const QissProblem *problem, const QissVerdict *verdict)
{
    const char *product = problem->model->products[verdict->index].name;
    QissRange corridor = problem->corridors[verdict->index];
    g_autofree char *of_product = product ? g_strconcat(" of ", product, NULL) : g_strdup("");
    return g_strdup_printf("the volume %" G_GINT64_FORMAT
                           "%s is outside the corridor %" G_GINT64_FORMAT "..%" G_GINT64_FORMAT,
                           verdict->value, of_product, corridor.min, corridor.max);
}

char *qiss_verdict_explain(const QissProblem *problem, const QissVerdict *verdict)
{
    const QissModel *model = problem->model;
    g_autofree char *when = shift_name(model, verdict->shift);
    g_autofree char *cost = qiss_model_format_cost(model, verdict->cost);
    g_autofree char *threshold = qiss_model_format_cost(model, problem->threshold);
    switch (verdict->broken_rule) {
    case QISS_RULE_CODE:
        return g_strdup_printf("on %s, code %" G_GINT64_FORMAT " stands for no option of shop '%s'",
                               when, verdict->value, model->shops[verdict->index].name);
    case QISS_RULE_CAPACITY:
        return g_strdup_printf("on %s, buffer '%s' holds %" G_GINT64_FORMAT
                               ", above its capacity of %" G_GINT64_FORMAT,
                               when, model->buffers[verdict->index].name, verdict->value,
                               model->buffers[verdict->index].capacity);
    case QISS_RULE_VOLUME:
        return explain_volume(problem, verdict);
    case QISS_RULE_COST:
        return g_strdup_printf("the cost %s is not below the threshold %s", cost, threshold);
    default:
        if (model->n_products > 1)
            return g_strdup_printf(
                "no buffer overflows, each volume is in its corridor, and the cost is %s", cost);
        return g_strdup_printf("no buffer overflows, the volume %" G_GINT64_FORMAT
                               " is in the corridor %" G_GINT64_FORMAT "..%" G_GINT64_FORMAT ", "
                               "and the cost is %s",
                               verdict->volume, problem->corridor.min, problem->corridor.max, cost);
    }
}
