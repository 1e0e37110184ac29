#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"

#include <string.h>

QissValue qiss_value_ket(int bits, int code)
{
    char digits[64] = "";
    g_assert(bits < (int)sizeof digits);
    for (int bit = 0; bit < bits; bit++)
        digits[bits - 1 - bit] = ((code >> bit) & 1) ? '1' : '0';
    return qiss_value(QISS_VALUE_SYMBOL, g_strdup_printf("|%s>", digits));
}

/* For a key that holds every buffer level: "bodies 3, painted 0". */
static char *describe_levels(QissRecord *record, const QissModel *model, int key)
{
    gint64 levels[QISS_MAX_SHOPS];
    qiss_key_to_levels(model, key, levels);
    /* With several products, the name of a level has a comma of its shop_hours. */
    const char *separator = model->n_products > 1 ? "; " : ", ";
    GString *text = g_string_new(NULL);
    for (int i = 0; i < model->n_levels; i++)
        g_string_append_printf(text, "%s%s %" G_GINT64_FORMAT, i > 0 ? separator : "",
                               qiss_level_name(record, model, i), levels[i]);
    return g_string_free(text, FALSE);
}

/* For a key that holds a slack: "spare 2 to 5". A slack counts from the next stage's greatest
 * demand, so that is taken off to give what is spare after the actual demand. */
static char *describe_slack(const QissModel *model, const QissLookupTable *lookup, int key)
{
    QissRange slack = qiss_key_to_slacks(lookup, key);
    gint64 demand = qiss_lookup_table_demand(model, lookup).max;
    if (slack.max > slack.min)
        return g_strdup_printf("spare %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT,
                               slack.min - demand, slack.max - demand);
    return g_strdup_printf("spare %" G_GINT64_FORMAT, slack.min - demand);
}

/* Says in which state of the buffers @key applies. */
static QissValue describe_key(QissRecord *record, const QissModel *model,
                              const QissLookupTable *lookup, int key)
{
    if (lookup->key_kind == QISS_KEY_LEVELS && model->n_levels > 0)
        return qiss_value(QISS_VALUE_TEXT, describe_levels(record, model, key));
    if (lookup->key_kind == QISS_KEY_SLACK)
        return qiss_value(QISS_VALUE_TEXT, describe_slack(model, lookup, key));
    return qiss_value_text("always");
}

/* Adds the row for the consecutive @codes that choose the same options under @key. */
static void add_choice(QissTable *table, const QissProblem *problem, const QissLookupTable *lookup,
                       int key, QissRange codes)
{
    const guint8 *options = qiss_lookup_table_options(lookup, key, (int)codes.min);
    GString *names = g_string_new(NULL);
    GString *hours = g_string_new(NULL);
    int last_stage = problem->model->shops[lookup->shops[lookup->n_shops - 1]].stage;
    gint64 units = 0;
    gint64 cost = 0;
    for (int i = 0; i < lookup->n_shops; i++) {
        const QissShop *shop = &problem->model->shops[lookup->shops[i]];
        g_autofree char *shop_hours = qiss_format_hours(shop->hours[options[i]]);
        g_string_append_printf(names, "%s%s", i ? "/" : "", shop->name);
        g_string_append_printf(hours, "%s%s", i ? "/" : "", shop_hours);
        if (shop->stage == last_stage)
            units += shop->units[options[i]];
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

static gboolean choose_alike(const QissLookupTable *lookup, int key, int code, int other_code)
{
    return memcmp(qiss_lookup_table_options(lookup, key, code),
                  qiss_lookup_table_options(lookup, key, other_code), lookup->n_shops) == 0;
}

static void add_choices_of_key(QissTable *table, const QissProblem *problem,
                               const QissLookupTable *lookup, int key)
{
    int n_codes = 1 << lookup->bits;
    int first = 0;
    while (first < n_codes) {
        int last = first;
        while (last + 1 < n_codes && choose_alike(lookup, key, first, last + 1))
            last++;
        add_choice(table, problem, lookup, key, (QissRange){first, last});
        first = last + 1;
    }
}

static void add_lookup_table(QissTable *table, const QissProblem *problem,
                             const QissLookupTable *lookup)
{
    int n_keys = lookup->n_keys;
    /* All keys past the slacks that are told apart are alike, so one of them is listed. */
    if (lookup->key_kind == QISS_KEY_SLACK)
        n_keys = MIN(n_keys, (1 << QISS_SLACK_BITS) + 1);
    for (int key = 0; key < n_keys; key++)
        if (lookup->reachable[key])
            add_choices_of_key(table, problem, lookup, key);
    if (lookup->key_kind == QISS_KEY_SLACK)
        QISS_NOTE(table, TABLE,
                  "Spare is the level of the buffer after the shops, less what the next "
                  "stage's hours can take.");
}

void qiss_report_lookup_tables(QissTable *table, const QissProblem *problem)
{
    const QissEncoding *encoding = problem->encoding;
    g_assert(encoding);
    for (int i = 0; i < encoding->n_tables; i++)
        add_lookup_table(table, problem, &encoding->tables[i]);
    QISS_NOTE(table, TABLE,
              "A shift's qubits go to the tables in this order, from the lowest. A row stands for "
              "so many consecutive states. Units are those of its last stage.");
}

static void explain_guided_check(QissTable *shown, const QissProblem *problem,
                                 const QissOptimumCheck *check)
{
    QissRecord *record = shown->record;
    const char *where = qiss_record_problem_name(record);
    const char *encoded =
        qiss_phrase_value(record, qiss_value_cost(problem, MAX(0, check->cheapest_encoded)));
    const char *known =
        qiss_phrase_value(record, qiss_value_cost(problem, MAX(0, check->cheapest_known)));
    if (check->keeps == QISS_KEEPS_ONE)
        QISS_NOTE(shown, TABLE, "At %s the guided encoding keeps an optimum, of cost %s.", where,
                  encoded);
    else if (check->keeps == QISS_KEEPS_UNKNOWN)
        qiss_record_note(record,
                         (QissNote){.kind = QISS_NOTE_ON_FIGURES,
                                    .table = shown,
                                    .topic = "unknown optimum",
                                    .rank = 1.0 / (double)problem->days},
                         "At %s it is unknown whether the guided encoding keeps an optimum.",
                         where);
    else if (check->cheapest_encoded < 0)
        QISS_WARN(record,
                  "at %s the guided encoding keeps no optimum: a schedule costs %s, and no code "
                  "word is valid",
                  where, known);
    else
        QISS_WARN(record,
                  "at %s the guided encoding keeps no optimum: a schedule costs %s, and the search "
                  "can only reach %s",
                  where, known, encoded);
}

void qiss_report_optimum_check(QissTable *facts, QissTable *shown, const QissInstance *instance,
                               const QissOptimumCheck *check)
{
    gboolean is_guided = instance->setup.encoding == QISS_GUIDED;
    gboolean is_swept = is_guided || facts->record->varied_axes & QISS_AXIS_ENCODING;
    QissValue keeps = check->keeps == QISS_KEEPS_UNKNOWN
                          ? QISS_NO_VALUE
                          : qiss_value_boolean(check->keeps == QISS_KEEPS_ONE);
    QISS_ADD(facts, keeps, "keeps_optimum", .csv_since = 1, .why_missing = "the solver cannot tell",
             .sweep_order = 5, .sweep_since = 1, .sweep_role = QISS_SWEEP_DETAIL,
             .sweep_label = is_swept ? "Keeps an optimum" : NULL);
    if (!instance->encoding)
        return;
    if (is_guided)
        explain_guided_check(shown, &instance->problem, check);
    else
        QISS_ADVISE(shown, TABLE,
                    "The weighted encoding keeps every schedule, and so every optimum.");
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
