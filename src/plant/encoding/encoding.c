#include "plant/encoding/encoding.h"
#include "plant/model/schedule.h"

const char *qiss_encoding_name(QissEncodingKind kind)
{
    static const char *const names[] = {"plain", "weighted", "guided"};
    return names[kind];
}

void qiss_encoding_free(QissEncoding *encoding)
{
    for (int i = 0; encoding && i < encoding->n_tables; i++) {
        g_free(encoding->tables[i].reachable);
        g_free(encoding->tables[i].options);
    }
    g_free(encoding);
}

int qiss_lookup_table_key(const QissModel *model, const QissLookupTable *table,
                          const gint64 *levels, const guint8 *row)
{
    gint64 seen = 0;
    for (int i = model->n_levels - 1; table->key_kind == QISS_KEY_LEVELS && i >= 0; i--) {
        gint64 capacity = model->buffers[i / model->n_products].capacity;
        seen = seen << qiss_unsigned_bits(capacity) | MIN(levels[i], capacity);
    }
    if (table->key_kind != QISS_KEY_SLACK)
        return (int)seen;
    seen =
        qiss_lookup_table_demand(model, table).max +
        (table->product == QISS_SHARED ? qiss_buffer_stock(model, levels, table->stage)
                                       : levels[table->stage * model->n_products + table->product]);
    for (int i = model->stage_starts[table->stage + 1]; i < model->stage_starts[table->stage + 2];
         i++) {
        const gint64 *units =
            qiss_shop_group_units((QissShopGroup){table->stage + 1, table->product, QISS_ALL_SHOPS},
                                  &model->shops[model->shops_by_stage[i]]);
        seen -= units ? units[row[model->shops_by_stage[i]]] : 0;
    }
    seen = MIN(seen, table->max_slack) >> table->dropped_bits;
    const int past = 1 << QISS_SLACK_BITS;
    return (int)(seen % past) + (seen >= past ? past : 0);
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
    gint64 least = (gint64)MIN(key, 1 << QISS_SLACK_BITS) << table->dropped_bits;
    gint64 most = key >> QISS_SLACK_BITS ? G_MAXINT64 : least + (1L << table->dropped_bits) - 1;
    return (QissRange){least, MIN(most, table->max_slack)};
}

void qiss_encoding_decode_shift(const QissEncoding *encoding, const guint8 *codes,
                                const gint64 *levels, guint8 *row)
{
    for (const QissLookupTable *table = encoding->tables;
         table < encoding->tables + encoding->n_tables; table++) {
        const guint8 *options = qiss_lookup_table_options(
            table, qiss_lookup_table_key(encoding->model, table, levels, row), *codes++);
        for (int i = 0; i < table->n_shops; i++)
            row[table->shops[i]] = options[i];
    }
}

int qiss_encoding_count_codes(const QissEncoding *encoding, int shop, int option)
{
    if (!encoding)
        return 1;
    int share = 0;
    for (int code = 0; code < 1 << encoding->tables[shop].bits; code++)
        share += encoding->tables[shop].options[code] == option;
    return share;
}
