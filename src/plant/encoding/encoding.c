#include "plant/encoding/encoding.h"
#include "plant/model/schedule.h"

/* The bit of a key which says that the slack is too large for the bits below it. */
#define LARGE_SLACK (1 << QISS_SLACK_BITS)

const char *qiss_encoding_name(QissEncodingKind kind)
{
    static const char *const names[] = {
        [QISS_PLAIN] = "plain",
        [QISS_WEIGHTED] = "weighted",
        [QISS_GUIDED] = "guided",
    };
    return names[kind];
}

void qiss_encoding_free(QissEncoding *encoding)
{
    if (!encoding)
        return;
    for (int i = 0; i < encoding->n_tables; i++) {
        g_free(encoding->tables[i].reachable);
        g_free(encoding->tables[i].options);
    }
    g_free(encoding);
}

/* The levels lie buffer by buffer, so level i is in buffer i / n_products. One above the capacity
 * belongs to a schedule that is already invalid. It is clamped so that decoding can go on within
 * the table. */
static int levels_key(const QissModel *model, const gint64 *levels)
{
    gint64 key = 0;
    for (int i = model->n_levels - 1; i >= 0; i--) {
        gint64 capacity = model->buffers[i / model->n_products].capacity;
        key = key << qiss_unsigned_bits(capacity) | MIN(levels[i], capacity);
    }
    return (int)key;
}

/* What the stage after that of @table is scheduled to make of the table's product. */
static gint64 scheduled_demand(const QissModel *model, const QissLookupTable *table,
                               const guint8 *shop_options)
{
    QissShopGroup next = {table->stage + 1, table->product, QISS_ALL_SHOPS};
    gint64 demand = 0;
    for (int i = model->stage_starts[next.stage]; i < model->stage_starts[next.stage + 1]; i++) {
        int shop = model->shops_by_stage[i];
        const gint64 *units = qiss_shop_group_units(next, &model->shops[shop]);
        if (units)
            demand += units[shop_options[shop]];
    }
    return demand;
}

static int slack_key(const QissModel *model, const QissLookupTable *table, const gint64 *levels,
                     const guint8 *shop_options)
{
    gint64 level = table->product == QISS_SHARED
                       ? qiss_buffer_stock(model, levels, table->stage)
                       : levels[table->stage * model->n_products + table->product];
    gint64 slack = level - scheduled_demand(model, table, shop_options) +
                   qiss_lookup_table_demand(model, table).max;
    /* Only a buffer that has overflowed exceeds max_slack. The clamp keeps its key in the table. */
    gint64 coarse = MIN(slack, table->max_slack) >> table->dropped_bits;
    if (coarse < LARGE_SLACK)
        return (int)coarse;
    /* The low bits stay under the flag, as they do in the circuit (see QISS_SLACK_BITS). */
    return LARGE_SLACK + (int)(coarse % LARGE_SLACK);
}

int qiss_lookup_table_key(const QissModel *model, const QissLookupTable *table,
                          const gint64 *levels, const guint8 *shop_options)
{
    switch (table->key_kind) {
    case QISS_KEY_LEVELS:
        return levels_key(model, levels);
    case QISS_KEY_SLACK:
        return slack_key(model, table, levels, shop_options);
    default:
        return 0;
    }
}

void qiss_key_to_levels(const QissModel *model, int key, gint64 *levels)
{
    for (int i = 0; i < model->n_levels; i++) {
        int bits = qiss_unsigned_bits(model->buffers[i / model->n_products].capacity);
        levels[i] = key & ((1 << bits) - 1);
        key >>= bits;
    }
}

QissRange qiss_key_to_slacks(const QissLookupTable *table, int key)
{
    gint64 step = 1L << table->dropped_bits;
    if (key >= LARGE_SLACK)
        return (QissRange){LARGE_SLACK * step, table->max_slack};
    return (QissRange){key * step, MIN((key + 1) * step - 1, table->max_slack)};
}

void qiss_encoding_decode_shift(const QissEncoding *encoding, const guint8 *codes,
                                const gint64 *levels, guint8 *shop_options)
{
    for (int t = 0; t < encoding->n_tables; t++) {
        const QissLookupTable *table = &encoding->tables[t];
        int key = qiss_lookup_table_key(encoding->model, table, levels, shop_options);
        const guint8 *options = qiss_lookup_table_options(table, key, codes[t]);
        for (int i = 0; i < table->n_shops; i++)
            shop_options[table->shops[i]] = options[i];
    }
}

int qiss_encoding_count_codes(const QissEncoding *encoding, int shop, int option)
{
    if (!encoding)
        return 1;
    /* The weighted encoding has one table for each shop, in the order of the shops. */
    g_assert(encoding->kind == QISS_WEIGHTED);
    const QissLookupTable *table = &encoding->tables[shop];
    int count = 0;
    for (int code = 0; code < 1 << table->bits; code++)
        if (table->options[code] == option)
            count++;
    return count;
}
