#include "command/common/schedule-table.h"
#include "plant/encoding/code-word.h"

guint8 *qiss_schedule_new(const QissProblem *problem, guint64 index)
{
    guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    qiss_schedule_from_index(problem, index, schedule);
    return schedule;
}

const char *qiss_verdict_word(const QissVerdict *verdict)
{
    static const char *const words[] = {[QISS_RULE_NONE] = "valid",
                                        [QISS_RULE_CODE] = "unused code",
                                        [QISS_RULE_CAPACITY] = "overflow",
                                        [QISS_RULE_VOLUME] = "wrong volume",
                                        [QISS_RULE_COST] = "too dear"};
    return words[verdict->broken_rule];
}

QissValue qiss_value_verdict_cost(const QissProblem *problem, const QissVerdict *verdict)
{
    return verdict->broken_rule == QISS_RULE_CODE ? QISS_NO_VALUE
                                                  : qiss_value_cost(problem, verdict->cost);
}

/* A shop whose options do not fill its qubits has codes without hours. */
static QissValue hours_of(const QissShop *shop, int code)
{
    return code < shop->n_options
               ? qiss_value(QISS_VALUE_DECIMAL, qiss_format_hours(shop->hours[code]))
               : qiss_value_missing("?");
}

QissValue qiss_value_schedule(QissRecord *record, const QissProblem *problem,
                              const guint8 *schedule)
{
    if (!qiss_record_reserve_items(record, (gint64)qiss_schedule_size(problem) + problem->shifts))
        return QISS_NO_VALUE;
    QissValue shifts = qiss_value_list(" ");
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        QissValue shops = qiss_value_list("/");
        for (int i = 0; i < problem->model->n_shops; i++)
            qiss_value_append(&shops, hours_of(&problem->model->shops[i], *schedule++));
        qiss_value_append(&shifts, shops);
    }
    return shifts;
}

char *qiss_schedule_text(QissRecord *record, const QissProblem *problem, const guint8 *schedule)
{
    QissValue value = qiss_value_schedule(record, problem, schedule);
    char *text = qiss_value_data_text(&value);
    qiss_value_clear(&value);
    return text;
}

void qiss_report_schedule_note(QissTable *table, const QissModel *model)
{
    g_autoptr(GString) names = g_string_new(NULL);
    gboolean unused = FALSE;
    for (int i = 0; i < model->n_shops; i++) {
        g_string_append_printf(names, "%s%s", i ? "/" : "", model->shops[i].name);
        unused |= qiss_shop_has_unused_codes(&model->shops[i]);
    }
    QISS_NOTE(table, TABLE, "A schedule gives the hours of %s for each %s.%s", names->str,
              model->shifts_per_day == 1 ? "day" : "shift",
              unused ? " A ? is a code that stands for no option." : "");
}

const char *qiss_named_column(QissRecord *record, const char *name, const char *what)
{
    return qiss_record_printf(record, "%s (%s)", name, what);
}

const char *qiss_level_name(QissRecord *record, const QissModel *model, int index)
{
    const char *buffer = model->buffers[index / model->n_products].name;
    return model->n_products == 1
               ? buffer
               : qiss_record_printf(record, "%s, %s", buffer,
                                    model->products[index % model->n_products].name);
}

/* A CSV file holds only the last list that has a heading. There this list gets none, so that it
 * does not displace the schedule. */
void qiss_report_products(QissRecord *record, const QissProblem *problem, const guint8 *schedule)
{
    const QissModel *model = problem->model;
    gint64 volumes[QISS_MAX_PRODUCTS] = {0};
    if (!model->products[0].name)
        return;
    if (schedule)
        qiss_schedule_evaluate_volumes(problem, schedule, volumes);
    QissTable *table = qiss_record_list(
        record, "products", record->format == QISS_FORMAT_CSV ? NULL : "Products", "products");
    table->order = QISS_ORDER_OF_PRODUCTS;
    for (int p = 0; p < model->n_products; p++) {
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_text("%s", model->products[p].name), "name", "Product");
        QISS_ADD(table, schedule ? qiss_value_count(volumes[p]) : QISS_NO_VALUE, "volume",
                 "Volume");
        QISS_ADD(table, qiss_value_range(problem->corridors[p]), "corridor", "Corridor");
    }
}

/* The names of the columns that depend on the line. They are made once for all rows. */
typedef struct {
    const char *hours[QISS_MAX_SHOPS];
    const char *levels[QISS_MAX_SHOPS];
    const char *products[QISS_MAX_PRODUCTS];
    int n_products; /* A single product gets no column, since the volume says it all. */
} ColumnNames;

static ColumnNames name_columns(QissRecord *record, const QissModel *model)
{
    ColumnNames names = {.n_products = model->n_products > 1 ? model->n_products : 0};
    for (int i = 0; i < model->n_shops; i++)
        names.hours[i] = qiss_named_column(record, model->shops[i].name, "hours");
    for (int i = 0; i < model->n_levels; i++)
        names.levels[i] = qiss_named_column(record, qiss_level_name(record, model, i), "level");
    for (int p = 0; p < names.n_products; p++)
        names.products[p] = qiss_named_column(record, model->products[p].name, "so far");
    return names;
}

QissTable *qiss_report_schedule_table(QissRecord *record, const QissProblem *problem,
                                      const char *heading, const guint8 *schedule)
{
    const QissModel *model = problem->model;
    gboolean has_shift_column = model->shifts_per_day > 1;
    QissTable *table = qiss_record_list(record, "schedule", heading, NULL);
    if (has_shift_column)
        table->key_columns++;
    ColumnNames names = name_columns(record, model);

    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    QissShiftResult sum = {0};
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        if (record->memory_error)
            break;
        const guint8 *options = schedule + shift * model->n_shops;
        QissShiftResult result = qiss_run_shift(model, options, levels, NULL);
        sum.made += result.made;
        sum.cost += result.cost;
        for (int p = 0; p < names.n_products; p++)
            sum.made_of[p] += result.made_of[p];

        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(shift / model->shifts_per_day + 1), "day", "Day");
        if (has_shift_column)
            QISS_ADD(table, qiss_value_count(shift % model->shifts_per_day + 1), "shift", "Shift");
        for (int i = 0; i < model->n_shops; i++)
            QISS_ADD(table, hours_of(&model->shops[i], options[i]), names.hours[i], names.hours[i]);
        for (int i = 0; i < model->n_levels; i++)
            QISS_ADD(table, qiss_value_count(levels[i]), names.levels[i], names.levels[i]);
        for (int p = 0; p < names.n_products; p++)
            QISS_ADD(table, qiss_value_count(sum.made_of[p]), names.products[p], names.products[p]);
        QISS_ADD(table, qiss_value_count(sum.made), "volume_so_far", "Volume so far");
        QISS_ADD(table, qiss_value_cost(problem, sum.cost), "cost_so_far", "Cost so far");
    }
    return table;
}
