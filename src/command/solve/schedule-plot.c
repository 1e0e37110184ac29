#include "command/solve/schedule-plot.h"
#include "command/common/schedule-table.h"

/* A curve has at most so many steps, since more would run together into a black band. */
#define MAX_STEPS 60

/* A step of this many days or more is rounded up to whole weeks. */
#define MIN_DAYS_FOR_WEEKS 4

/* Up to so many days, the axis has a tic for each. */
#define MAX_DAYS_WITH_TICS 10

/* The number of shifts that one step of a curve stands for: one, or whole days, or whole weeks. */
static gint64 shifts_per_step(const QissProblem *problem)
{
    if (problem->shifts <= MAX_STEPS)
        return 1;
    gint64 days = (problem->days + MAX_STEPS - 1) / MAX_STEPS;
    if (days >= MIN_DAYS_FOR_WEEKS)
        days = (days + 6) / 7 * 7;
    return days * problem->model->shifts_per_day;
}

static void start_panel(QissPlot *plot, const QissProblem *problem, const char *y_label,
                        gint64 step)
{
    g_autofree char *days = qiss_format_plural(step / problem->model->shifts_per_day, "day");
    g_autofree char *x_label =
        step > 1 ? g_strdup_printf("Days elapsed; each step is the mean of %s", days)
                 : g_strdup("Days elapsed");
    qiss_plot_panel(plot, x_label, y_label);
    qiss_plot_set(plot,
                  "set xrange [0:%" G_GINT64_FORMAT "]; set yrange [0:1<*]; set offsets 0,0,0.5,0",
                  problem->days);
    if (problem->days <= MAX_DAYS_WITH_TICS)
        qiss_plot_set(plot, "set xtics 1");
}

/* Adds a series with the mean of each step of @values, which has a number for each shift. */
static void plot_means(QissPlot *plot, const QissProblem *problem, const char *name, int shade,
                       const double *values)
{
    gint64 step = shifts_per_step(problem);
    double mean = 0;
    qiss_plot_series(plot, name, QISS_PLOT_STEPS, shade);
    for (gint64 first = 0; first < problem->shifts; first += step) {
        gint64 count = MIN(step, problem->shifts - first);
        mean = 0;
        for (gint64 shift = first; shift < first + count; shift++)
            mean += values[shift] / (double)count;
        qiss_plot_point(plot, (double)first / problem->model->shifts_per_day, mean, 0);
    }
    /* The last step needs a point at which to end. */
    qiss_plot_point(plot, (double)problem->days, mean, 0);
}

/* In this function and those below, @values is scratch space with a number for each shift. */
static void plot_hours(QissPlot *plot, const QissProblem *problem, const guint8 *schedule,
                       int shop_index, double *values)
{
    const QissModel *model = problem->model;
    const QissShop *shop = &model->shops[shop_index];
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        guint8 option = schedule[shift * model->n_shops + shop_index];
        values[shift] = (double)shop->hours[option] / QISS_MILLION;
    }
    plot_means(plot, problem, shop->name, shop_index, values);
}

/* A short schedule shows a level at the start and after each shift, and a long one its means. */
static void plot_level(QissRecord *record, const QissProblem *problem, const guint8 *schedule,
                       int level, double *values)
{
    const QissModel *model = problem->model;
    const char *name = qiss_level_name(record, model, level);
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    double initial = (double)levels[level];
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);
        values[shift] = (double)levels[level];
    }
    if (shifts_per_step(problem) > 1) {
        plot_means(record->plot, problem, name, level, values);
        return;
    }
    qiss_plot_series(record->plot, name, QISS_PLOT_CURVE, level);
    qiss_plot_point(record->plot, 0, initial, 0);
    for (gint64 shift = 0; shift < problem->shifts; shift++)
        qiss_plot_point(record->plot, (double)(shift + 1) / model->shifts_per_day, values[shift],
                        0);
}

/* Draws the level of each product in a buffer, and then the buffer's capacity. */
static void plot_buffer(QissRecord *record, const QissProblem *problem, const guint8 *schedule,
                        int buffer, double *values)
{
    const QissModel *model = problem->model;
    int first_level = buffer * model->n_products;
    int last_level = first_level + model->n_products - 1;
    for (int level = first_level; level <= last_level; level++)
        plot_level(record, problem, schedule, level, values);

    /* One entry in the legend serves all capacities. */
    const char *name = buffer == model->n_buffers - 1 ? "capacity" : NULL;
    double capacity = (double)model->buffers[buffer].capacity;
    qiss_plot_series(record->plot, name, QISS_PLOT_GUIDE, last_level);
    qiss_plot_point(record->plot, 0, capacity, 0);
    qiss_plot_point(record->plot, (double)problem->days, capacity, 0);
}

static void plot_output(QissPlot *plot, const QissProblem *problem, const guint8 *schedule,
                        int product, double *values)
{
    const QissModel *model = problem->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        QissShiftResult result =
            qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);
        values[shift] = (double)result.made_of[product];
    }
    plot_means(plot, problem, model->products[product].name, product, values);
}

void qiss_report_schedule_plot(QissRecord *record, const QissProblem *problem, const char *heading,
                               const guint8 *schedule)
{
    const QissModel *model = problem->model;
    QissPlot *plot = qiss_plot_new(qiss_record_title(record, heading, 0));
    record->plot = plot;
    gint64 step = schedule ? shifts_per_step(problem) : 1;
    start_panel(plot, problem, "Hours in a shift", step);
    if (!schedule)
        return;

    g_autofree double *values = g_new0(double, problem->shifts);
    for (int shop = 0; shop < model->n_shops; shop++)
        plot_hours(plot, problem, schedule, shop, values);
    if (model->n_buffers > 0) {
        start_panel(plot, problem, "Buffer level (units)", step);
        for (int buffer = 0; buffer < model->n_buffers; buffer++)
            plot_buffer(record, problem, schedule, buffer, values);
    }
    if (model->n_products > 1) {
        start_panel(plot, problem, "Units in a shift", step);
        for (int product = 0; product < model->n_products; product++)
            plot_output(plot, problem, schedule, product, values);
    }
}
