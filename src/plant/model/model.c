#include "plant/model/model.h"

static int extreme_option(const QissShop *shop, int sign)
{
    int best = 0;
    for (int option = 1; option < shop->n_options; option++)
        if (sign * shop->hours[option] > sign * shop->hours[best])
            best = option;
    return best;
}

int qiss_shop_shortest_option(const QissShop *shop)
{
    return extreme_option(shop, -1);
}

int qiss_shop_longest_option(const QissShop *shop)
{
    return extreme_option(shop, 1);
}

static void order_by_stage(QissModel *model)
{
    model->shops_by_stage = g_new(int, model->n_shops);
    model->stage_starts = g_new0(int, model->n_stages + 1);
    int placed = 0;
    for (int stage = 0; stage < model->n_stages; stage++) {
        for (int p = 0; p <= model->n_products; p++)
            for (int i = 0; i < model->n_shops; i++)
                if (model->shops[i].stage == stage &&
                    model->shops[i].product == (p < model->n_products ? p : QISS_SHARED))
                    model->shops_by_stage[placed++] = i;
        model->stage_starts[stage + 1] = placed;
    }
}

gboolean qiss_stage_draw_order_matters(const QissModel *model, int stage, int product)
{
    for (int i = model->stage_starts[stage];
         qiss_stage_fills_spare_quota(model, stage) && i < model->stage_starts[stage + 1]; i++)
        if (model->shops[model->shops_by_stage[i]].product == product)
            return TRUE;
    return FALSE;
}

const gint64 *qiss_shop_group_units(QissShopGroup group, const QissShop *shop)
{
    gboolean is_shared = shop->product == QISS_SHARED;
    if (shop->stage != group.stage ||
        group.shops == (is_shared ? QISS_DEDICATED_SHOPS : QISS_SHARED_SHOPS))
        return NULL;
    if (group.product == QISS_SHARED)
        return shop->units;
    return is_shared || shop->product == group.product ? shop->units_of[group.product] : NULL;
}

/* By largest remainders, in the ratio of the targets; if all of those are zero, evenly. */
static void split_into_quotas(const QissModel *model, QissShop *shop, int option)
{
    gint64 whole = model->target_per_day ? model->target_per_day : model->n_products;
    gint64 remainders[QISS_MAX_PRODUCTS] = {0};
    gint64 left = shop->units[option];
    for (int p = 0; p < model->n_products; p++) {
        __int128 share = (__int128)shop->units[option] *
                         (model->target_per_day ? model->products[p].target_per_day : 1);
        left -= shop->units_of[p][option] = (gint64)(share / MAX(1, whole));
        remainders[p] = (gint64)(share % MAX(1, whole));
    }
    for (; left > 0; left--) {
        int largest = 0;
        for (int p = 1; p < model->n_products; p++)
            largest = remainders[p] > remainders[largest] ? p : largest;
        shop->units_of[largest][option]++;
        remainders[largest] = -1;
    }
}

static void split_among_products(QissModel *model, QissShop *shop)
{
    for (int option = 0; option < shop->n_options; option++) {
        if (shop->product == QISS_SHARED)
            split_into_quotas(model, shop, option);
        else
            shop->units_of[shop->product][option] = shop->units[option];
    }
    for (int p = 0; p < model->n_products; p++) {
        QissRange own = {G_MAXINT64, 0};
        for (int option = 0; option < shop->n_options; option++)
            own = (QissRange){MIN(own.min, shop->units_of[p][option]),
                              MAX(own.max, shop->units_of[p][option])};
        model->product_output[shop->stage * model->n_products + p].min += own.min;
        model->product_output[shop->stage * model->n_products + p].max += own.max;
    }
}

void qiss_model_derive(QissModel *model)
{
    model->n_levels = model->n_buffers * model->n_products;
    model->product_output = g_new0(QissRange, model->n_levels + model->n_products);
    order_by_stage(model);
    model->stage_output = g_new0(QissRange, model->n_stages);
    for (int i = 0; i < model->n_shops; i++) {
        QissShop *shop = &model->shops[i];
        int shortest = qiss_shop_shortest_option(shop);
        int longest = qiss_shop_longest_option(shop);
        split_among_products(model, shop);
        shop->bits = qiss_unsigned_bits(shop->n_options - 1);
        shop->first_bit = model->shift_bits;
        model->shift_bits += shop->bits;
        model->stage_output[shop->stage].min += shop->units[shortest];
        model->stage_output[shop->stage].max += shop->units[longest];
        model->shift_cost.min += shop->cost[shortest];
        model->shift_cost.max += shop->cost[longest];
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
