#include "plant/model/schedule.h"

void qiss_initial_levels(const QissModel *model, gint64 *levels)
{
    for (int b = 0; b < model->n_buffers; b++)
        for (int p = 0; p < model->n_products; p++)
            *levels++ = model->buffers[b].initial_of[p];
}

/* A stage takes its parts from the @levels before it. @made comes in as what it is able to make, of
 * which the @quotas are used last. Returns the units that it lacked parts for. */
static gint64 draw(int products, gboolean fills, const gint64 *quotas, gint64 *levels, gint64 *made)
{
    gint64 lack = 0;
    gint64 spare = 0;
    for (int p = 0; p < products; p++) {
        gint64 shortfall = MAX(0, made[p] - levels[p]);
        levels[p] -= made[p] -= shortfall;
        lack += shortfall;
        spare += MIN(shortfall, quotas[p]);
    }
    for (int p = 0; fills && p < products; p++) {
        gint64 more = MIN(spare, levels[p]);
        made[p] += more;
        levels[p] -= more;
        spare -= more;
    }
    return lack;
}

/* What is not made stays in the buffer before. */
static void hold_back(const QissModel *model, int buffer, const gint64 *made, gint64 *levels)
{
    gint64 excess = qiss_buffer_stock(model, levels, buffer) - model->buffers[buffer].capacity;
    for (int i = (buffer + 1) * model->n_products - 1;
         excess > 0 && i >= buffer * model->n_products; i--) {
        gint64 cut = MIN(excess, MIN(made[i], levels[i]));
        levels[i] -= cut;
        excess -= cut;
        if (buffer > 0)
            levels[i - model->n_products] += cut;
    }
}

QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure)
{
    const int products = model->n_products;
    gint64 made[QISS_MAX_SHOPS];
    QissShiftResult result = {0};
    for (int stage = 0; stage < model->n_stages; stage++) {
        gint64 quotas[QISS_MAX_PRODUCTS] = {0};
        gint64 *own = made + (gsize)stage * products;
        for (int p = 0; p < products; p++)
            own[p] = 0;
        for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
            const QissShop *shop = &model->shops[model->shops_by_stage[i]];
            int code = codes[model->shops_by_stage[i]];
            result.cost += shop->cost[code];
            for (int p = 0; p < products; p++) {
                own[p] += shop->units_of[p][code];
                quotas[p] += shop->product == QISS_SHARED ? shop->units_of[p][code] : 0;
            }
        }
        gint64 lack = stage ? draw(products, model->fills_spare_quota, quotas,
                                   levels + (gsize)(stage - 1) * products, own)
                            : 0;
        if (pressure && stage)
            pressure[stage - 1] = -lack;
        for (int p = 0; p < products; p++) {
            if (stage < model->n_buffers)
                levels[stage * products + p] += own[p];
            else
                result.made += result.made_of[p] = own[p];
        }
    }
    for (int b = model->n_buffers - 1; (pressure || model->idles_when_full) && b >= 0; b--) {
        if (pressure && qiss_buffer_stock(model, levels, b) != 0)
            pressure[b] = qiss_buffer_stock(model, levels, b);
        if (model->idles_when_full)
            hold_back(model, b, made, levels);
    }
    return result;
}

/* Keeps the first breach, but for an unused code: that one voids the whole schedule. */
static void note_violation(QissVerdict *verdict, QissRule rule, gint64 shift, int index,
                           gint64 value)
{
    if (verdict->broken_rule == QISS_RULE_NONE || rule < verdict->broken_rule)
        *verdict = (QissVerdict){verdict->volume, verdict->cost, rule, shift, index, value};
}

QissVerdict qiss_schedule_evaluate_volumes(const QissProblem *problem, const guint8 *schedule,
                                           gint64 *volumes)
{
    for (int p = 0; p < problem->model->n_products; p++)
        volumes[p] = 0;
    const QissModel *model = problem->model;
    QissVerdict verdict = {0};
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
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
            if (qiss_buffer_stock(model, levels, b) > model->buffers[b].capacity)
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
    return qiss_schedule_evaluate_volumes(problem, schedule, (gint64[QISS_MAX_PRODUCTS]){0});
}

/* "day 3", or "day 3, shift 2" if a day has several. */
static char *shift_name(const QissModel *model, gint64 shift)
{
    if (model->shifts_per_day == 1)
        return g_strdup_printf("day %" G_GINT64_FORMAT, shift + 1);
    return g_strdup_printf("day %" G_GINT64_FORMAT ", shift %" G_GINT64_FORMAT,
                           shift / model->shifts_per_day + 1, shift % model->shifts_per_day + 1);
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
        return g_strdup_printf(
            "the volume %" G_GINT64_FORMAT "%s%s is outside the corridor %" G_GINT64_FORMAT
            "..%" G_GINT64_FORMAT,
            verdict->value, model->products[0].name ? " of " : "",
            model->products[0].name ? model->products[verdict->index].name : "",
            problem->corridors[verdict->index].min, problem->corridors[verdict->index].max);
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
