#include "model/problem.h"

/* Sums stay this short, so that an angle can be halved twice within 64 bits. */
#define MAX_SUM_BITS 57

static gint64 tolerance(const QissModel *model, gint64 target)
{
    if (!model->tolerance_is_percent)
        return MAX(model->tolerance, model->min_tolerance);
    const gint64 whole = 100 * QISS_MILLION;
    gint64 rounded = (gint64)(((__int128)target * model->tolerance + whole / 2) / whole);
    return MAX(rounded, model->min_tolerance);
}

/* No stage passes on more than it can make, plus what the buffers after it held at the start. */
static QissRange volume_range(const QissModel *model, gint64 shifts)
{
    QissRange volume = {G_MAXINT64, G_MAXINT64};
    gint64 stock = 0;
    for (int stage = model->n_stages - 1; stage >= 0; stage--) {
        stock += stage < model->n_buffers ? model->buffers[stage].initial : 0;
        volume.least = MIN(volume.least, shifts * model->able[stage].least);
        volume.most = MIN(volume.most, shifts * model->able[stage].most + stock);
    }
    return volume;
}

/* Every stage must make what the buffers after it do not cover, at best in its cheapest shop. */
static gint64 lower_bound(const QissModel *model, gint64 least_volume)
{
    gint64 needed[QISS_MAX_SHOPS];
    __int128 cheapest[QISS_MAX_SHOPS];
    for (int stage = model->n_stages - 1; stage >= 0; stage--) {
        least_volume -= stage < model->n_buffers ? model->buffers[stage].initial : 0;
        needed[stage] = MAX(0, least_volume);
        cheapest[stage] = -1;
    }
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        int option = qiss_shop_longest(shop);
        gint64 units = shop->units[option];
        if (units == 0)
            continue;
        __int128 cost = ((__int128)needed[shop->stage] * shop->cost[option] + units - 1) / units;
        if (cheapest[shop->stage] < 0 || cost < cheapest[shop->stage])
            cheapest[shop->stage] = cost;
    }
    __int128 bound = 0;
    for (int stage = 0; stage < model->n_stages; stage++)
        bound += MAX(0, cheapest[stage]);
    return (gint64)MIN(bound, (__int128)1 << (MAX_SUM_BITS + 1));
}

static gboolean check_size(const QissModel *model, gint64 days, GError **error)
{
    if (days < 1 || days > QISS_MAX_DAYS)
        return QISS_FAIL(error, INPUT, "%ld days: the number must be from 1 to 1,000,000", days);
    double units = 0;
    for (int stage = 0; stage < model->n_stages; stage++)
        units = MAX(units, (double)model->able[stage].most * model->shifts_per_day);
    double allowed = model->tolerance_is_percent ? 1 + (double)model->tolerance / 1e8 : 1;
    units = MAX(units, (double)model->target_per_day * allowed);
    double ticks = (double)model->shift_cost.most * model->shifts_per_day;
    if (MAX(units, ticks) * (double)days < (double)(1L << MAX_SUM_BITS))
        return TRUE;
    return QISS_FAIL(error, LIMIT, "%s: over %ld days the %s can pass the limit of 2^%d",
                     model->name, days, units > ticks ? "volume" : "cost, in its smallest steps,",
                     MAX_SUM_BITS);
}

gboolean qiss_problem_init(QissProblem *problem, const QissModel *model, gint64 days,
                           GError **error)
{
    if (!check_size(model, days, error))
        return FALSE;
    gint64 shifts = days * model->shifts_per_day;
    gint64 target = days * model->target_per_day;
    gint64 slack = tolerance(model, target);
    *problem = (QissProblem){
        .model = model,
        .days = days,
        .shifts = shifts,
        .shift_bits = model->shift_bits,
        .decision_bits = shifts * model->shift_bits,
        .corridor = {MAX(0, target - slack), target + slack},
        .volume = volume_range(model, shifts),
        .cost = {shifts * model->shift_cost.least, shifts * model->shift_cost.most},
        .lower_bound = lower_bound(model, target - slack),
        .tests_cost = TRUE,
        .threshold = shifts * model->shift_cost.most + 1,
    };
    return TRUE;
}

QissBufferRange qiss_problem_buffer_range(const QissProblem *problem, int buffer)
{
    const QissModel *model = problem->model;
    const QissBuffer *own = &model->buffers[buffer];
    QissRange demand = model->able[buffer + 1];
    /* Only the first stage never runs out of parts. */
    QissRange supply = {buffer == 0 ? model->able[0].least : 0, model->able[buffer].most};
    QissRange change = {supply.least - demand.most, supply.most - demand.least};
    /* A stage that idles for a full buffer takes less than its demand. */
    gboolean may_block = model->idles && buffer + 1 < model->n_buffers;
    gint64 growth = may_block ? supply.most : MAX(0, change.most);
    gint64 highest = MIN(own->capacity, own->initial + (problem->shifts - 1) * growth);
    gint64 lowest = problem->shifts == 1 ? own->initial : 0;
    return (QissBufferRange){
        .balance = {lowest + change.least, highest + change.most},
        .first_balance = {own->initial + change.least, own->initial + change.most},
        .peak = highest + growth,
        .capacity = MIN(own->capacity, highest + growth),
    };
}

gint64 qiss_stage_need(const QissProblem *problem, int stage)
{
    gint64 need = problem->corridor.least;
    for (int b = stage; b < problem->model->n_buffers; b++)
        need -= problem->model->buffers[b].initial;
    return need;
}

/* "stage 2 (paint)" */
static char *stage_name(const QissModel *model, int stage)
{
    GString *name = g_string_new(NULL);
    g_string_printf(name, "stage %d (", stage + 1);
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++)
        g_string_append_printf(name, "%s%s", model->shops[model->by_stage[i]].name,
                               i + 1 < model->stage_starts[stage + 1] ? ", " : ")");
    return g_string_free(name, FALSE);
}

static char *why_off_target(const QissProblem *problem, gboolean too_few)
{
    const QissModel *model = problem->model;
    int slowest = 0;
    for (int stage = 1; stage < model->n_stages; stage++)
        if (too_few ? model->able[stage].most < model->able[slowest].most
                    : model->able[stage].least < model->able[slowest].least)
            slowest = stage;
    QissRange able = model->able[slowest];
    g_autofree char *target = qiss_format_count(model->target_per_day);
    g_autofree char *pace =
        qiss_format_count((too_few ? able.most : able.least) * model->shifts_per_day);
    g_autofree char *stage = stage_name(model, slowest);
    return g_strdup_printf("the target is %s a day, and the line %s %s, the pace of %s", target,
                           too_few ? "can make" : "cannot make fewer than", pace, stage);
}

static char *why_overflowing(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    for (int b = 0; !model->idles && b < model->n_buffers; b++) {
        gint64 supply = model->able[b].least;
        for (int stage = 0; stage < b; stage++)
            supply = MIN(supply, model->able[stage].least);
        gint64 growth = supply - model->able[b + 1].most;
        if (model->buffers[b].initial + problem->shifts * growth > model->buffers[b].capacity)
            return g_strdup_printf("buffer '%s' gains at least %ld in every shift, and overflows",
                                   model->buffers[b].name, growth);
    }
    return NULL;
}

char *qiss_problem_why_hopeless(const QissProblem *problem)
{
    gboolean too_few = problem->volume.most < problem->corridor.least;
    g_autofree char *cause = too_few || problem->volume.least > problem->corridor.most
                                 ? why_off_target(problem, too_few)
                                 : why_overflowing(problem);
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    return cause ? g_strdup_printf("%s: no schedule of %s is valid: %s", problem->model->name, days,
                                   cause)
                 : NULL;
}

QissRange qiss_problem_valid_costs(const QissProblem *problem)
{
    return (QissRange){CLAMP(problem->lower_bound, problem->cost.least, problem->cost.most),
                       problem->cost.most};
}

gint64 qiss_problem_near_threshold(const QissProblem *problem)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    return CLAMP(problem->threshold, costs.least, costs.most + 1);
}

int qiss_problem_cost_bits(const QissProblem *problem)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    return qiss_signed_bits(costs.least - costs.most - 1, costs.most - costs.least);
}

int qiss_problem_volume_bits(const QissProblem *problem)
{
    QissRange corridor = problem->corridor;
    gint64 farthest =
        MAX(corridor.most - problem->volume.least, problem->volume.most - corridor.least);
    return qiss_unsigned_bits(MAX(1, MAX(farthest, corridor.most - corridor.least)));
}
