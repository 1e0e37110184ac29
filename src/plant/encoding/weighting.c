#include "plant/encoding/weighting.h"

#include <math.h>

#define MAX_EXPONENT 48.0
#define BISECTION_STEPS 14

QissStageGroup qiss_stage_group_at(const QissModel *model, int place)
{
    const QissShop *first = &model->shops[model->shops_by_stage[place]];
    int end = model->stage_starts[first->stage + 1];
    gboolean has_shared_shop = model->shops[model->shops_by_stage[end - 1]].product == QISS_SHARED;
    QissStageGroup group = {first->stage, has_shared_shop ? QISS_SHARED : first->product,
                            model->shops_by_stage + place, 0};
    while (place + group.n_shops < end &&
           (has_shared_shop || model->shops[group.shops[group.n_shops]].product == group.product))
        group.n_shops++;
    return group;
}

QissLookupTable *qiss_encoding_add_table(QissEncoding *encoding, const int *shops, int n_shops,
                                         int bits, int n_keys)
{
    QissLookupTable *table = &encoding->tables[encoding->n_tables++];
    *table = (QissLookupTable){shops,
                               n_shops,
                               encoding->shift_bits,
                               bits,
                               .n_keys = n_keys,
                               .reachable = g_new0(gboolean, n_keys),
                               .options = g_malloc0(((gsize)n_keys << bits) * n_shops)};
    for (int i = 0; i < n_keys; i++)
        table->reachable[i] = TRUE;
    encoding->shift_bits += bits;
    return table;
}

void qiss_apportion(const double *log_weights, int count, int codes, int min_codes, int *choices)
{
    g_autofree int *shares = g_new0(int, count);
    g_autofree double *log_quotients = g_new0(double, count);
    for (int i = 0; i < count; i++) {
        shares[i] = min_codes;
        log_quotients[i] = log_weights[i] - log(2 * min_codes + 1);
    }
    for (int given = min_codes * count; given < codes; given++) {
        int best = 0;
        /* Rounding must not decide a tie, or two machines could differ. */
        for (int i = 1; i < count; i++)
            best = log_quotients[i] > log_quotients[best] + 1e-9 ? i : best;
        log_quotients[best] = log_weights[best] - log(2 * ++shares[best] + 1);
    }
    for (int i = 0; i < count; i++)
        for (int share = 0; share < shares[i]; share++)
            *choices++ = i;
}

gboolean qiss_fit_weight_exponent(QissFillTablesFunc fill_tables, gpointer data)
{
    double low = -MAX_EXPONENT;
    double high = MAX_EXPONENT;
    for (int i = 0; i < BISECTION_STEPS; i++) {
        double middle = (low + high) / 2;
        *(fill_tables(middle, data) >= 0 ? &high : &low) = middle;
    }
    return fill_tables(high, data) >= 0;
}
