#include "report/sweep-plot.h"

/* These constants change only the look of a plot. An axis is huge if the binary logarithm of a
 * value is above this, and gnuplot then gets the decimal exponents instead of the values. */
#define HUGE_LOG2 60

/* The y axis is logarithmic if the binary logarithms of its values span more than this. */
#define LOG_Y_SPAN_LOG2 5

/* The x axis is logarithmic from a factor of 100 on, less an allowance for rounding. */
#define LOG_X_SPAN 99.99

/* An x axis of at most ten whole numbers has a tick at each. Their span is then at most 9, and the
 * half allows for rounding, since they come back from their logarithms. */
#define FEW_WHOLE_NUMBERS 9.5

typedef struct {
    const QissSweepColumns *columns;
    /* The logarithm of its key on the x axis. It is zero for bars. */
    double x_log2;
    /* The number of its series. */
    guint series;
} Run;

typedef struct {
    QissPlot *plot;
    /* The key along the x axis. */
    const QissFigureSpec *x_key;
    /* That key is a number, so the chart has curves and not bars. */
    gboolean has_curves;
    /* The Runs, by rising x. */
    GArray *runs;
    /* The name of each series. */
    GPtrArray *series_names;
} Chart;

typedef struct {
    /* The label of its y axis. */
    const char *name;
    /* The QissFigureSpecs of the results that it draws. */
    GPtrArray *specs;
    /* The logarithms of the least positive and of the greatest of their values. */
    double min_log2, max_log2;
} Panel;

static const Run *run_at(const Chart *chart, guint index)
{
    return &g_array_index(chart->runs, Run, index);
}

static double max_x_log2(const Chart *chart)
{
    return run_at(chart, chart->runs->len - 1)->x_log2;
}

/* It is NAN for a value that is missing or negative, and minus infinity for zero. */
static double log2_of(const Run *run, const QissFigureSpec *spec)
{
    return qiss_real_log2(qiss_sweep_columns_value(run->columns, spec)->number);
}

/* The number that gnuplot gets for 2^@value_log2, on an axis that reaches 2^@max_log2. */
static double coordinate(double value_log2, double max_log2)
{
    return max_log2 > HUGE_LOG2 ? value_log2 * log10(2) : exp2(value_log2);
}

/* Arranging the runs. */

/* Takes the first numeric key that varies or, if there is none, the first key that varies. */
static void choose_x_key(Chart *chart, const GPtrArray *keys, guint varied)
{
    for (guint i = 0; i < keys->len; i++) {
        const QissFigure *key = keys->pdata[i];
        if (!(key->spec->axis & varied))
            continue;
        if (qiss_value_is_number(&key->value)) {
            chart->x_key = key->spec;
            chart->has_curves = TRUE;
            return;
        }
        if (!chart->x_key)
            chart->x_key = key->spec;
    }
}

static int compare_x(gconstpointer left, gconstpointer right)
{
    const Run *a = left;
    const Run *b = right;
    if (a->x_log2 < b->x_log2)
        return -1;
    return a->x_log2 > b->x_log2 ? 1 : 0;
}

static void sort_into_series(Chart *chart, const GArray *runs, guint varied)
{
    guint series_axes = chart->has_curves ? varied & ~chart->x_key->axis : varied;
    GPtrArray *names = chart->series_names;
    for (guint i = 0; i < runs->len; i++) {
        Run run = {.columns = &g_array_index(runs, QissSweepColumns, i)};
        if (chart->has_curves)
            run.x_log2 = log2_of(&run, chart->x_key);
        g_autofree char *name = qiss_sweep_columns_describe(run.columns, series_axes);
        if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, &run.series)) {
            run.series = names->len;
            g_ptr_array_add(names, g_steal_pointer(&name));
        }
        g_array_append_val(chart->runs, run);
    }
    g_array_sort(chart->runs, compare_x);
}

/* The axes of a panel. */

static gboolean has_logarithmic_y(const Panel *panel)
{
    return panel->max_log2 > HUGE_LOG2 || panel->max_log2 - panel->min_log2 > LOG_Y_SPAN_LOG2;
}

static void set_y_axis(const Chart *chart, const Panel *panel)
{
    if (panel->max_log2 > HUGE_LOG2) {
        qiss_plot_set(chart->plot, "set format y '10^{%%g}'%s",
                      chart->has_curves ? "" : "; set yrange [0:*]");
    } else if (has_logarithmic_y(panel)) {
        /* The range is whole powers of ten. It starts at least a tenth of a decade below the least
         * value, so that even the shortest bar shows. */
        long low = lround(floor(panel->min_log2 * log10(2) - 0.1));
        long high = lround(ceil(panel->max_log2 * log10(2)));
        qiss_plot_set(chart->plot,
                      "set logscale y; set format y '10^{%%T}'; set yrange [1e%ld:1e%ld]", low,
                      high);
    } else {
        qiss_plot_set(chart->plot, "set yrange [0:*]");
    }
}

static void set_numeric_x_axis(const Chart *chart, const Panel *panel)
{
    const Run *first_run = run_at(chart, 0);
    double first = exp2(first_run->x_log2);
    double last = exp2(max_x_log2(chart));
    gboolean is_wide = first > 0 && last > LOG_X_SPAN * first;
    /* Huge results keep a linear x axis, over which exponential growth is a straight line. That
     * does not hold for an axis of fractions, such as error budgets. */
    gboolean stays_linear = panel->max_log2 > HUGE_LOG2 && first >= 1;
    gboolean is_count =
        qiss_sweep_columns_value(first_run->columns, chart->x_key)->kind == QISS_VALUE_COUNT;

    if (max_x_log2(chart) > HUGE_LOG2) {
        qiss_plot_set(chart->plot, "set format x '10^{%%g}'");
    } else if (is_wide && !stays_linear) {
        qiss_plot_set(chart->plot, "set logscale x; set xtics autofreq");
        qiss_plot_range(chart->plot, 'x', first, last);
    } else if (is_count && last - first < FEW_WHOLE_NUMBERS) {
        qiss_plot_set(chart->plot, "set xtics 1");
        qiss_plot_range(chart->plot, 'x', first - 0.5, last + 0.5);
    }
}

/* Drawing. */

static gboolean has_positive_value(const Chart *chart, guint series, const QissFigureSpec *spec)
{
    for (guint i = 0; i < chart->runs->len; i++)
        if (run_at(chart, i)->series == series && isfinite(log2_of(run_at(chart, i), spec)))
            return TRUE;
    return FALSE;
}

/* Adds the result @spec of the runs in one @series. A bar stands at @bar_x. A logarithmic axis has
 * no place for a zero, and a series of zeros alone is left out. */
static void add_points(const Chart *chart, const Panel *panel, guint series,
                       const QissFigureSpec *spec, double bar_x)
{
    gboolean draws_zeros = !has_logarithmic_y(panel) && has_positive_value(chart, series, spec);
    for (guint i = 0; i < chart->runs->len; i++) {
        const Run *run = run_at(chart, i);
        if (run->series != series)
            continue;
        double x = chart->has_curves ? coordinate(run->x_log2, max_x_log2(chart)) : bar_x;
        double y_log2 = log2_of(run, spec);
        gboolean is_zero = isinf(y_log2) && y_log2 < 0;
        if (isfinite(x) && (isfinite(y_log2) || (is_zero && draws_zeros)))
            qiss_plot_point(chart->plot, x, coordinate(y_log2, panel->max_log2), 0);
    }
}

static char *figure_label(const QissFigureSpec *spec)
{
    return qiss_label_with_provenance(spec->sweep_label, qiss_spec_sweep_provenance(spec));
}

/* The legend names whatever tells the curves apart: the figure, the series or both. */
static char *curve_name(const Chart *chart, const Panel *panel, guint series,
                        const QissFigureSpec *spec)
{
    const char *series_name = chart->series_names->pdata[series];
    if (chart->series_names->len == 1)
        return figure_label(spec);
    if (panel->specs->len == 1)
        return g_strdup(series_name);
    g_autofree char *label = figure_label(spec);
    return g_strdup_printf("%s: %s", series_name, label);
}

static void draw_curves(const Chart *chart, const Panel *panel)
{
    set_numeric_x_axis(chart, panel);
    int shade = 0;
    for (guint series = 0; series < chart->series_names->len; series++) {
        for (guint i = 0; i < panel->specs->len; i++) {
            const QissFigureSpec *spec = panel->specs->pdata[i];
            g_autofree char *name = curve_name(chart, panel, series, spec);
            qiss_plot_series(chart->plot, name, QISS_PLOT_CURVE, shade++);
            add_points(chart, panel, series, spec, 0);
        }
    }
}

/* Series number s is a group of bars that is centred on x = s and is 0.8 wide. A figure has the
 * same shade in every group, so only the first group enters the legend. The bars skip shade 0,
 * which is nearly black. */
static void draw_bars(const Chart *chart, const Panel *panel)
{
    guint bars = panel->specs->len;
    qiss_plot_set(chart->plot, "set boxwidth 0.8 / %u", bars);
    qiss_plot_categories(chart->plot, 'x', chart->series_names);
    for (guint series = 0; series < chart->series_names->len; series++) {
        for (guint bar = 0; bar < bars; bar++) {
            const QissFigureSpec *spec = panel->specs->pdata[bar];
            g_autofree char *name = bars > 1 && series == 0 ? figure_label(spec) : NULL;
            qiss_plot_series(chart->plot, name, QISS_PLOT_BARS, 1 + (int)bar);
            double middle_bar = (bars - 1) / 2.0;
            double offset = 0.8 * (bar - middle_bar) / bars;
            add_points(chart, panel, series, spec, series + offset);
        }
    }
}

static void add_to_panel(const Chart *chart, Panel *panel, const QissFigureSpec *spec)
{
    g_ptr_array_add(panel->specs, (gpointer)spec);
    for (guint i = 0; i < chart->runs->len; i++) {
        double y_log2 = log2_of(run_at(chart, i), spec);
        if (isfinite(y_log2))
            panel->min_log2 = fmin(panel->min_log2, y_log2);
        panel->max_log2 = fmax(panel->max_log2, y_log2);
    }
}

/* Draws those of the @results that belong in the panel @name, starting with the table's rightmost.
 * A panel without a positive value is left out. */
static void draw_panel(const Chart *chart, const GPtrArray *results, const char *name)
{
    g_autoptr(GPtrArray) specs = g_ptr_array_new();
    Panel panel = {.name = name, .specs = specs, .min_log2 = INFINITY, .max_log2 = -INFINITY};
    /* With several series, a line for every figure would crowd the panel. */
    gboolean only_headlines = chart->series_names->len > 1;
    for (guint i = results->len; i > 0; i--) {
        const QissFigureSpec *spec = ((const QissFigure *)results->pdata[i - 1])->spec;
        if (g_strcmp0(spec->plot_panel, name) == 0 && (spec->is_headline || !only_headlines))
            add_to_panel(chart, &panel, spec);
    }
    if (!isfinite(panel.max_log2))
        return;

    qiss_plot_panel(chart->plot, chart->x_key->sweep_label, panel.name);
    set_y_axis(chart, &panel);
    if (chart->has_curves)
        draw_curves(chart, &panel);
    else
        draw_bars(chart, &panel);
}

QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title)
{
    g_assert(runs->len > 0);
    const QissSweepColumns *first = &g_array_index(runs, QissSweepColumns, 0);
    g_autoptr(GArray) sorted_runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GPtrArray) series_names = g_ptr_array_new_with_free_func(g_free);
    Chart chart = {.runs = sorted_runs, .series_names = series_names};
    choose_x_key(&chart, first->keys, varied);
    if (!chart.x_key)
        return NULL;
    sort_into_series(&chart, runs, varied);

    g_autoptr(GHashTable) seen_panels = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < first->results->len; i++) {
        const char *name = ((const QissFigure *)first->results->pdata[i])->spec->plot_panel;
        if (!name || g_hash_table_contains(seen_panels, name))
            continue;
        g_hash_table_add(seen_panels, (gpointer)name);
        if (!chart.plot)
            chart.plot = qiss_plot_new(title);
        draw_panel(&chart, first->results, name);
    }
    return chart.plot;
}
