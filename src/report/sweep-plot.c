#include "report/sweep-plot.h"

/* Past this, gnuplot gets the exponents instead of the values. */
#define HUGE_LOG2 60

typedef struct {
    const QissSweepColumns *columns;
    double x_log2;
    guint series; /* runs that differ only along the x axis share one */
} Run;

typedef struct {
    QissPlot *plot;
    const QissFigureSpec *axis; /* the first that varies; a numeric one if there is any */
    gboolean has_curves;
    GArray *points;    /* by x */
    GPtrArray *series; /* their names */
    GPtrArray *drawn;  /* the QissSpecs of the open panel */
    double min_log2, max_log2;
} Chart;

static const Run *run_at(const Chart *chart, guint index)
{
    return &g_array_index(chart->points, Run, index);
}

static double log2_of(const Run *point, const QissFigureSpec *spec)
{
    return qiss_real_log2(qiss_sweep_columns_value(point->columns, spec)->number);
}

static double coordinate(double log2, double max_log2)
{
    return max_log2 > HUGE_LOG2 ? log2 * log10(2) : exp2(log2);
}

static void set_axes(const Chart *chart, const char *panel)
{
    gboolean huge = chart->max_log2 > HUGE_LOG2;
    qiss_plot_panel(chart->plot, chart->axis->sweep_label, panel);
    if (huge)
        qiss_plot_set(chart->plot, "set format y '10^{%%g}'%s",
                      chart->has_curves ? "" : "; set yrange [0:*]");
    else if (chart->max_log2 - chart->min_log2 > 5)
        qiss_plot_set(chart->plot,
                      "set logscale y; set format y '10^{%%T}'; set yrange [1e%ld:1e%ld]",
                      lround(floor(chart->min_log2 * log10(2) - 0.1)),
                      lround(ceil(chart->max_log2 * log10(2))));
    else
        qiss_plot_set(chart->plot, "set yrange [0:*]");
    if (!chart->has_curves) {
        qiss_plot_set(chart->plot, "set boxwidth 0.8 / %u", chart->drawn->len);
        qiss_plot_categories(chart->plot, 'x', chart->series);
        return;
    }
    double last_log2 = run_at(chart, chart->points->len - 1)->x_log2;
    double first = exp2(run_at(chart, 0)->x_log2);
    double last = exp2(last_log2);
    if (last_log2 > HUGE_LOG2) {
        qiss_plot_set(chart->plot, "set format x '10^{%%g}'");
    } else if (first > 0 && last > 99.99 * first && (!huge || first < 1)) {
        qiss_plot_set(chart->plot, "set logscale x; set xtics autofreq");
        qiss_plot_range(chart->plot, 'x', first, last);
    } else if (last - first < 9.5 &&
               qiss_sweep_columns_value(run_at(chart, 0)->columns, chart->axis)->kind ==
                   QISS_VALUE_COUNT) {
        qiss_plot_set(chart->plot, "set xtics 1");
        qiss_plot_range(chart->plot, 'x', first - 0.5, last + 0.5);
    }
}

static void draw_series(const Chart *chart, guint series, const QissFigureSpec *spec, int shade)
{
    double last_log2 = run_at(chart, chart->points->len - 1)->x_log2;
    g_autofree char *label =
        qiss_label_with_provenance(spec->sweep_label, qiss_spec_sweep_provenance(spec));
    guint drawn = chart->drawn->len;
    g_autofree char *both =
        g_strdup_printf("%s: %s", (const char *)chart->series->pdata[series], label);
    if (chart->has_curves)
        qiss_plot_series(chart->plot,
                         chart->series->len == 1 ? label
                         : drawn > 1             ? both
                                                 : chart->series->pdata[series],
                         QISS_PLOT_CURVE, shade);
    else
        qiss_plot_series(chart->plot, drawn > 1 && series == 0 ? label : NULL, QISS_PLOT_BARS,
                         1 + shade % (int)drawn);
    double bar = series + 0.8 * (shade % drawn - (drawn - 1) / 2.0) / drawn;
    for (guint i = 0; i < chart->points->len; i++) {
        const Run *point = run_at(chart, i);
        double x = chart->has_curves ? coordinate(point->x_log2, last_log2) : bar;
        if (point->series == series && isfinite(x) && isfinite(log2_of(point, spec)))
            qiss_plot_point(chart->plot, x, coordinate(log2_of(point, spec), chart->max_log2), 0);
    }
}

static void draw_panel(Chart *chart, const GPtrArray *figures, const char *panel)
{
    g_ptr_array_set_size(chart->drawn, 0);
    chart->min_log2 = INFINITY;
    chart->max_log2 = -INFINITY;
    for (guint i = figures->len; i > 0; i--) {
        const QissFigureSpec *spec = ((const QissFigure *)figures->pdata[i - 1])->spec;
        if (g_strcmp0(spec->plot_panel, panel) != 0 ||
            (!spec->is_headline && chart->series->len > 1))
            continue;
        g_ptr_array_add(chart->drawn, (gpointer)spec);
        for (guint j = 0; j < chart->points->len; j++) {
            double size = log2_of(run_at(chart, j), spec);
            chart->min_log2 = fmin(chart->min_log2, isfinite(size) ? size : INFINITY);
            chart->max_log2 = fmax(chart->max_log2, size);
        }
    }
    if (!isfinite(chart->max_log2))
        return;
    set_axes(chart, panel);
    for (guint i = 0; i < chart->series->len * chart->drawn->len; i++)
        draw_series(chart, i / chart->drawn->len, chart->drawn->pdata[i % chart->drawn->len],
                    (int)i);
}

static int compare_x(gconstpointer left, gconstpointer right)
{
    const Run *a = left;
    const Run *b = right;
    return (a->x_log2 > b->x_log2) - (a->x_log2 < b->x_log2);
}

QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title)
{
    const QissSweepColumns *first = (const QissSweepColumns *)runs->data;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GPtrArray) series = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) drawn = g_ptr_array_new();
    Chart chart = {.points = points, .series = series, .drawn = drawn};
    for (guint i = 0; !chart.has_curves && i < first->keys->len; i++) {
        const QissFigure *key = first->keys->pdata[i];
        chart.has_curves = (key->spec->axis & varied) && qiss_value_is_number(&key->value);
        if (chart.has_curves || (!chart.axis && (key->spec->axis & varied)))
            chart.axis = key->spec;
    }
    for (const QissSweepColumns *run = first; chart.axis && run < first + runs->len; run++) {
        g_autofree char *name = qiss_sweep_columns_describe(
            run, chart.has_curves ? varied & ~chart.axis->axis : varied);
        Run point = {run, 0, series->len};
        point.x_log2 = chart.has_curves ? log2_of(&point, chart.axis) : 0;
        if (!g_ptr_array_find_with_equal_func(series, name, g_str_equal, &point.series))
            g_ptr_array_add(series, g_steal_pointer(&name));
        g_array_append_val(points, point);
    }
    g_array_sort(points, compare_x);
    g_autoptr(GHashTable) panels = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; chart.axis && i < first->figures->len; i++) {
        const char *panel = ((const QissFigure *)first->figures->pdata[i])->spec->plot_panel;
        if (!panel || !g_hash_table_add(panels, (gpointer)panel))
            continue;
        chart.plot = chart.plot ? chart.plot : qiss_plot_new(title);
        draw_panel(&chart, first->figures, panel);
    }
    return chart.plot;
}
