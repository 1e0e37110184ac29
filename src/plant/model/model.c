#include "plant/model/model.h"

int qiss_shop_shortest_option(const QissShop *shop)
{
    int shortest = 0;
    for (int option = 1; option < shop->n_options; option++)
        if (shop->hours[option] < shop->hours[shortest])
            shortest = option;
    return shortest;
}

int qiss_shop_longest_option(const QissShop *shop)
{
    int longest = 0;
    for (int option = 1; option < shop->n_options; option++)
        if (shop->hours[option] > shop->hours[longest])
            longest = option;
    return longest;
}

/* Appends the shops that have this @stage and @product to shops_by_stage, which has @placed so far.
 * Returns the new count. */
static int place_shops(QissModel *model, int stage, int product, int placed)
{
    for (int i = 0; i < model->n_shops; i++)
        if (model->shops[i].stage == stage && model->shops[i].product == product)
            model->shops_by_stage[placed++] = i;
    return placed;
}

static void order_by_stage(QissModel *model)
{
    model->shops_by_stage = g_new(int, model->n_shops);
    model->stage_starts = g_new0(int, model->n_stages + 1);
    int placed = 0;
    for (int stage = 0; stage < model->n_stages; stage++) {
        for (int p = 0; p < model->n_products; p++)
            placed = place_shops(model, stage, p, placed);
        placed = place_shops(model, stage, QISS_SHARED, placed);
        g_assert(placed > model->stage_starts[stage]);
        model->stage_starts[stage + 1] = placed;
    }
    g_assert(placed == model->n_shops);
}

gboolean qiss_stage_draw_order_matters(const QissModel *model, int stage, int product)
{
    if (!qiss_stage_fills_spare_quota(model, stage))
        return FALSE;
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++)
        if (model->shops[model->shops_by_stage[i]].product == product)
            return TRUE;
    return FALSE;
}

const gint64 *qiss_shop_group_units(QissShopGroup group, const QissShop *shop)
{
    gboolean is_shared = shop->product == QISS_SHARED;
    if (shop->stage != group.stage)
        return NULL;
    if (group.shops == QISS_DEDICATED_SHOPS && is_shared)
        return NULL;
    if (group.shops == QISS_SHARED_SHOPS && !is_shared)
        return NULL;
    if (group.product == QISS_SHARED)
        return shop->units;
    if (is_shared || shop->product == group.product)
        return shop->units_of[group.product];
    return NULL;
}

/* Splits the units of a shared shop's @option among the products by the largest remainder method,
 * in the ratio of their targets, or evenly if all targets are zero. Each quota is rounded down, and
 * the units left over go one each to the largest remainders. The earlier product wins a tie. */
static void split_into_quotas(const QissModel *model, QissShop *shop, int option)
{
    gboolean has_targets = model->target_per_day > 0;
    gint64 total_weight = has_targets ? model->target_per_day : model->n_products;
    g_assert(total_weight > 0);
    gint64 remainders[QISS_MAX_PRODUCTS] = {0};
    gint64 left_over = shop->units[option];
    for (int p = 0; p < model->n_products; p++) {
        gint64 weight = has_targets ? model->products[p].target_per_day : 1;
        __int128 weighted_units = (__int128)shop->units[option] * weight;
        shop->units_of[p][option] = (gint64)(weighted_units / total_weight);
        remainders[p] = (gint64)(weighted_units % total_weight);
        left_over -= shop->units_of[p][option];
    }
    g_assert(left_over < model->n_products);
    for (; left_over > 0; left_over--) {
        int largest = 0;
        for (int p = 1; p < model->n_products; p++)
            if (remainders[p] > remainders[largest])
                largest = p;
        shop->units_of[largest][option]++;
        remainders[largest] = -1;
    }
}

static void split_among_products(const QissModel *model, QissShop *shop)
{
    for (int option = 0; option < shop->n_options; option++) {
        if (shop->product == QISS_SHARED)
            split_into_quotas(model, shop, option);
        else
            shop->units_of[shop->product][option] = shop->units[option];
    }
}

/* Adds what @shop can make and cost in a shift to the model's ranges. */
static void add_to_ranges(QissModel *model, const QissShop *shop)
{
    int shortest = qiss_shop_shortest_option(shop);
    int longest = qiss_shop_longest_option(shop);
    model->stage_output[shop->stage].min += shop->units[shortest];
    model->stage_output[shop->stage].max += shop->units[longest];
    model->shift_cost.min += shop->cost[shortest];
    model->shift_cost.max += shop->cost[longest];

    /* Under largest remainders a quota can shrink as the total grows (the Alabama paradox). So a
     * product's extremes need not be at the shortest and the longest option. */
    for (int p = 0; p < model->n_products; p++) {
        QissRange units = {G_MAXINT64, 0};
        for (int option = 0; option < shop->n_options; option++) {
            units.min = MIN(units.min, shop->units_of[p][option]);
            units.max = MAX(units.max, shop->units_of[p][option]);
        }
        QissRange *output = &model->product_output[shop->stage * model->n_products + p];
        output->min += units.min;
        output->max += units.max;
    }
}

void qiss_model_derive(QissModel *model)
{
    g_assert(model->n_buffers == model->n_stages - 1);
    g_assert(model->n_stages * model->n_products <= QISS_MAX_SHOPS);

    model->n_levels = model->n_buffers * model->n_products;
    order_by_stage(model);
    model->stage_output = g_new0(QissRange, model->n_stages);
    model->product_output = g_new0(QissRange, (gsize)model->n_stages * model->n_products);
    for (int i = 0; i < model->n_shops; i++) {
        QissShop *shop = &model->shops[i];
        shop->bits = qiss_unsigned_bits(shop->n_options - 1);
        shop->first_bit = model->shift_bits;
        model->shift_bits += shop->bits;
        split_among_products(model, shop);
        add_to_ranges(model, shop);
    }
}

void qiss_model_free(QissModel *model)
{
    if (!model)
        return;
    for (int i = 0; i < model->n_shops; i++)
        g_free(model->shops[i].name);
    for (int i = 0; i < model->n_buffers; i++)
        g_free(model->buffers[i].name);
    for (int i = 0; i < model->n_products; i++)
        g_free(model->products[i].name);
    g_free(model->product_output);
    mpz_clear(model->cost_unit);
    g_free(model->shops);
    g_free(model->buffers);
    g_free(model->stage_output);
    g_free(model->shops_by_stage);
    g_free(model->stage_starts);
    g_ptr_array_unref(model->warnings);
    g_free(model->name);
    g_free(model);
}

char *qiss_format_hours(gint64 hours)
{
    QISS_BIG(scaled);
    mpz_set_si(scaled, hours);
    return qiss_format_decimal(scaled, QISS_PLACES);
}

char *qiss_model_format_cost(const QissModel *model, gint64 cost_units)
{
    QISS_BIG(scaled);
    mpz_mul_si(scaled, model->cost_unit, cost_units);
    return qiss_format_decimal(scaled, 2 * QISS_PLACES);
}

void qiss_model_cost_units_ceil(const QissModel *model, const mpz_t cost, mpz_t cost_units)
{
    mpz_cdiv_q(cost_units, cost, model->cost_unit);
}
