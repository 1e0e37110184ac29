#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"

#include <string.h>

QissValue qiss_value_ket(int bits, int code)
{
    char digits[64] = "";
    for (int bit = 0; bit < bits; bit++)
        digits[bits - 1 - bit] = code >> bit & 1 ? '1' : '0';
    return qiss_value(QISS_VALUE_SYMBOL, g_strdup_printf("|%s>", digits));
}

static QissValue describe_key(QissRecord *record, const QissModel *model,
                              const QissLookupTable *lookup, int key)
{
    GString *text = g_string_new(NULL);
    gint64 levels[QISS_MAX_SHOPS];
    if (lookup->key_kind == QISS_KEY_LEVELS) {
        qiss_key_to_levels(model, key, levels);
        for (int i = 0; i < model->n_levels; i++)
            g_string_append_printf(text, "%s%s %" G_GINT64_FORMAT,
                                   i ? model->n_products > 1 ? "; " : ", " : "",
                                   qiss_level_name(record, model, i), levels[i]);
    } else if (lookup->key_kind == QISS_KEY_SLACK) {
        QissRange slack = qiss_key_to_slacks(lookup, key);
        gint64 demand = qiss_lookup_table_demand(model, lookup).max;
        g_string_printf(text, "spare %" G_GINT64_FORMAT, slack.min - demand);
        if (slack.max > slack.min)
            g_string_append_printf(text, " to %" G_GINT64_FORMAT, slack.max - demand);
    }
    return qiss_value(QISS_VALUE_TEXT,
                      g_string_free(text->len ? text : g_string_append(text, "always"), FALSE));
}

static void add_choice(QissTable *table, const QissProblem *problem, const QissLookupTable *lookup,
                       int key, QissRange codes)
{
    const guint8 *options = qiss_lookup_table_options(lookup, key, (int)codes.min);
    GString *names = g_string_new(NULL);
    GString *hours = g_string_new(NULL);
    gint64 units = 0;
    gint64 cost = 0;
    for (int i = 0; i < lookup->n_shops; i++) {
        const QissShop *shop = &problem->model->shops[lookup->shops[i]];
        g_autofree char *own = qiss_format_hours(shop->hours[options[i]]);
        g_string_append_printf(names, "%s%s", i ? "/" : "", shop->name);
        g_string_append_printf(hours, "%s%s", i ? "/" : "", own);
        units += shop->stage == problem->model->shops[lookup->shops[lookup->n_shops - 1]].stage
                     ? shop->units[options[i]]
                     : 0;
        cost += shop->cost[options[i]];
    }
    qiss_table_row(table, NULL)->has_rule_above = codes.min == 0 && table->rows->len > 1;
    QISS_ADD(table, qiss_value(QISS_VALUE_TEXT, g_string_free(names, FALSE)), "shop", "Shop");
    if (problem->encoding->kind == QISS_GUIDED)
        QISS_ADD(table, describe_key(table->record, problem->model, lookup, key), "when", "When",
                 .csv_since = 1);
    QISS_ADD(table, qiss_value_ket(lookup->bits, (int)codes.min), "state", "First state");
    QISS_ADD(table, qiss_value_count(codes.max - codes.min + 1), "codes", "States", .csv_since = 1);
    QISS_ADD(table,
             qiss_value(lookup->n_shops > 1 ? QISS_VALUE_TEXT : QISS_VALUE_DECIMAL,
                        g_string_free(hours, FALSE)),
             "hours", "Hours");
    QISS_ADD(table, qiss_value_count(units), "units", "Units");
    QISS_ADD(table, qiss_value_cost(problem, cost), "cost", "Cost");
}

void qiss_report_lookup_tables(QissTable *table, const QissProblem *problem)
{
    const QissEncoding *encoding = problem->encoding;
    for (const QissLookupTable *lookup = encoding->tables;
         lookup < encoding->tables + encoding->n_tables; lookup++) {
        /* All cases past the slacks that are told apart are alike. */
        int cases = lookup->key_kind == QISS_KEY_SLACK
                        ? MIN(lookup->n_keys, (1 << QISS_SLACK_BITS) + 1)
                        : lookup->n_keys;
        for (int which = 0; which < cases; which++) {
            for (int first = 0, code = 1; lookup->reachable[which] && code <= 1 << lookup->bits;
                 code++) {
                if (code < 1 << lookup->bits &&
                    memcmp(qiss_lookup_table_options(lookup, which, first),
                           qiss_lookup_table_options(lookup, which, code), lookup->n_shops) == 0)
                    continue;
                add_choice(table, problem, lookup, which, (QissRange){first, code - 1});
                first = code;
            }
        }
        if (lookup->key_kind == QISS_KEY_SLACK)
            QISS_NOTE(table, TABLE,
                      "Spare is the level of the buffer after the shops, less what the next "
                      "stage's hours can take.");
    }
    QISS_NOTE(table, TABLE,
              "A shift's qubits go to the tables in this order, from the lowest. A row stands for "
              "so many consecutive states. Units are those of its last stage.");
}

void qiss_report_optimum_check(QissTable *facts, QissTable *shown, const QissInstance *instance,
                               const QissOptimumCheck *check)
{
    QissRecord *record = facts->record;
    const QissModel *model = instance->problem.model;
    gboolean guided = instance->setup.encoding == QISS_GUIDED;
    QISS_ADD(facts,
             check->keeps == QISS_KEEPS_UNKNOWN
                 ? QISS_NO_VALUE
                 : qiss_value_boolean(check->keeps == QISS_KEEPS_ONE),
             "keeps_optimum", .csv_since = 1, .why_missing = "the solver cannot tell",
             .sweep_order = 5, .sweep_since = 1,
             .sweep_label =
                 guided || record->varied_axes & QISS_AXIS_ENCODING ? "Keeps an optimum" : NULL);
    if (!instance->encoding)
        return;
    const char *where = qiss_record_instance_name(record);
    g_autofree char *least = qiss_model_format_cost(model, MAX(0, check->cheapest_encoded));
    g_autofree char *best = qiss_model_format_cost(model, MAX(0, check->cheapest_known));
    if (!guided)
        QISS_NOTE(shown, FIGURES,
                  "The weighted encoding keeps every schedule, and so every optimum.");
    else if (check->keeps == QISS_KEEPS_ONE)
        QISS_NOTE(shown, TABLE, "At %s the guided encoding keeps an optimum, of cost %s.", where,
                  least);
    else if (check->keeps == QISS_KEEPS_UNKNOWN)
        QISS_NOTE(shown, TABLE, "At %s it is unknown whether the guided encoding keeps an optimum.",
                  where);
    else
        QISS_WARN(
            record, "at %s the guided encoding keeps no optimum: a schedule costs %s, and %s%s",
            where, best,
            check->cheapest_encoded < 0 ? "no code word is valid" : "the search can only reach ",
            check->cheapest_encoded < 0 ? "" : least);
}

void qiss_report_assumed_share(QissTable *facts, double share)
{
    QISS_ADD(facts, qiss_value_real(NULL, share > 0 ? share : NAN), "assumed_share",
             .csv_since = 2);
    if (share == 0)
        return;
    g_autofree char *words = qiss_format_count(llround(1 / share));
    QISS_WARN(facts->record,
              "at %s the stop rule is a placeholder: the cheapest code words were not counted, so "
              "it assumes that they are 1 in %s, whatever the line; a search that stops there may "
              "miss them",
              qiss_record_instance_name(facts->record), words);
}
