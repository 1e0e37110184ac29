#include "plant/model/problem.h"

/* Every volume and cost stays below 2^this. That leaves room in 64 bits for the Fourier circuits,
 * which turn sums into angles and may halve an angle twice. */
#define MAX_SUM_BITS 57

/* 100%, in the millionths of a percent in which a tolerance is held. */
#define HUNDRED_PERCENT 100000000L

static QissRange corridor_of(const QissProduct *product, gint64 days)
{
    gint64 target = days * product->target_per_day;
    gint64 tolerance = product->tolerance;
    /* A percentage is rounded to the nearest unit, and a half upwards. */
    if (product->tolerance_is_percent)
        tolerance =
            (gint64)(((__int128)target * tolerance + HUNDRED_PERCENT / 2) / HUNDRED_PERCENT);
    tolerance = MAX(tolerance, product->min_tolerance);
    return (QissRange){MAX(0, target - tolerance), target + tolerance};
}

/* Bounds the volume of @product over all schedules. It is at most what any one stage can make, plus
 * what the buffers after that stage held at the start. It is at least what the slowest stage makes
 * in its shortest shifts, since every stage is then supplied at that pace. */
static QissRange volume_range(const QissModel *model, gint64 shifts, int product)
{
    QissRange volume = {G_MAXINT64, G_MAXINT64};
    gint64 stock_after = 0;
    for (int stage = model->n_stages - 1; stage >= 0; stage--) {
        if (stage < model->n_buffers)
            stock_after += model->buffers[stage].initial_of[product];
        gint64 min_output = model->product_output[stage * model->n_products + product].min;
        gint64 max_output = qiss_stage_max_output(model, stage, product);
        volume.min = MIN(volume.min, shifts * min_output);
        volume.max = MIN(volume.max, shifts * max_output + stock_after);
    }
    /* A stage that idles for a buffer full of other products may pass on nothing of this one. */
    if (model->idles_when_full && model->n_products > 1)
        volume.min = 0;
    return volume;
}

/* What @units would cost at the lowest cost per unit that any option of @stage has, rounded up. It
 * is 0 if the stage can make nothing. */
static __int128 cost_at_cheapest_rate(const QissModel *model, int stage, gint64 units)
{
    __int128 cheapest = -1;
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
        const QissShop *shop = &model->shops[model->shops_by_stage[i]];
        for (int option = 0; option < shop->n_options; option++) {
            gint64 made = shop->units[option];
            if (made == 0)
                continue;
            __int128 cost = ((__int128)units * shop->cost[option] + made - 1) / made;
            if (cheapest < 0 || cost < cheapest)
                cheapest = cost;
        }
    }
    return MAX(0, cheapest);
}

/* The paper's Eq. 6, for any line: every stage must make its required output, and cannot do so for
 * less than its cheapest rate. */
static gint64 lower_bound(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    __int128 bound = 0;
    for (int stage = 0; stage < model->n_stages; stage++) {
        gint64 required = 0;
        for (int p = 0; p < model->n_products; p++)
            required += MAX(0, qiss_stage_required_output(problem, stage, p));
        bound += cost_at_cheapest_rate(model, stage, required);
    }
    /* A target far out of reach can give a bound past 64 bits. The cap is still above every cost.
     */
    return (gint64)MIN(bound, (__int128)1 << (MAX_SUM_BITS + 1));
}

/* The most units that a day can add to a stage's output or to the corridors' upper ends. */
static double max_units_per_day(const QissModel *model)
{
    double allowed = 0;
    for (int p = 0; p < model->n_products; p++) {
        const QissProduct *product = &model->products[p];
        double factor = 1;
        if (product->tolerance_is_percent)
            factor += (double)product->tolerance / HUNDRED_PERCENT;
        allowed += (double)product->target_per_day * factor;
    }
    double units = allowed;
    for (int stage = 0; stage < model->n_stages; stage++)
        units = MAX(units, (double)model->stage_output[stage].max * model->shifts_per_day);
    return units;
}

/* This check is in floating point, since the products that it guards could overflow. */
static gboolean check_sums_fit(const QissModel *model, gint64 days, GError **error)
{
    double units = max_units_per_day(model);
    double cost_units = (double)model->shift_cost.max * model->shifts_per_day;
    if (MAX(units, cost_units) * (double)days < (double)(1L << MAX_SUM_BITS))
        return TRUE;
    const char *sum = units > cost_units ? "volume" : "cost, in its smallest steps,";
    return QISS_FAIL(error, LIMIT,
                     "%s: over %" G_GINT64_FORMAT " days the %s can pass the limit of 2^%d",
                     model->name, days, sum, MAX_SUM_BITS);
}

gboolean qiss_problem_init(QissProblem *problem, const QissModel *model, gint64 days,
                           GError **error)
{
    if (days < 1 || days > QISS_MAX_DAYS)
        return QISS_FAIL(error, INPUT,
                         "%" G_GINT64_FORMAT " days: the number must be from 1 to 1,000,000", days);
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
        problem->corridors[p] = corridor_of(&model->products[p], days);
        problem->corridor.min += problem->corridors[p].min;
        problem->corridor.max += problem->corridors[p].max;
        problem->volumes[p] = volume_range(model, shifts, p);
        problem->volume.min += problem->volumes[p].min;
        problem->volume.max += problem->volumes[p].max;
    }
    problem->lower_bound = lower_bound(problem);
    return TRUE;
}

QissBufferRange qiss_problem_buffer_range(const QissProblem *problem, int buffer)
{
    const QissModel *model = problem->model;
    g_assert(buffer >= 0 && buffer < model->n_buffers);
    gint64 initial = model->buffers[buffer].initial;
    gint64 capacity = model->buffers[buffer].capacity;

    /* Any stage but the first may run out of parts, and then supplies nothing. */
    QissRange supply = model->stage_output[buffer];
    if (buffer > 0)
        supply.min = 0;
    /* The demand may be for a product that is not there, while another piles up. */
    QissRange demand = model->stage_output[buffer + 1];
    if (model->n_products > 1)
        demand.min = 0;
    QissRange change = {supply.min - demand.max, supply.max - demand.min};

    /* If the next stage idles because its own buffer is full, it may take nothing. */
    gboolean next_may_idle = model->idles_when_full && buffer + 1 < model->n_buffers;
    gint64 max_growth = next_may_idle ? supply.max : MAX(0, change.max);

    /* These bound the level at the start of any shift. */
    gint64 highest = MIN(capacity, initial + (problem->shifts - 1) * max_growth);
    gint64 lowest = problem->shifts == 1 ? initial : 0;
    return (QissBufferRange){
        .balance = {lowest + change.min, highest + change.max},
        .first_balance = {initial + change.min, initial + change.max},
        .peak = highest + max_growth,
        .capacity = MIN(capacity, highest + max_growth),
    };
}

QissRange qiss_problem_balance(const QissProblem *problem, int buffer, int product)
{
    const QissModel *model = problem->model;
    QissBufferRange range = qiss_problem_buffer_range(problem, buffer);
    if (model->n_products == 1)
        return range.balance;
    /* At one extreme the buffer has none of the product, and none arrives. At the other it is full
     * of the product, and none is taken. */
    gint64 max_demand = model->product_output[(buffer + 1) * model->n_products + product].max;
    gint64 max_supply = qiss_stage_max_output(model, buffer, product);
    return (QissRange){-max_demand, MIN(range.peak, range.capacity + max_supply)};
}

gint64 qiss_stage_required_output(const QissProblem *problem, int stage, int product)
{
    gint64 need = problem->corridors[product].min;
    for (int b = stage; b < problem->model->n_buffers; b++)
        need -= problem->model->buffers[b].initial_of[product];
    return need;
}

/* Names a stage and its shops for a message, as in "stage 2 (paint)". */
static char *stage_name(const QissModel *model, int stage)
{
    GString *name = g_string_new(NULL);
    g_string_printf(name, "stage %d (", stage + 1);
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++)
        g_string_append_printf(name, "%s%s", model->shops[model->shops_by_stage[i]].name,
                               i + 1 < model->stage_starts[stage + 1] ? ", " : ")");
    return g_string_free(name, FALSE);
}

/* What @stage makes of @product in its longest shifts if @at_most, or else in its shortest. */
static gint64 output_bound(const QissModel *model, int stage, int product, gboolean at_most)
{
    if (at_most)
        return qiss_stage_max_output(model, stage, product);
    return model->product_output[stage * model->n_products + product].min;
}

/* If every volume of @product lies below its corridor, or every one above, says so and names the
 * slowest stage, which sets the pace in both cases. Otherwise returns NULL. */
static char *why_off_target(const QissProblem *problem, int product)
{
    const QissModel *model = problem->model;
    gboolean too_few = problem->volumes[product].max < problem->corridors[product].min;
    gboolean too_many = problem->volumes[product].min > problem->corridors[product].max;
    if (!too_few && !too_many)
        return NULL;
    int slowest = 0;
    for (int stage = 1; stage < model->n_stages; stage++)
        if (output_bound(model, stage, product, too_few) <
            output_bound(model, slowest, product, too_few))
            slowest = stage;
    const char *name = model->products[product].name;
    g_autofree char *target = qiss_format_count(model->products[product].target_per_day);
    g_autofree char *pace =
        qiss_format_count(output_bound(model, slowest, product, too_few) * model->shifts_per_day);
    g_autofree char *stage = stage_name(model, slowest);
    return g_strdup_printf("the target%s%s is %s a day, and the line %s %s, the pace of %s",
                           name ? " for " : "", name ? name : "", target,
                           too_few ? "can make" : "cannot make fewer than", pace, stage);
}

/* If a buffer overflows even with the least supply and the greatest demand, says so. Otherwise
 * returns NULL. The least supply is that of the slowest stage before the buffer, in its shortest
 * shifts. */
static char *why_overflowing(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    if (model->idles_when_full)
        return NULL;
    /* With several products, a stage may get parts of one and have hours for another. Then only the
     * first stage is sure to supply anything. */
    int n_checked = model->n_products == 1 ? model->n_buffers : MIN(1, model->n_buffers);
    for (int b = 0; b < n_checked; b++) {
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
    if (!cause)
        cause = why_overflowing(problem);
    if (!cause)
        return NULL;
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    return g_strdup_printf("%s: no schedule of %s is valid: %s", problem->model->name, days, cause);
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
    /* The clamped threshold lies from costs.min to costs.max + 1. */
    return qiss_signed_bits(costs.min - (costs.max + 1), costs.max - costs.min);
}

/* Two numbers that are equal modulo 2^w differ by at least 2^w. So it is enough that 2^w exceeds
 * the distance from any possible volume to any volume in the corridor, and the corridor's own
 * width. */
int qiss_problem_volume_bits(const QissProblem *problem)
{
    gint64 max_distance = 1;
    for (int p = 0; p < problem->model->n_products; p++) {
        QissRange corridor = problem->corridors[p];
        QissRange volume = problem->volumes[p];
        max_distance = MAX(max_distance, corridor.max - volume.min);
        max_distance = MAX(max_distance, volume.max - corridor.min);
        max_distance = MAX(max_distance, corridor.max - corridor.min);
    }
    return qiss_unsigned_bits(max_distance);
}
