#include "model/model.h"

static int extreme_option(const QissShop *shop, int sign)
{
    int best = 0;
    for (int option = 1; option < shop->n_options; option++)
        if (sign * shop->hours[option] > sign * shop->hours[best])
            best = option;
    return best;
}

int qiss_shop_shortest(const QissShop *shop)
{
    return extreme_option(shop, -1);
}

int qiss_shop_longest(const QissShop *shop)
{
    return extreme_option(shop, 1);
}

static void order_by_stage(QissModel *model)
{
    model->by_stage = g_new(int, model->n_shops);
    model->stage_starts = g_new0(int, model->n_stages + 1);
    int placed = 0;
    for (int stage = 0; stage < model->n_stages; stage++) {
        for (int i = 0; i < model->n_shops; i++)
            if (model->shops[i].stage == stage)
                model->by_stage[placed++] = i;
        model->stage_starts[stage + 1] = placed;
    }
}

void qiss_model_derive(QissModel *model)
{
    order_by_stage(model);
    model->able = g_new0(QissRange, model->n_stages);
    for (int i = 0; i < model->n_shops; i++) {
        QissShop *shop = &model->shops[i];
        int shortest = qiss_shop_shortest(shop);
        int longest = qiss_shop_longest(shop);
        shop->bits = qiss_unsigned_bits(shop->n_options - 1);
        shop->first_bit = model->shift_bits;
        model->shift_bits += shop->bits;
        model->able[shop->stage].least += shop->units[shortest];
        model->able[shop->stage].most += shop->units[longest];
        model->shift_cost.least += shop->cost[shortest];
        model->shift_cost.most += shop->cost[longest];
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
    mpz_clear(model->tick);
    g_free(model->shops);
    g_free(model->buffers);
    g_free(model->able);
    g_free(model->by_stage);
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

char *qiss_model_format_cost(const QissModel *model, gint64 ticks)
{
    QISS_BIG(scaled);
    mpz_mul_si(scaled, model->tick, ticks);
    return qiss_format_decimal(scaled, 2 * QISS_PLACES);
}

void qiss_model_ticks_reaching(const QissModel *model, const mpz_t cost, mpz_t ticks)
{
    mpz_cdiv_q(ticks, cost, model->tick);
}
