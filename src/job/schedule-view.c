#include "job/schedule-view.h"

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
    return words[verdict->broken];
}

static char *hours_of(const QissShop *shop, int code)
{
    return code < shop->n_options ? qiss_format_hours(shop->hours[code]) : NULL;
}

json_t *qiss_schedule_json(const QissProblem *problem, const guint8 *schedule)
{
    json_t *rows = json_array();
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        json_t *row = json_array();
        for (int i = 0; i < problem->model->n_shops; i++) {
            char *hours = hours_of(&problem->model->shops[i], *schedule++);
            json_array_append_new(row, hours ? qiss_json_decimal(hours) : json_null());
        }
        json_array_append_new(rows, row);
    }
    return rows;
}

char *qiss_schedule_line(const QissProblem *problem, const guint8 *schedule)
{
    GString *line = g_string_new(NULL);
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        for (int i = 0; i < problem->model->n_shops; i++) {
            g_autofree char *hours = hours_of(&problem->model->shops[i], *schedule++);
            g_string_append_printf(line, "%s%s", i ? "/" : shift ? " " : "", hours ? hours : "?");
        }
    }
    return g_string_free(line, FALSE);
}

void qiss_schedule_line_legend(const QissModel *model, QissReport *report)
{
    g_autoptr(GString) names = g_string_new(NULL);
    gboolean unused = FALSE;
    for (int i = 0; i < model->n_shops; i++) {
        g_string_append_printf(names, "%s%s", i ? "/" : "", model->shops[i].name);
        unused |= qiss_shop_has_unused_codes(&model->shops[i]);
    }
    qiss_report_note(report, "A schedule gives the hours of %s for each %s.%s", names->str,
                     model->shifts_per_day == 1 ? "day" : "shift",
                     unused ? " A ? is a code that stands for no option." : "");
}

static void add_columns(QissTable *table, const QissModel *model)
{
    qiss_table_add_column(table, "day", "Day");
    if (model->shifts_per_day > 1)
        qiss_table_add_column(table, "shift", "Shift");
    table->key_columns = table->columns->len;
    for (int i = 0; i < model->n_shops; i++)
        qiss_table_add_named_column(table, model->shops[i].name, "hours");
    for (int b = 0; b < model->n_buffers; b++)
        qiss_table_add_named_column(table, model->buffers[b].name, "level");
    qiss_table_add_column(table, "volume_so_far", "Volume so far");
    qiss_table_add_column(table, "cost_so_far", "Cost so far");
}

void qiss_schedule_add_table(const QissSubject *subject, QissReport *report, const char *heading,
                             const guint8 *schedule)
{
    const QissProblem *problem = &subject->problem;
    const QissModel *model = problem->model;
    if (qiss_subject_wants_json(subject))
        return;
    QissTable *table = qiss_subject_add_table(subject, report, "schedule", heading, 0, FALSE);
    add_columns(table, model);
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    QissShiftResult sum = {0};
    for (gint64 shift = 0; shift < problem->shifts; shift++, schedule += model->n_shops) {
        QissShiftResult result = qiss_run_shift(model, schedule, levels, NULL);
        sum = (QissShiftResult){sum.made + result.made, sum.cost + result.cost};
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_count(shift / model->shifts_per_day + 1));
        if (model->shifts_per_day > 1)
            qiss_table_add(table, qiss_cell_count(shift % model->shifts_per_day + 1));
        for (int i = 0; i < model->n_shops; i++) {
            char *hours = hours_of(&model->shops[i], schedule[i]);
            qiss_table_add(table, hours ? qiss_cell_decimal(hours) : qiss_cell_text("?"));
        }
        for (int b = 0; b < model->n_buffers; b++)
            qiss_table_add(table, qiss_cell_count(levels[b]));
        qiss_table_add(table, qiss_cell_count(sum.made));
        qiss_table_add(table, qiss_cost_cell(problem, sum.cost));
    }
}

static void start_panel(const QissProblem *problem, QissPlot *plot, const char *y_label)
{
    qiss_plot_panel(plot, "Days elapsed", y_label);
    qiss_plot_set(plot, "set xrange [0:%ld]; set yrange [0:1<*]; set offsets 0,0,0.5,0",
                  problem->days);
    if (problem->days <= 10)
        qiss_plot_set(plot, "set xtics 1");
}

static void plot_level(const QissProblem *problem, QissPlot *plot, const guint8 *schedule,
                       int buffer)
{
    const QissModel *model = problem->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    qiss_plot_series(plot, model->buffers[buffer].name, QISS_PLOT_CURVE, buffer);
    for (gint64 shift = 0; shift <= problem->shifts; shift++) {
        qiss_plot_point(plot, (double)shift / model->shifts_per_day, (double)levels[buffer], 0);
        if (shift < problem->shifts)
            qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);
    }
    double capacity = (double)model->buffers[buffer].capacity;
    qiss_plot_series(plot, buffer + 1 == model->n_buffers ? "capacity" : NULL, QISS_PLOT_GUIDE,
                     buffer);
    qiss_plot_point(plot, 0, capacity, 0);
    qiss_plot_point(plot, (double)problem->days, capacity, 0);
}

void qiss_schedule_plot(const QissProblem *problem, QissPlot *plot, const guint8 *schedule)
{
    const QissModel *model = problem->model;
    start_panel(problem, plot, "Hours worked");
    if (!schedule)
        return;
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        qiss_plot_series(plot, shop->name, QISS_PLOT_STEPS, i);
        for (gint64 shift = 0; shift <= problem->shifts; shift++) {
            int code = schedule[MIN(shift, problem->shifts - 1) * model->n_shops + i];
            qiss_plot_point(plot, (double)shift / model->shifts_per_day,
                            (double)shop->hours[code] / QISS_MILLION, 0);
        }
    }
    if (model->n_buffers > 0)
        start_panel(problem, plot, "Buffer level (units)");
    for (int b = 0; b < model->n_buffers; b++)
        plot_level(problem, plot, schedule, b);
}
