#include "model/schedule.h"

void qiss_initial_levels(const QissModel *model, gint64 *levels)
{
    for (int b = 0; b < model->n_buffers; b++)
        levels[b] = model->buffers[b].initial;
}

gint64 qiss_run_stages(const QissModel *model, const gint64 *able, gint64 *levels, gint64 *pressure)
{
    gint64 made[QISS_MAX_SHOPS];
    int b = 0;
    made[0] = able[0];
    for (; b < model->n_buffers; b++)
        made[b + 1] = MIN(able[b + 1], levels[b] + made[b]);

    gint64 output = made[b];
    while (b-- > 0) {
        gint64 unbounded = levels[b] + made[b] - made[b + 1];
        if (pressure)
            pressure[b] = unbounded == 0 ? levels[b] + made[b] - able[b + 1] : unbounded;
        if (model->idles)
            made[b] = MIN(made[b], model->buffers[b].capacity - levels[b] + made[b + 1]);
        levels[b] += made[b] - made[b + 1];
    }
    return output;
}

QissShiftResult qiss_run_shift(const QissModel *model, const guint8 *codes, gint64 *levels,
                               gint64 *pressure)
{
    gint64 able[QISS_MAX_SHOPS];
    gint64 cost = 0;
    able[0] = 0;
    for (int b = 0; b < model->n_buffers; b++)
        able[b + 1] = 0;
    for (int i = 0; i < model->n_shops; i++) {
        able[model->shops[i].stage] += model->shops[i].units[codes[i]];
        cost += model->shops[i].cost[codes[i]];
    }
    return (QissShiftResult){qiss_run_stages(model, able, levels, pressure), cost};
}

/* Keeps the first breach, but for an unused code: that one voids the whole schedule. */
static void note_breach(QissVerdict *verdict, QissRule rule, gint64 shift, int index, gint64 value)
{
    if (verdict->broken == QISS_RULE_NONE || rule < verdict->broken)
        *verdict = (QissVerdict){verdict->volume, verdict->cost, rule, shift, index, value};
}

QissVerdict qiss_judge(const QissProblem *problem, const guint8 *schedule)
{
    const QissModel *model = problem->model;
    QissVerdict verdict = {0};
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        const guint8 *codes = schedule + shift * model->n_shops;
        for (int i = 0; i < model->n_shops; i++)
            if (codes[i] >= model->shops[i].n_options)
                note_breach(&verdict, QISS_RULE_CODE, shift, i, codes[i]);
        QissShiftResult result = qiss_run_shift(model, codes, levels, NULL);
        verdict.volume += result.made;
        verdict.cost += result.cost;
        for (int b = 0; b < model->n_buffers; b++)
            if (levels[b] > model->buffers[b].capacity)
                note_breach(&verdict, QISS_RULE_CAPACITY, shift, b, levels[b]);
    }
    if (!qiss_range_has(problem->corridor, verdict.volume))
        note_breach(&verdict, QISS_RULE_VOLUME, 0, 0, 0);
    if (problem->tests_cost && verdict.cost >= problem->threshold)
        note_breach(&verdict, QISS_RULE_COST, 0, 0, 0);
    return verdict;
}

/* "day 3", or "day 3, shift 2" if a day has several. */
static char *shift_name(const QissModel *model, gint64 shift)
{
    if (model->shifts_per_day == 1)
        return g_strdup_printf("day %ld", shift + 1);
    return g_strdup_printf("day %ld, shift %ld", shift / model->shifts_per_day + 1,
                           shift % model->shifts_per_day + 1);
}

char *qiss_verdict_explain(const QissProblem *problem, const QissVerdict *verdict)
{
    const QissModel *model = problem->model;
    g_autofree char *when = shift_name(model, verdict->shift);
    g_autofree char *cost = qiss_model_format_cost(model, verdict->cost);
    g_autofree char *threshold = qiss_model_format_cost(model, problem->threshold);
    switch (verdict->broken) {
    case QISS_RULE_CODE:
        return g_strdup_printf("on %s, code %ld stands for no option of shop '%s'", when,
                               verdict->value, model->shops[verdict->index].name);
    case QISS_RULE_CAPACITY:
        return g_strdup_printf("on %s, buffer '%s' holds %ld, above its capacity of %ld", when,
                               model->buffers[verdict->index].name, verdict->value,
                               model->buffers[verdict->index].capacity);
    case QISS_RULE_VOLUME:
        return g_strdup_printf("the volume %ld is outside the corridor %ld..%ld", verdict->volume,
                               problem->corridor.least, problem->corridor.most);
    case QISS_RULE_COST:
        return g_strdup_printf("the cost %s is not below the threshold %s", cost, threshold);
    default:
        return g_strdup_printf("no buffer overflows, the volume %ld is in the corridor %ld..%ld, "
                               "and the cost is %s",
                               verdict->volume, problem->corridor.least, problem->corridor.most,
                               cost);
    }
}
