#include "plant/solve/lower-bound.h"

#include <math.h>

/* Near the end, the cheapest way to each output is listed, as long as the lists stay short. */
#define MAX_FRONT_STEPS 24
#define MAX_FRONT_POINTS 3000

typedef struct {
    gint64 units, cost;
} Output;

/* What a shop can add to its shortest option, at no less than @rate for a unit. */
typedef struct {
    Output least;
    gint64 span, shifts_left;
    double rate;
    int shop;
} ShopSupply;

typedef struct {
    gint64 needs[QISS_MAX_PRODUCTS], max_output[QISS_MAX_PRODUCTS];
    gint64 steps_left, shifts_left;
    Output granularity; /* what the suppliers add is a multiple of this */
    GArray *supplies;   /* the cheapest first */
    GPtrArray *fronts;  /* by steps left: the Offers that no other beats, from the least up */
} Stage;

struct QissLowerBound {
    const QissModel *model;
    gint64 step;
    Stage *stages;
    const Stage *at_work;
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
    ShopSupply supply = {
        {shop->units[shortest], shop->cost[shortest]}, 0, problem->shifts, 0, number};
    for (int option = 0; option < shop->n_options; option++) {
        Output more = {shop->units[option] - supply.least.units,
                       shop->cost[option] - supply.least.cost};
        stage->granularity = (Output){qiss_gcd(stage->granularity.units, more.units),
                                      qiss_gcd(stage->granularity.cost, more.cost)};
        if (more.units == 0)
            continue;
        double rate = (double)more.cost / (double)more.units;
        supply.rate = supply.span ? fmin(supply.rate, rate) : rate;
        supply.span = MAX(supply.span, more.units);
    }
    g_array_append_val(stage->supplies, supply);
}

/* Merges @front with @offers, to each of which @option is added. Both run from the least up. */
static GArray *merge_fronts(const GArray *front, const GArray *outputs, Output option)
{
    GArray *both = g_array_sized_new(FALSE, FALSE, sizeof(Output), front->len + outputs->len);
    for (guint i = 0, j = 0; i < front->len || j < outputs->len;) {
        Output next =
            j < outputs->len ? g_array_index(outputs, Output, j) : (Output){QISS_INFINITE_COST, 0};
        next = (Output){next.units + option.units, next.cost + option.cost};
        if (i < front->len && g_array_index(front, Output, i).units <= next.units)
            next = g_array_index(front, Output, i++);
        else
            j++;
        while (both->len && g_array_index(both, Output, both->len - 1).cost >= next.cost)
            g_array_set_size(both, both->len - 1);
        g_array_append_val(both, next);
    }
    return both;
}

static void build_fronts(Stage *stage, const QissModel *model, int number)
{
    int shops = (int)stage->supplies->len;
    GArray *last =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Output)), &(Output){0, 0}, 1);
    g_ptr_array_add(stage->fronts, last);
    for (int left = 0; left < MIN(stage->steps_left, MAX_FRONT_STEPS) &&
                       (int)last->len < MAX_FRONT_POINTS / model->n_stages;
         left++) {
        const QissShop *shop =
            &model
                 ->shops[model->shops_by_stage[model->stage_starts[number + 1] - 1 - left % shops]];
        GArray *front = g_array_new(FALSE, FALSE, sizeof(Output));
        for (int option = 0; option < shop->n_options; option++) {
            g_autoptr(GArray) before = front;
            front = merge_fronts(before, last, (Output){shop->units[option], shop->cost[option]});
        }
        g_ptr_array_add(stage->fronts, last = front);
    }
}

QissLowerBound *qiss_lower_bound_new(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissLowerBound *bound = g_new(QissLowerBound, 1);
    *bound = (QissLowerBound){model, 0, g_new0(Stage, model->n_stages), NULL};
    for (int number = 0; number < model->n_stages; number++) {
        Stage *stage = &bound->stages[number];
        for (int p = 0; p < model->n_products; p++) {
            stage->needs[p] = qiss_stage_required_output(problem, number, p);
            stage->max_output[p] = qiss_stage_max_output(model, number, p);
        }
        stage->shifts_left = problem->shifts;
        stage->supplies = g_array_new(FALSE, FALSE, sizeof(ShopSupply));
        stage->fronts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
        for (int i = model->stage_starts[number]; i < model->stage_starts[number + 1]; i++)
            add_supply(stage, problem, model->shops_by_stage[i]);
        g_array_sort(stage->supplies, by_rate);
        stage->granularity =
            (Output){MAX(1, stage->granularity.units), MAX(1, stage->granularity.cost)};
        stage->steps_left = problem->shifts * stage->supplies->len;
        build_fronts(stage, model, number);
    }
    return bound;
}

void qiss_lower_bound_free(QissLowerBound *bound)
{
    for (int number = 0; number < bound->model->n_stages; number++) {
        g_array_unref(bound->stages[number].supplies);
        g_ptr_array_unref(bound->stages[number].fronts);
    }
    g_free(bound->stages);
    g_free(bound);
}

void qiss_lower_bound_advance(QissLowerBound *bound)
{
    int shop = bound->model->shops_by_stage[bound->step++ % bound->model->n_shops];
    Stage *stage = &bound->stages[bound->model->shops[shop].stage];
    bound->at_work = stage;
    stage->shifts_left -= --stage->steps_left % stage->supplies->len == 0;
    for (guint i = 0; i < stage->supplies->len; i++) {
        ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        supply->shifts_left -= supply->shop == shop;
    }
}

static gint64 front_cost(const GArray *front, gint64 need)
{
    guint low = 0;
    for (guint high = front->len; low < high;) {
        guint middle = (low + high) / 2;
        if (g_array_index(front, Output, middle).units < need)
            low = middle + 1;
        else
            high = middle;
    }
    return low < front->len ? g_array_index(front, Output, low).cost : QISS_INFINITE_COST;
}

/* The cheapest suppliers work to their limit, as if in fractions of a shift. */
static double fractional_cost(const Stage *stage, gint64 need)
{
    double cost = 0;
    for (guint i = 0; need > 0 && i < stage->supplies->len; i++) {
        const ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        gint64 taken = MIN(need, supply->span * supply->shifts_left);
        cost += supply->rate * (double)taken;
        need -= taken;
    }
    return need > 0 ? INFINITY : cost;
}

static gint64 stage_bound(const Stage *stage, gint64 need, double *estimate)
{
    if (stage->steps_left < stage->fronts->len) {
        gint64 cost = front_cost(stage->fronts->pdata[stage->steps_left], need);
        *estimate += (double)cost;
        return cost;
    }
    gint64 least = 0;
    for (guint i = 0; i < stage->supplies->len; i++) {
        const ShopSupply *supply = &g_array_index(stage->supplies, ShopSupply, i);
        need -= supply->least.units * supply->shifts_left;
        least += supply->least.cost * supply->shifts_left;
    }
    need = MAX(0, need);
    gint64 over = need % stage->granularity.units;
    double more = fractional_cost(stage, over ? need - over + stage->granularity.units : need);
    if (isinf(more))
        return QISS_INFINITE_COST;
    *estimate += (double)least + (over ? fractional_cost(stage, need) : more);
    /* Rounding errors must not lift the bound. */
    return least + stage->granularity.cost *
                       (gint64)ceil(more * (1 - 1e-13) / (double)stage->granularity.cost);
}

gint64 qiss_lower_bound_remaining(const QissLowerBound *bound, const gint64 *made, gint64 spare,
                                  double *estimate)
{
    gint64 remaining = 0;
    *estimate = 0;
    for (const Stage *stage = bound->stages;
         stage < bound->stages + bound->model->n_stages && remaining < QISS_INFINITE_COST;
         stage++) {
        gint64 need = stage == bound->at_work ? -spare : 0;
        for (int p = 0; p < bound->model->n_products; p++) {
            gint64 own = stage->needs[p] - *made++;
            if (own > stage->max_output[p] * stage->shifts_left)
                return QISS_INFINITE_COST;
            need += MAX(0, own);
        }
        remaining += stage_bound(stage, need, estimate);
    }
    return MIN(remaining, QISS_INFINITE_COST);
}
