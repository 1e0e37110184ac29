#include "plant/encoding/weighting.h"

#include <math.h>

#define MOST_TILT 48.0
#define HALVINGS 14

QissStageGroup qiss_stage_group_at(const QissModel *model, int place)
{
    const QissShop *first = &model->shops[model->shops_by_stage[place]];
    int end = model->stage_starts[first->stage + 1];
    gboolean is_whole = model->shops[model->shops_by_stage[end - 1]].product == QISS_SHARED;
    QissStageGroup team = {first->stage, is_whole ? QISS_SHARED : first->product,
                           model->shops_by_stage + place, 0};
    while (place + team.n_shops < end &&
           (is_whole || model->shops[team.shops[team.n_shops]].product == team.product))
        team.n_shops++;
    return team;
}

QissLookupTable *qiss_encoding_add_table(QissEncoding *encoding, const int *shops, int n_shops,
                                         int bits, int n_cases)
{
    QissLookupTable *pick = &encoding->tables[encoding->n_tables++];
    *pick = (QissLookupTable){shops,
                              n_shops,
                              encoding->shift_bits,
                              bits,
                              .n_keys = n_cases,
                              .reachable = g_new0(gboolean, n_cases),
                              .options = g_malloc0(((gsize)n_cases << bits) * n_shops)};
    for (int i = 0; i < n_cases; i++)
        pick->reachable[i] = TRUE;
    encoding->shift_bits += bits;
    return pick;
}

void qiss_apportion(const double *logits, int count, int codes, int fewest, int *choices)
{
    g_autofree int *shares = g_new0(int, count);
    g_autofree double *claims = g_new0(double, count);
    for (int i = 0; i < count; i++) {
        shares[i] = fewest;
        claims[i] = logits[i] - log(2 * fewest + 1);
    }
    for (int given = fewest * count; given < codes; given++) {
        int best = 0;
        /* Rounding must not decide a tie, or two machines could differ. */
        for (int i = 1; i < count; i++)
            best = claims[i] > claims[best] + 1e-9 ? i : best;
        claims[best] = logits[best] - log(2 * ++shares[best] + 1);
    }
    for (int i = 0; i < count; i++)
        for (int share = 0; share < shares[i]; share++)
            *choices++ = i;
}

gboolean qiss_fit_weight_exponent(QissFillTablesFunc tilter, gpointer data)
{
    double low = -MOST_TILT;
    double high = MOST_TILT;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(tilter(middle, data) >= 0 ? &high : &low) = middle;
    }
    return tilter(high, data) >= 0;
}
