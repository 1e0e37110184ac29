#include "plant/model/problem.h"

/* Sums stay this short, so that an angle can be halved twice within 64 bits. */
#define MAX_SUM_BITS 57

static QissRange corridor_of(const QissProduct *product, gint64 days)
{
    const gint64 whole = 100 * QISS_MILLION;
    gint64 target = days * product->target_per_day;
    gint64 tolerance_units =
        product->tolerance_is_percent
            ? (gint64)(((__int128)target * product->tolerance + whole / 2) / whole)
            : product->tolerance;
    tolerance_units = MAX(tolerance_units, product->min_tolerance);
    return (QissRange){MAX(0, target - tolerance_units), target + tolerance_units};
}

/* No stage passes on more than it can make, plus what the buffers after it held at the start. A
 * stage that idles for a buffer full of other products may pass on nothing. */
static QissRange volume_range(const QissModel *model, gint64 shifts, int product)
{
    QissRange volume = {model->idles_when_full && model->n_products > 1 ? 0 : G_MAXINT64,
                        G_MAXINT64};
    gint64 stock = 0;
    for (int stage = model->n_stages - 1; stage >= 0; stage--) {
        stock += stage < model->n_buffers ? model->buffers[stage].initial_of[product] : 0;
        volume.min = MIN(volume.min,
                         shifts * model->product_output[stage * model->n_products + product].min);
        volume.max = MIN(volume.max, shifts * qiss_stage_max_output(model, stage, product) + stock);
    }
    return volume;
}

/* Every stage must make what the buffers after it do not cover, at best at its cheapest rate. */
static gint64 lower_bound(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    __int128 bound = 0;
    for (int stage = 0; stage < model->n_stages; stage++) {
        gint64 needed = 0;
        for (int p = 0; p < model->n_products; p++)
            needed += MAX(0, qiss_stage_required_output(problem, stage, p));
        __int128 cheapest = -1;
        for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
            const QissShop *shop = &model->shops[model->shops_by_stage[i]];
            for (int option = 0; option < shop->n_options; option++) {
                gint64 units = shop->units[option];
                __int128 cost =
                    units ? ((__int128)needed * shop->cost[option] + units - 1) / units : cheapest;
                cheapest = cheapest < 0 ? cost : MIN(cheapest, cost);
            }
        }
        bound += MAX(0, cheapest);
    }
    return (gint64)MIN(bound, (__int128)1 << (MAX_SUM_BITS + 1));
}

static gboolean check_sums_fit(const QissModel *model, gint64 days, GError **error)
{
    if (days < 1 || days > QISS_MAX_DAYS)
        return QISS_FAIL(error, INPUT,
                         "%" G_GINT64_FORMAT " days: the number must be from 1 to 1,000,000", days);
    double units = 0;
    for (int stage = 0; stage < model->n_stages; stage++)
        units = MAX(units, (double)model->stage_output[stage].max * model->shifts_per_day);
    double allowed = 0;
    for (const QissProduct *product = model->products;
         product < model->products + model->n_products; product++)
        allowed += (double)product->target_per_day *
                   (product->tolerance_is_percent ? 1 + (double)product->tolerance / 1e8 : 1);
    units = MAX(units, allowed);
    double cost_units = (double)model->shift_cost.max * model->shifts_per_day;
    if (MAX(units, cost_units) * (double)days < (double)(1L << MAX_SUM_BITS))
        return TRUE;
    return QISS_FAIL(error, LIMIT,
                     "%s: over %" G_GINT64_FORMAT " days the %s can pass the limit of 2^%d",
                     model->name, days,
                     units > cost_units ? "volume" : "cost, in its smallest steps,", MAX_SUM_BITS);
}

gboolean qiss_problem_init(QissProblem *problem, const QissModel *model, gint64 days,
                           GError **error)
{
    if (!check_sums_fit(model, days, error))
        return FALSE;
    gint64 shifts = days * model->shifts_per_day;
    *problem = (QissProblem){
        .model = model,
        .days = days,
        .shifts = shifts,
        .shift_bits = model->shift_bits,
        .decision_bits = shifts * model->shift_bits,
        .cost = {shifts * model->shift_cost.min, shifts * model->shift_cost.max},
        .tests_cost = TRUE,
        .threshold = shifts * model->shift_cost.max + 1,
    };
    for (int p = 0; p < model->n_products; p++) {
        QissRange corridor = problem->corridors[p] = corridor_of(&model->products[p], days);
        QissRange volume = problem->volumes[p] = volume_range(model, shifts, p);
        problem->corridor =
            (QissRange){problem->corridor.min + corridor.min, problem->corridor.max + corridor.max};
        problem->volume =
            (QissRange){problem->volume.min + volume.min, problem->volume.max + volume.max};
    }
    problem->lower_bound = lower_bound(problem);
    return TRUE;
}

QissBufferRange qiss_problem_buffer_range(const QissProblem *problem, int buffer)
{
    const QissModel *model = problem->model;
    const QissBuffer *own = &model->buffers[buffer];
    QissRange demand = model->stage_output[buffer + 1];
    /* The demand may be for a product that is not there, while another piles up. */
    demand.min = model->n_products > 1 ? 0 : demand.min;
    /* Only the first stage never runs out of parts. */
    QissRange supply = {buffer == 0 ? model->stage_output[0].min : 0,
                        model->stage_output[buffer].max};
    QissRange change = {supply.min - demand.max, supply.max - demand.min};
    /* A stage that idles for a full buffer takes less than its demand. */
    gboolean may_block = model->idles_when_full && buffer + 1 < model->n_buffers;
    gint64 growth = may_block ? supply.max : MAX(0, change.max);
    gint64 highest = MIN(own->capacity, own->initial + (problem->shifts - 1) * growth);
    gint64 lowest = problem->shifts == 1 ? own->initial : 0;
    return (QissBufferRange){
        .balance = {lowest + change.min, highest + change.max},
        .first_balance = {own->initial + change.min, own->initial + change.max},
        .peak = highest + growth,
        .capacity = MIN(own->capacity, highest + growth),
    };
}

QissRange qiss_problem_balance(const QissProblem *problem, int buffer, int product)
{
    const QissModel *model = problem->model;
    QissBufferRange range = qiss_problem_buffer_range(problem, buffer);
    if (model->n_products == 1)
        return range.balance;
    return (QissRange){
        -model->product_output[(buffer + 1) * model->n_products + product].max,
        MIN(range.peak, range.capacity + qiss_stage_max_output(model, buffer, product))};
}

gint64 qiss_stage_required_output(const QissProblem *problem, int stage, int product)
{
    gint64 need = problem->corridors[product].min;
    for (int b = stage; b < problem->model->n_buffers; b++)
        need -= problem->model->buffers[b].initial_of[product];
    return need;
}

/* "stage 2 (paint)" */
static char *stage_name(const QissModel *model, int stage)
{
    GString *name = g_string_new(NULL);
    g_string_printf(name, "stage %d (", stage + 1);
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++)
        g_string_append_printf(name, "%s%s", model->shops[model->shops_by_stage[i]].name,
                               i + 1 < model->stage_starts[stage + 1] ? ", " : ")");
    return g_string_free(name, FALSE);
}

static gint64 pace_of(const QissModel *model, int stage, int product, gboolean most)
{
    return most ? qiss_stage_max_output(model, stage, product)
                : model->product_output[stage * model->n_products + product].min;
}

static char *why_off_target(const QissProblem *problem, int product)
{
    const QissModel *model = problem->model;
    gboolean too_few = problem->volumes[product].max < problem->corridors[product].min;
    if (!too_few && problem->volumes[product].min <= problem->corridors[product].max)
        return NULL;
    int slowest = 0;
    for (int stage = 1; stage < model->n_stages; stage++)
        if (pace_of(model, stage, product, too_few) < pace_of(model, slowest, product, too_few))
            slowest = stage;
    const char *name = model->products[product].name;
    g_autofree char *target = qiss_format_count(model->products[product].target_per_day);
    g_autofree char *pace =
        qiss_format_count(pace_of(model, slowest, product, too_few) * model->shifts_per_day);
    g_autofree char *stage = stage_name(model, slowest);
    return g_strdup_printf("the target%s%s is %s a day, and the line %s %s, the pace of %s",
                           name ? " for " : "", name ? name : "", target,
                           too_few ? "can make" : "cannot make fewer than", pace, stage);
}

static char *why_overflowing(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    for (int b = 0;
         !model->idles_when_full && b < model->n_buffers && (b == 0 || model->n_products == 1);
         b++) {
        gint64 supply = model->stage_output[b].min;
        for (int stage = 0; stage < b; stage++)
            supply = MIN(supply, model->stage_output[stage].min);
        gint64 growth = supply - model->stage_output[b + 1].max;
        if (model->buffers[b].initial + problem->shifts * growth > model->buffers[b].capacity)
            return g_strdup_printf("buffer '%s' gains at least %" G_GINT64_FORMAT
                                   " in every shift, and overflows",
                                   model->buffers[b].name, growth);
    }
    return NULL;
}

char *qiss_problem_why_infeasible(const QissProblem *problem)
{
    g_autofree char *cause = NULL;
    for (int p = 0; !cause && p < problem->model->n_products; p++)
        cause = why_off_target(problem, p);
    cause = cause ? cause : why_overflowing(problem);
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    return cause ? g_strdup_printf("%s: no schedule of %s is valid: %s", problem->model->name, days,
                                   cause)
                 : NULL;
}

QissRange qiss_problem_valid_costs(const QissProblem *problem)
{
    return (QissRange){CLAMP(problem->lower_bound, problem->cost.min, problem->cost.max),
                       problem->cost.max};
}

gint64 qiss_problem_clamped_threshold(const QissProblem *problem)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    return CLAMP(problem->threshold, costs.min, costs.max + 1);
}

int qiss_problem_cost_bits(const QissProblem *problem)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    return qiss_signed_bits(costs.min - costs.max - 1, costs.max - costs.min);
}

int qiss_problem_volume_bits(const QissProblem *problem)
{
    gint64 farthest = 1;
    for (int p = 0; p < problem->model->n_products; p++) {
        QissRange corridor = problem->corridors[p];
        farthest = MAX(farthest, MAX(corridor.max - problem->volumes[p].min,
                                     problem->volumes[p].max - corridor.min));
        farthest = MAX(farthest, corridor.max - corridor.min);
    }
    return qiss_unsigned_bits(farthest);
}
