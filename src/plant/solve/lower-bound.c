#include "plant/solve/lower-bound.h"

#include <math.h>

/* Near the end, the cheapest way to each output is listed, as long as the lists stay short. */
#define MOST_LISTED_SHIFTS 24
#define MOST_OFFERS 3000

typedef struct {
    gint64 units, cost;
} Offer;

/* What a shop can add to its shortest option, at no less than @rate for a unit. */
typedef struct {
    Offer least;
    gint64 span, shifts_left;
    double rate;
    int shop;
} Supplier;

typedef struct {
    gint64 needs[QISS_MAX_PRODUCTS], reaches[QISS_MAX_PRODUCTS];
    gint64 steps_left, shifts_left;
    Offer grain;       /* what the suppliers add is a multiple of this */
    GArray *suppliers; /* the cheapest first */
    GPtrArray *fronts; /* by steps left: the Offers that no other beats, from the least up */
} Stage;

struct QissLowerBound {
    const QissModel *model;
    gint64 step;
    Stage *stages;
    const Stage *at_work;
};

static int by_rate(gconstpointer left, gconstpointer right)
{
    double a = ((const Supplier *)left)->rate;
    double b = ((const Supplier *)right)->rate;
    return (a > b) - (a < b);
}

static void add_supplier(Stage *stage, const QissProblem *problem, int number)
{
    const QissShop *shop = &problem->model->shops[number];
    int shortest = qiss_shop_shortest_option(shop);
    Supplier supplier = {
        {shop->units[shortest], shop->cost[shortest]}, 0, problem->shifts, 0, number};
    for (int option = 0; option < shop->n_options; option++) {
        Offer more = {shop->units[option] - supplier.least.units,
                      shop->cost[option] - supplier.least.cost};
        stage->grain = (Offer){qiss_gcd(stage->grain.units, more.units),
                               qiss_gcd(stage->grain.cost, more.cost)};
        if (more.units == 0)
            continue;
        double rate = (double)more.cost / (double)more.units;
        supplier.rate = supplier.span ? fmin(supplier.rate, rate) : rate;
        supplier.span = MAX(supplier.span, more.units);
    }
    g_array_append_val(stage->suppliers, supplier);
}

/* Merges @front with @offers, to each of which @option is added. Both run from the least up. */
static GArray *merged(const GArray *front, const GArray *offers, Offer option)
{
    GArray *both = g_array_sized_new(FALSE, FALSE, sizeof(Offer), front->len + offers->len);
    for (guint i = 0, j = 0; i < front->len || j < offers->len;) {
        Offer next =
            j < offers->len ? g_array_index(offers, Offer, j) : (Offer){QISS_INFINITE_COST, 0};
        next = (Offer){next.units + option.units, next.cost + option.cost};
        if (i < front->len && g_array_index(front, Offer, i).units <= next.units)
            next = g_array_index(front, Offer, i++);
        else
            j++;
        while (both->len && g_array_index(both, Offer, both->len - 1).cost >= next.cost)
            g_array_set_size(both, both->len - 1);
        g_array_append_val(both, next);
    }
    return both;
}

static void list_fronts(Stage *stage, const QissModel *model, int number)
{
    int shops = (int)stage->suppliers->len;
    GArray *last = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Offer)), &(Offer){0, 0}, 1);
    g_ptr_array_add(stage->fronts, last);
    for (int left = 0; left < MIN(stage->steps_left, MOST_LISTED_SHIFTS) &&
                       (int)last->len < MOST_OFFERS / model->n_stages;
         left++) {
        const QissShop *shop =
            &model
                 ->shops[model->shops_by_stage[model->stage_starts[number + 1] - 1 - left % shops]];
        GArray *front = g_array_new(FALSE, FALSE, sizeof(Offer));
        for (int option = 0; option < shop->n_options; option++) {
            g_autoptr(GArray) before = front;
            front = merged(before, last, (Offer){shop->units[option], shop->cost[option]});
        }
        g_ptr_array_add(stage->fronts, last = front);
    }
}

QissLowerBound *qiss_lower_bound_new(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissLowerBound *floor = g_new(QissLowerBound, 1);
    *floor = (QissLowerBound){model, 0, g_new0(Stage, model->n_stages), NULL};
    for (int number = 0; number < model->n_stages; number++) {
        Stage *stage = &floor->stages[number];
        for (int p = 0; p < model->n_products; p++) {
            stage->needs[p] = qiss_stage_required_output(problem, number, p);
            stage->reaches[p] = qiss_stage_max_output(model, number, p);
        }
        stage->shifts_left = problem->shifts;
        stage->suppliers = g_array_new(FALSE, FALSE, sizeof(Supplier));
        stage->fronts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
        for (int i = model->stage_starts[number]; i < model->stage_starts[number + 1]; i++)
            add_supplier(stage, problem, model->shops_by_stage[i]);
        g_array_sort(stage->suppliers, by_rate);
        stage->grain = (Offer){MAX(1, stage->grain.units), MAX(1, stage->grain.cost)};
        stage->steps_left = problem->shifts * stage->suppliers->len;
        list_fronts(stage, model, number);
    }
    return floor;
}

void qiss_lower_bound_free(QissLowerBound *floor)
{
    for (int number = 0; number < floor->model->n_stages; number++) {
        g_array_unref(floor->stages[number].suppliers);
        g_ptr_array_unref(floor->stages[number].fronts);
    }
    g_free(floor->stages);
    g_free(floor);
}

void qiss_lower_bound_advance(QissLowerBound *floor)
{
    int shop = floor->model->shops_by_stage[floor->step++ % floor->model->n_shops];
    Stage *stage = &floor->stages[floor->model->shops[shop].stage];
    floor->at_work = stage;
    stage->shifts_left -= --stage->steps_left % stage->suppliers->len == 0;
    for (guint i = 0; i < stage->suppliers->len; i++) {
        Supplier *supplier = &g_array_index(stage->suppliers, Supplier, i);
        supplier->shifts_left -= supplier->shop == shop;
    }
}

static gint64 look_up(const GArray *front, gint64 need)
{
    guint low = 0;
    for (guint high = front->len; low < high;) {
        guint middle = (low + high) / 2;
        if (g_array_index(front, Offer, middle).units < need)
            low = middle + 1;
        else
            high = middle;
    }
    return low < front->len ? g_array_index(front, Offer, low).cost : QISS_INFINITE_COST;
}

/* The cheapest suppliers work to their limit, as if in fractions of a shift. */
static double fill(const Stage *stage, gint64 need)
{
    double cost = 0;
    for (guint i = 0; need > 0 && i < stage->suppliers->len; i++) {
        const Supplier *supplier = &g_array_index(stage->suppliers, Supplier, i);
        gint64 taken = MIN(need, supplier->span * supplier->shifts_left);
        cost += supplier->rate * (double)taken;
        need -= taken;
    }
    return need > 0 ? INFINITY : cost;
}

static gint64 stage_rest(const Stage *stage, gint64 need, double *smooth)
{
    if (stage->steps_left < stage->fronts->len) {
        gint64 cost = look_up(stage->fronts->pdata[stage->steps_left], need);
        *smooth += (double)cost;
        return cost;
    }
    gint64 least = 0;
    for (guint i = 0; i < stage->suppliers->len; i++) {
        const Supplier *supplier = &g_array_index(stage->suppliers, Supplier, i);
        need -= supplier->least.units * supplier->shifts_left;
        least += supplier->least.cost * supplier->shifts_left;
    }
    need = MAX(0, need);
    gint64 over = need % stage->grain.units;
    double more = fill(stage, over ? need - over + stage->grain.units : need);
    if (isinf(more))
        return QISS_INFINITE_COST;
    *smooth += (double)least + (over ? fill(stage, need) : more);
    /* Rounding errors must not lift the bound. */
    return least + stage->grain.cost * (gint64)ceil(more * (1 - 1e-13) / (double)stage->grain.cost);
}

gint64 qiss_lower_bound_remaining(const QissLowerBound *floor, const gint64 *made, gint64 spare,
                                  double *smooth)
{
    gint64 rest = 0;
    *smooth = 0;
    for (const Stage *stage = floor->stages;
         stage < floor->stages + floor->model->n_stages && rest < QISS_INFINITE_COST; stage++) {
        gint64 need = stage == floor->at_work ? -spare : 0;
        for (int p = 0; p < floor->model->n_products; p++) {
            gint64 own = stage->needs[p] - *made++;
            if (own > stage->reaches[p] * stage->shifts_left)
                return QISS_INFINITE_COST;
            need += MAX(0, own);
        }
        rest += stage_rest(stage, need, smooth);
    }
    return MIN(rest, QISS_INFINITE_COST);
}
