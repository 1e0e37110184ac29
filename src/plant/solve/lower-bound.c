#include "plant/solve/lower-bound.h"
#include "plant/model/line-state.h"

#include <math.h>

/* Pareto fronts are built for at most MAX_FRONT_STEPS of a stage's last steps, and only until one
 * has MAX_FRONT_POINTS / n_stages points. More fronts tighten the bound and take longer to
 * build. */
#define MAX_FRONT_STEPS 24
#define MAX_FRONT_POINTS 3000

/* A fractional cost is lowered by this share before it is rounded up, so that a floating-point
 * error cannot lift the bound above the truth. */
#define ROUNDING_MARGIN 1e-13

/* A number of units, and what it costs to make them. */
typedef struct {
    gint64 units;
    gint64 cost;
} Output;

/* One shop, as an item of the fractional knapsack. */
typedef struct {
    int shop;
    Output shortest;        /* Its shortest option, which it works at the least. */
    gint64 max_extra_units; /* The most that a longer option adds to that in one shift. */
    double rate;            /* The least cost of one such extra unit. */
    gint64 shifts_left;
} ShopSupply;

typedef struct {
    gint64 max_output[QISS_MAX_PRODUCTS]; /* The most that it makes of each product in a shift. */
    gint64 steps_left;
    gint64 shifts_left; /* This counts a shift until the stage's last shop has worked in it. */
    Output granularity; /* All extra units, and all extra costs, are multiples of these. */
    GArray *supplies;   /* A ShopSupply for each shop, by rising rate. */
    /* Entry k is the Pareto front of the stage's last k steps: a GArray of Outputs by rising units
     * and cost, without those that cost as much as a larger one. */
    GPtrArray *fronts;
} Stage;

struct QissLowerBound {
    const QissProblem *problem;
    QissLineStateLayout layout;
    gint64 step; /* The steps taken so far. */
    Stage *stages;
    const Stage *at_work; /* The stage of the latest step, which any spare quota belongs to. */
};

static int by_rate(gconstpointer left, gconstpointer right)
{
    double a = ((const ShopSupply *)left)->rate;
    double b = ((const ShopSupply *)right)->rate;
    return (a > b) - (a < b);
}

static void add_supply(Stage *stage, const QissProblem *problem, int number)
{
    const QissShop *shop = &problem->model->shops[number];
    int shortest = qiss_shop_shortest_option(shop);
    ShopSupply supply = {.shop = number,
                         .shortest = {shop->units[shortest], shop->cost[shortest]},
                         .shifts_left = problem->shifts};
    for (int option = 0; option < shop->n_options; option++) {
        Output extra = {shop->units[option] - supply.shortest.units,
                        shop->cost[option] - supply.shortest.cost};
        stage->granularity.units = qiss_gcd(stage->granularity.units, extra.units);
        stage->granularity.cost = qiss_gcd(stage->granularity.cost, extra.cost);
        if (extra.units == 0)
            continue;
        double rate = (double)extra.cost / (double)extra.units;
        if (supply.max_extra_units == 0 || rate < supply.rate)
            supply.rate = rate;
        supply.max_extra_units = MAX(supply.max_extra_units, extra.units);
    }
    g_array_append_val(stage->supplies, supply);
}

/* Appends @point, which has at least the units of all in @front, and drops those it dominates. */
static void append_to_front(GArray *front, Output point)
{
    while (front->len > 0 && g_array_index(front, Output, front->len - 1).cost >= point.cost)
        g_array_set_size(front, front->len - 1);
    g_array_append_val(front, point);
}

/* Returns the Pareto front of the points of @front, and of those of @base with @option added. */
static GArray *merge_fronts(const GArray *front, const GArray *base, Output option)
{
    GArray *merged = g_array_sized_new(FALSE, FALSE, sizeof(Output), front->len + base->len);
    guint i = 0;
    for (guint j = 0; j < base->len; j++) {
        Output point = g_array_index(base, Output, j);
        point.units += option.units;
        point.cost += option.cost;
        for (; i < front->len && g_array_index(front, Output, i).units <= point.units; i++)
            append_to_front(merged, g_array_index(front, Output, i));
        append_to_front(merged, point);
    }
    for (; i < front->len; i++)
        append_to_front(merged, g_array_index(front, Output, i));
    return merged;
}

/* Returns the front of one step of @shop, followed by the steps whose front is @later. */
static GArray *extend_front(const GArray *later, const QissShop *shop)
{
    GArray *front = g_array_new(FALSE, FALSE, sizeof(Output));
    for (int option = 0; option < shop->n_options; option++) {
        g_autoptr(GArray) so_far = front;
        front = merge_fronts(so_far, later, (Output){shop->units[option], shop->cost[option]});
    }
    return front;
}

/* Builds the fronts of stage @number by dynamic programming, from its last step backwards. */
static void build_fronts(Stage *stage, const QissModel *model, int number)
{
    int n_shops = (int)stage->supplies->len;
    int last_place = model->stage_starts[number + 1] - 1;
    GArray *front = g_array_new(FALSE, FALSE, sizeof(Output));
    append_to_front(front, (Output){0, 0});
    g_ptr_array_add(stage->fronts, front);
    for (int steps = 0; steps < MIN(stage->steps_left, MAX_FRONT_STEPS); steps++) {
        if ((int)front->len >= MAX_FRONT_POINTS / model->n_stages)
            break;
        int shop = model->shops_by_stage[last_place - steps % n_shops];
        front = extend_front(front, &model->shops[shop]);
        g_ptr_array_add(stage->fronts, front);
    }
}

static void stage_init(Stage *stage, const QissProblem *problem, int number)
{
    const QissModel *model = problem->model;
    for (int p = 0; p < model->n_products; p++)
        stage->max_output[p] = qiss_stage_max_output(model, number, p);
    stage->supplies = g_array_new(FALSE, FALSE, sizeof(ShopSupply));
    for (int i = model->stage_starts[number]; i < model->stage_starts[number + 1]; i++)
        add_supply(stage, problem, model->shops_by_stage[i]);
    g_array_sort(stage->supplies, by_rate);
    stage->granularity.units = MAX(1, stage->granularity.units);
    stage->granularity.cost = MAX(1, stage->granularity.cost);
    stage->shifts_left = problem->shifts;
    stage->steps_left = problem->shifts * stage->supplies->len;
    stage->fronts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    build_fronts(stage, model, number);
}

QissLowerBound *qiss_lower_bound_new(const QissProblem *problem)
{
    QissLowerBound *bound = g_new0(QissLowerBound, 1);
    bound->problem = problem;
    bound->layout = qiss_line_state_layout(problem->model);
    bound->stages = g_new0(Stage, problem->model->n_stages);
    for (int number = 0; number < problem->model->n_stages; number++)
        stage_init(&bound->stages[number], problem, number);
    return bound;
}

void qiss_lower_bound_free(QissLowerBound *bound)
{
    for (int number = 0; number < bound->problem->model->n_stages; number++) {
        g_array_unref(bound->stages[number].supplies);
        g_ptr_array_unref(bound->stages[number].fronts);
    }
    g_free(bound->stages);
    g_free(bound);
}

void qiss_lower_bound_advance(QissLowerBound *bound)
{
    const QissModel *model = bound->problem->model;
    int shop = model->shops_by_stage[bound->step % model->n_shops];
    Stage *stage = &bound->stages[model->shops[shop].stage];
    g_assert(stage->steps_left > 0);
    bound->step++;
    bound->at_work = stage;
    stage->steps_left--;
    if (stage->steps_left % stage->supplies->len == 0)
        stage->shifts_left--;
    for (guint i = 0; i < stage->supplies->len; i++) {
        ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        if (supply->shop == shop)
            supply->shifts_left--;
    }
}

/* The least cost of at least @need units. Costs rise along a front, so it is that of the first
 * point with enough. */
static gint64 front_cost(const GArray *front, gint64 need)
{
    guint low = 0;
    guint high = front->len;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (g_array_index(front, Output, middle).units < need)
            low = middle + 1;
        else
            high = middle;
    }
    return low < front->len ? g_array_index(front, Output, low).cost : QISS_INFINITE_COST;
}

/* The least cost of @need extra units if shops could work any fraction of an option: the shops with
 * the lowest rates work to their limit. It is INFINITY if all together cannot make that many. */
static double fractional_cost(const Stage *stage, gint64 need)
{
    double cost = 0;
    for (guint i = 0; i < stage->supplies->len && need > 0; i++) {
        const ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        gint64 taken = MIN(need, supply->max_extra_units * supply->shifts_left);
        cost += supply->rate * (double)taken;
        need -= taken;
    }
    return need > 0 ? INFINITY : cost;
}

/* Bounds the cost for @stage to make @need more units, and adds the unrounded bound
 * to @estimate. */
static gint64 stage_bound(const Stage *stage, gint64 need, double *estimate)
{
    if (stage->steps_left < stage->fronts->len) {
        gint64 cost = front_cost(stage->fronts->pdata[stage->steps_left], need);
        *estimate += (double)cost;
        return cost;
    }

    /* The shortest options are paid in any case, and only the units beyond them are a choice. */
    gint64 fixed_cost = 0;
    for (guint i = 0; i < stage->supplies->len; i++) {
        const ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        need -= supply->shortest.units * supply->shifts_left;
        fixed_cost += supply->shortest.cost * supply->shifts_left;
    }
    need = MAX(0, need);

    /* Real options add multiples of the granularity, so both units and cost may be rounded up. */
    Output granularity = stage->granularity;
    gint64 remainder = need % granularity.units;
    gint64 rounded_need = remainder > 0 ? need - remainder + granularity.units : need;
    double extra_cost = fractional_cost(stage, rounded_need);
    if (isinf(extra_cost))
        return QISS_INFINITE_COST;
    *estimate += (double)fixed_cost + (remainder > 0 ? fractional_cost(stage, need) : extra_cost);
    double multiples = ceil(extra_cost * (1 - ROUNDING_MARGIN) / (double)granularity.cost);
    return fixed_cost + granularity.cost * (gint64)multiples;
}

gint64 qiss_lower_bound_remaining(const QissLowerBound *bound, const gint64 *line_state,
                                  double *estimate)
{
    const QissProblem *problem = bound->problem;
    const QissModel *model = problem->model;
    /* What the stage in hand has still to make of each product: the corridor's lower end, less the
     * units that are past the stage. Those in the buffer after it are not yet past the next stage,
     * so the loop adds them back. After the last stage it adds the volumes, to no effect. */
    gint64 missing[QISS_MAX_PRODUCTS];
    for (int p = 0; p < model->n_products; p++)
        missing[p] =
            problem->corridors[p].min - qiss_line_state_units_past(model, line_state, 0, p);

    gint64 total = 0;
    *estimate = 0;
    const gint64 *levels_after = line_state;
    for (const Stage *stage = bound->stages; stage < bound->stages + model->n_stages; stage++) {
        gint64 need = 0;
        for (int p = 0; p < model->n_products; p++) {
            if (missing[p] > stage->max_output[p] * stage->shifts_left)
                return QISS_INFINITE_COST;
            need += MAX(0, missing[p]);
            missing[p] += levels_after[p];
        }
        levels_after += model->n_products;
        /* Spare quota is what the stage's shared shops had no parts for in this shift, and may yet
         * spend on another product (rules.h). It is paid for already. */
        if (stage == bound->at_work)
            need -= qiss_line_state_spare_quota(bound->layout, line_state);
        total += stage_bound(stage, need, estimate);
        if (total >= QISS_INFINITE_COST)
            return QISS_INFINITE_COST;
    }
    return total;
}

gint64 qiss_lower_bound_initial(const QissProblem *problem)
{
    g_autoptr(QissLowerBound) bound = qiss_lower_bound_new(problem);
    gint64 start[QISS_MAX_LINE_STATE_WORDS] = {0};
    qiss_line_state_init(problem->model, bound->layout, start);
    double estimate = 0;
    gint64 relaxed = qiss_lower_bound_remaining(bound, start, &estimate);
    return MAX(relaxed, problem->lower_bound);
}
