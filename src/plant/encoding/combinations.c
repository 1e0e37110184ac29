#include "plant/encoding/combinations.h"

#include <string.h>

/* Orders by the total output, then by each product's, and last by cost. */
static int compare_combinations(gconstpointer left, gconstpointer right)
{
    const QissOptionCombination *a = left;
    const QissOptionCombination *b = right;
    if (a->units != b->units)
        return a->units < b->units ? -1 : 1;
    for (int p = 0; p < QISS_MAX_PRODUCTS; p++)
        if (a->units_of[p] != b->units_of[p])
            return a->units_of[p] < b->units_of[p] ? -1 : 1;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return 0;
}

static gboolean have_same_output(const QissOptionCombination *a, const QissOptionCombination *b)
{
    return memcmp(a->units_of, b->units_of, sizeof a->units_of) == 0;
}

/* Keeps the cheapest combination for each output, and at most QISS_MAX_COMBINATIONS of those. */
static void prune_combinations(GArray *combinations)
{
    /* After sorting, the first of each run with the same output is the cheapest. */
    g_array_sort(combinations, compare_combinations);
    QissOptionCombination *items = (QissOptionCombination *)combinations->data;
    guint count = 0;
    for (guint i = 0; i < combinations->len; i++)
        if (count == 0 || !have_same_output(&items[i], &items[count - 1]))
            items[count++] = items[i];

    if (count > QISS_MAX_COMBINATIONS) {
        /* The items that stay are evenly spaced, and include the first and the last. */
        for (guint i = 0; i < QISS_MAX_COMBINATIONS; i++)
            items[i] = items[i * (count - 1) / (QISS_MAX_COMBINATIONS - 1)];
        count = QISS_MAX_COMBINATIONS;
    }
    g_array_set_size(combinations, count);
}

/* Extends each of the @combinations by each option of @shop, which has this @place in its group. */
static GArray *extend_combinations(const QissModel *model, const GArray *combinations,
                                   const QissShop *shop, int place)
{
    GArray *extended = g_array_new(FALSE, FALSE, sizeof(QissOptionCombination));
    for (guint i = 0; i < combinations->len; i++) {
        for (int option = 0; option < shop->n_options; option++) {
            QissOptionCombination next = g_array_index(combinations, QissOptionCombination, i);
            next.options[place] = option;
            next.units += shop->units[option];
            for (int p = 0; p < model->n_products; p++)
                next.units_of[p] += shop->units_of[p][option];
            next.cost += shop->cost[option];
            g_array_append_val(extended, next);
        }
    }
    return extended;
}

GArray *qiss_list_option_combinations(const QissModel *model, const QissStageGroup *group)
{
    /* The list starts with the one combination of no shops, which is all zeros. */
    GArray *combinations = g_array_new(FALSE, TRUE, sizeof(QissOptionCombination));
    g_array_set_size(combinations, 1);
    for (int place = 0; place < group->n_shops; place++) {
        const QissShop *shop = &model->shops[group->shops[place]];
        GArray *extended = extend_combinations(model, combinations, shop, place);
        g_array_unref(combinations);
        combinations = extended;
        prune_combinations(combinations);
    }
    return combinations;
}
