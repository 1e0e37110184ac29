#include "plant/encoding/weighting.h"

#include <math.h>

/* The bisection starts from -MAX_EXPONENT and MAX_EXPONENT, and its steps narrow that to 0.006.
 * Both constants are tuning choices that can change the tables. */
#define MAX_EXPONENT 48.0
#define BISECTION_STEPS 14

/* Logarithms that are closer than this are a tie, which the earlier choice wins. If rounding
 * decided ties, two machines could make different tables. */
#define TIE_TOLERANCE 1e-9

QissStageGroup qiss_stage_group_at(const QissModel *model, int place)
{
    g_assert(place >= 0 && place < model->n_shops);
    const QissShop *first = &model->shops[model->shops_by_stage[place]];
    int n_left_in_stage = model->stage_starts[first->stage + 1] - place;
    QissStageGroup group = {.stage = first->stage, .shops = &model->shops_by_stage[place]};
    if (qiss_stage_has_shared_shop(model, first->stage)) {
        group.product = QISS_SHARED;
        group.n_shops = n_left_in_stage;
        return group;
    }
    group.product = first->product;
    while (group.n_shops < n_left_in_stage &&
           model->shops[group.shops[group.n_shops]].product == group.product)
        group.n_shops++;
    return group;
}

double qiss_stage_output_span(const QissModel *model, int stage)
{
    return (double)MAX(1, model->stage_output[stage].max - model->stage_output[stage].min);
}

QissLookupTable *qiss_encoding_add_table(QissEncoding *encoding, const int *shops, int n_shops,
                                         int bits, int n_keys)
{
    g_assert(encoding->n_tables < QISS_MAX_SHOPS);
    g_assert(bits >= 0 && bits <= QISS_MAX_CODE_BITS);
    QissLookupTable *table = &encoding->tables[encoding->n_tables++];
    *table = (QissLookupTable){
        .shops = shops,
        .n_shops = n_shops,
        .first_bit = encoding->shift_bits,
        .bits = bits,
        .key_kind = QISS_KEY_NONE,
        .n_keys = n_keys,
        .reachable = g_new0(gboolean, n_keys),
        .options = g_malloc0(((gsize)n_keys << bits) * n_shops),
    };
    for (int key = 0; key < n_keys; key++)
        table->reachable[key] = TRUE;
    encoding->shift_bits += bits;
    return table;
}

/* Sainte-Laguë's method gives out one code at a time, to the choice with the greatest quotient
 * weight / (2 * its codes so far + 1). The quotients are held as logarithms, so that no weight can
 * overflow. */
void qiss_apportion(const double *log_weights, int n_choices, int n_codes, int min_codes,
                    int *choice_of_code)
{
    g_assert(n_choices > 0 && min_codes * n_choices <= n_codes);
    g_autofree int *shares = g_new0(int, n_choices);
    g_autofree double *log_quotients = g_new0(double, n_choices);
    for (int i = 0; i < n_choices; i++) {
        shares[i] = min_codes;
        log_quotients[i] = log_weights[i] - log(2 * min_codes + 1);
    }
    for (int given = min_codes * n_choices; given < n_codes; given++) {
        int best = 0;
        for (int i = 1; i < n_choices; i++)
            if (log_quotients[i] > log_quotients[best] + TIE_TOLERANCE)
                best = i;
        shares[best]++;
        log_quotients[best] = log_weights[best] - log(2 * shares[best] + 1);
    }
    int code = 0;
    for (int i = 0; i < n_choices; i++)
        for (int share = 0; share < shares[i]; share++)
            choice_of_code[code++] = i;
}

gboolean qiss_fit_weight_exponent(QissFillTablesFunc fill_tables, gpointer data)
{
    double low = -MAX_EXPONENT;
    double high = MAX_EXPONENT;
    for (int step = 0; step < BISECTION_STEPS; step++) {
        double middle = (low + high) / 2;
        if (fill_tables(middle, data) >= 0)
            high = middle;
        else
            low = middle;
    }
    /* The last step may have filled the tables for an exponent that was too low. */
    return fill_tables(high, data) >= 0;
}
