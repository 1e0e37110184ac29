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

/* CSV has one list, and that stays the schedule. */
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
    for (int p = 0; p < model->n_products; p++) {
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_text("%s", model->products[p].name), "name", "Product");
        QISS_ADD(table, schedule ? qiss_value_count(volumes[p]) : QISS_NO_VALUE, "volume",
                 "Volume");
        QISS_ADD(table, qiss_value_range(problem->corridors[p]), "corridor", "Corridor");
    }
}

void qiss_report_schedule_table(QissRecord *record, const QissProblem *problem, const char *heading,
                                const guint8 *schedule)
{
    const QissModel *model = problem->model;
    QissTable *table = qiss_record_list(record, "schedule", heading, NULL);
    table->key_columns += model->shifts_per_day > 1;
    const char *shops[QISS_MAX_SHOPS];
    const char *buffers[QISS_MAX_SHOPS];
    const char *products[QISS_MAX_PRODUCTS];
    for (int i = 0; i < model->n_shops; i++)
        shops[i] = qiss_named_column(record, model->shops[i].name, "hours");
    for (int i = 0; i < model->n_levels; i++)
        buffers[i] = qiss_named_column(record, qiss_level_name(record, model, i), "level");
    for (int p = 0; model->n_products > 1 && p < model->n_products; p++)
        products[p] = qiss_named_column(record, model->products[p].name, "so far");
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    QissShiftResult sum = {0};
    for (gint64 shift = 0; shift < problem->shifts && !record->memory_error;
         shift++, schedule += model->n_shops) {
        QissShiftResult result = qiss_run_shift(model, schedule, levels, NULL);
        sum.made += result.made;
        sum.cost += result.cost;
        qiss_table_row(table, NULL);
        QISS_ADD(table, qiss_value_count(shift / model->shifts_per_day + 1), "day", "Day");
        if (model->shifts_per_day > 1)
            QISS_ADD(table, qiss_value_count(shift % model->shifts_per_day + 1), "shift", "Shift");
        for (int i = 0; i < model->n_shops; i++)
            QISS_ADD(table, hours_of(&model->shops[i], schedule[i]), shops[i], shops[i]);
        for (int b = 0; b < model->n_levels; b++)
            QISS_ADD(table, qiss_value_count(levels[b]), buffers[b], buffers[b]);
        for (int p = 0; model->n_products > 1 && p < model->n_products; p++)
            QISS_ADD(table, qiss_value_count(sum.made_of[p] += result.made_of[p]), products[p],
                     products[p]);
        QISS_ADD(table, qiss_value_count(sum.made), "volume_so_far", "Volume so far");
        QISS_ADD(table, qiss_value_cost(problem, sum.cost), "cost_so_far", "Cost so far");
    }
}

/* Past this, single shifts would run together into a black band. */
#define MAX_STEPS 60

static void start_panel(const QissProblem *problem, QissPlot *plot, const char *what, gint64 bin)
{
    g_autofree char *days = qiss_format_plural(bin / problem->model->shifts_per_day, "day");
    g_autofree char *x_label =
        bin > 1 ? g_strdup_printf("Days elapsed; each step is the mean of %s", days)
                : g_strdup("Days elapsed");
    qiss_plot_panel(plot, x_label, what);
    qiss_plot_set(plot,
                  "set xrange [0:%" G_GINT64_FORMAT "]; set yrange [0:1<*]; set offsets 0,0,0.5,0",
                  problem->days);
    if (problem->days <= 10)
        qiss_plot_set(plot, "set xtics 1");
}

/* The shifts that one step of the plot stands for: one, or whole days, or whole weeks. */
static gint64 bin_of(const QissProblem *problem)
{
    gint64 days = (problem->days + MAX_STEPS - 1) / MAX_STEPS;
    if (problem->shifts <= MAX_STEPS)
        return 1;
    return problem->model->shifts_per_day * (days < 4 ? days : (days + 6) / 7 * 7);
}

/* Draws the means of @values, which has a number for each shift. */
static void plot_means(const QissProblem *problem, QissPlot *plot, const double *values, gint64 bin)
{
    double mean = 0;
    for (gint64 first = 0; first < problem->shifts; first += bin) {
        gint64 count = MIN(bin, problem->shifts - first);
        mean = 0;
        for (gint64 shift = first; shift < first + count; shift++)
            mean += values[shift] / (double)count;
        qiss_plot_point(plot, (double)first / problem->model->shifts_per_day, mean, 0);
    }
    qiss_plot_point(plot, (double)problem->days, mean, 0);
}

/* Draws level number @index or, past the last, a product's output. */
static void plot_series(QissRecord *record, const QissProblem *problem, const guint8 *schedule,
                        int index, double *values)
{
    const QissModel *model = problem->model;
    int product = index - model->n_levels;
    gboolean by_points = product < 0 && bin_of(problem) == 1;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    qiss_plot_series(record->plot,
                     product < 0 ? qiss_level_name(record, model, index)
                                 : model->products[product].name,
                     by_points ? QISS_PLOT_CURVE : QISS_PLOT_STEPS, product < 0 ? index : product);
    for (gint64 shift = 0; shift <= problem->shifts; shift++) {
        if (by_points)
            qiss_plot_point(record->plot, (double)shift / model->shifts_per_day,
                            (double)levels[index], 0);
        if (shift == problem->shifts)
            break;
        QissShiftResult result =
            qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);
        values[shift] = (double)(product < 0 ? levels[index] : result.made_of[product]);
    }
    if (!by_points)
        plot_means(problem, record->plot, values, bin_of(problem));
    if (product >= 0 || (index + 1) % model->n_products != 0)
        return;
    const QissBuffer *buffer = &model->buffers[index / model->n_products];
    double capacity = (double)buffer->capacity;
    qiss_plot_series(record->plot, index + 1 == model->n_levels ? "capacity" : NULL,
                     QISS_PLOT_GUIDE, index);
    qiss_plot_point(record->plot, 0, capacity, 0);
    qiss_plot_point(record->plot, (double)problem->days, capacity, 0);
}

void qiss_report_schedule_plot(QissRecord *record, const QissProblem *problem,
                               const guint8 *schedule)
{
    QissPlot *plot = record->plot;
    const QissModel *model = problem->model;
    gint64 bin = bin_of(problem);
    start_panel(problem, plot, "Hours in a shift", schedule ? bin : 1);
    if (!schedule)
        return;
    g_autofree double *values = g_new0(double, problem->shifts);
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        for (gint64 shift = 0; shift < problem->shifts; shift++)
            values[shift] =
                (double)shop->hours[schedule[shift * model->n_shops + i]] / QISS_MILLION;
        qiss_plot_series(plot, shop->name, QISS_PLOT_STEPS, i);
        plot_means(problem, plot, values, bin);
    }
    if (model->n_buffers > 0)
        start_panel(problem, plot, "Buffer level (units)", bin);
    for (int i = 0; i < model->n_levels; i++)
        plot_series(record, problem, schedule, i, values);
    if (model->n_products > 1)
        start_panel(problem, plot, "Units in a shift", bin);
    for (int p = 0; model->n_products > 1 && p < model->n_products; p++)
        plot_series(record, problem, schedule, model->n_levels + p, values);
}
