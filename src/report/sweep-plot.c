#include "report/sweep-plot.h"
#include "base/error.h"
#include "report/sweep-axes.h"

/* These constants change only the look of a plot. An axis is huge if the binary logarithm of a
 * value is above this, and gnuplot then gets the decimal exponents instead of the values. */
#define HUGE_LOG2 60

/* The y axis is logarithmic if the binary logarithms of its values span more than this. */
#define LOG_Y_SPAN_LOG2 5

/* The x axis is logarithmic from a factor of 100 on, less an allowance for rounding. */
#define LOG_X_SPAN 99.99

/* A logarithmic x axis within 1 to this has plain numbers at its ticks, and others powers of ten.
 */
#define MAX_PLAIN_TICK 1e5

/* An x axis of at most ten whole numbers has a tick at each. Their span is then at most 9, and the
 * half allows for rounding, since they come back from their logarithms. */
#define FEW_WHOLE_NUMBERS 9.5

typedef struct {
    const QissSweepColumns *columns;
    /* The logarithm of its figure on the x axis. It is zero for bars. */
    double x_log2;
    /* The number of its series. */
    guint series;
} Run;

typedef struct {
    QissPlot *plot;
    /* The figure along the x axis, in one of the runs. */
    const QissFigure *x;
    /* That figure is a number, so the chart has curves and not bars. */
    gboolean has_curves;
    /* The Runs, by rising x. */
    GArray *runs;
    /* The name of each series. */
    GPtrArray *series_names;
} Chart;

typedef struct {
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

static int compare_x(gconstpointer left, gconstpointer right)
{
    const Run *a = left;
    const Run *b = right;
    if (a->x_log2 < b->x_log2)
        return -1;
    return a->x_log2 > b->x_log2 ? 1 : 0;
}

/* The runs of a series agree on the @series_axes. A run without a place on the x axis is left
 * out. */
static void sort_into_series(Chart *chart, const GArray *runs, guint series_axes)
{
    GPtrArray *names = chart->series_names;
    for (guint i = 0; i < runs->len; i++) {
        Run run = {.columns = &g_array_index(runs, QissSweepColumns, i)};
        if (chart->has_curves)
            run.x_log2 = log2_of(&run, chart->x->spec);
        if (isnan(run.x_log2))
            continue;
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
    double first = exp2(run_at(chart, 0)->x_log2);
    double last = exp2(max_x_log2(chart));
    gboolean is_wide = first > 0 && last > LOG_X_SPAN * first;
    /* Huge results keep a linear x axis, over which exponential growth is a straight line. That
     * does not hold for an axis of fractions, such as error budgets. */
    gboolean stays_linear = panel->max_log2 > HUGE_LOG2 && first >= 1;
    gboolean is_count = chart->x->value.kind == QISS_VALUE_COUNT;

    if (max_x_log2(chart) > HUGE_LOG2) {
        qiss_plot_set(chart->plot, "set format x '10^{%%g}'");
    } else if (is_wide && !stays_linear) {
        qiss_plot_set(chart->plot, "set logscale x; set xtics autofreq");
        if (first < 1 || last > MAX_PLAIN_TICK)
            qiss_plot_set(chart->plot, "set format x '10^{%%T}'");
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

/* It stands for all series in provenance_of. */
#define ALL_SERIES G_MAXUINT

/* How the figure @spec is known in the runs of @series. One that is not exact speaks for all. */
static QissProvenance provenance_of(const Chart *chart, guint series, const QissFigureSpec *spec)
{
    for (guint i = 0; i < chart->runs->len; i++) {
        const Run *run = run_at(chart, i);
        const QissFigure *figure = qiss_sweep_columns_find(run->columns, spec);
        if (!figure || (series != ALL_SERIES && run->series != series))
            continue;
        if (qiss_spec_sweep_provenance(figure->spec) != QISS_PROVENANCE_EXACT)
            return figure->spec->provenance;
    }
    return QISS_PROVENANCE_EXACT;
}

static char *figure_label(const Chart *chart, const QissFigureSpec *spec)
{
    return qiss_label_with_provenance(spec->sweep_label, provenance_of(chart, ALL_SERIES, spec));
}

static gboolean is_in_seconds(const Chart *chart, const QissFigureSpec *spec)
{
    for (guint i = 0; i < chart->runs->len; i++)
        if (qiss_sweep_columns_value(run_at(chart, i)->columns, spec)->kind == QISS_VALUE_SECONDS)
            return TRUE;
    return FALSE;
}

/* The label of an axis that has only the figure @spec. */
static char *axis_label(const Chart *chart, const QissFigureSpec *spec)
{
    g_autofree char *label =
        g_strconcat(spec->sweep_label, is_in_seconds(chart, spec) ? " in seconds" : "", NULL);
    return qiss_label_with_provenance(label, provenance_of(chart, ALL_SERIES, spec));
}

/* Figures of different kinds share no label, so only the legend names them. */
static char *y_label(const Chart *chart, const Panel *panel)
{
    const QissFigureSpec *first = panel->specs->pdata[0];
    if (panel->specs->len == 1)
        return axis_label(chart, first);
    for (guint i = 1; i < panel->specs->len; i++) {
        const QissFigureSpec *spec = panel->specs->pdata[i];
        if (g_strcmp0(spec->plot_panel, first->plot_panel) != 0)
            return g_strdup("");
    }
    return g_strdup(first->plot_panel ? first->plot_panel : "");
}

/* The legend names whatever tells the curves apart: the figure, the series or both. A single curve
 * has no name. */
static char *curve_name(const Chart *chart, const Panel *panel, guint series,
                        const QissFigureSpec *spec)
{
    const char *series_name = chart->series_names->pdata[series];
    gboolean is_only_series = chart->series_names->len == 1;
    if (panel->specs->len == 1)
        return is_only_series ? NULL : g_strdup(series_name);
    g_autofree char *label =
        qiss_label_with_provenance(spec->sweep_label, provenance_of(chart, series, spec));
    return is_only_series ? g_steal_pointer(&label) : g_strdup_printf("%s: %s", series_name, label);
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
            g_autofree char *name = bars > 1 && series == 0 ? figure_label(chart, spec) : NULL;
            qiss_plot_series(chart->plot, name, QISS_PLOT_BARS, 1 + (int)bar);
            double middle_bar = (bars - 1) / 2.0;
            double offset = 0.8 * (bar - middle_bar) / bars;
            add_points(chart, panel, series, spec, series + offset);
        }
    }
}

static void draw_panel(const Chart *chart, GPtrArray *specs)
{
    Panel panel = {.specs = specs, .min_log2 = INFINITY, .max_log2 = -INFINITY};
    for (guint figure = 0; figure < specs->len; figure++) {
        for (guint i = 0; i < chart->runs->len; i++) {
            double y_log2 = log2_of(run_at(chart, i), specs->pdata[figure]);
            if (isfinite(y_log2))
                panel.min_log2 = fmin(panel.min_log2, y_log2);
            panel.max_log2 = fmax(panel.max_log2, y_log2);
        }
    }

    g_autofree char *x_text = axis_label(chart, chart->x->spec);
    g_autofree char *y_text = y_label(chart, &panel);
    qiss_plot_panel(chart->plot, x_text, y_text);
    set_y_axis(chart, &panel);
    if (chart->has_curves)
        draw_curves(chart, &panel);
    else
        draw_bars(chart, &panel);
}

/* Returns the axis of the key that varies along a curve, or 0. If the figure @x is a result, that
 * is the first varied @key, provided that it is a number. */
static guint axis_along_curves(const QissFigure *x, const QissFigure *key)
{
    const QissFigure *along = x->spec->axis ? x : key;
    return qiss_value_is_number(&along->value) ? along->spec->axis : 0;
}

QissPlot *qiss_sweep_plot(const GArray *runs, guint varied, const char *title, const char *x_name,
                          const char *y_names, GError **error)
{
    g_assert(runs->len > 0);
    const QissFigure *key = qiss_sweep_first_varied_key(runs, varied);
    if (!key)
        return QISS_FAIL_NULL(error, INPUT,
                              "--plot does not go with this sweep, which varies no figure to draw");
    const QissFigure *x = x_name ? qiss_sweep_find_x(runs, varied, x_name, error) : key;
    if (!x)
        return NULL;

    g_autoptr(GArray) sorted_runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GPtrArray) series_names = g_ptr_array_new_with_free_func(g_free);
    Chart chart = {.x = x,
                   .has_curves = qiss_value_is_number(&x->value),
                   .runs = sorted_runs,
                   .series_names = series_names};
    sort_into_series(&chart, runs, varied & ~axis_along_curves(x, key));
    if (sorted_runs->len == 0)
        return QISS_FAIL_NULL(error, INPUT, "--plot cannot draw a sweep over negative numbers");

    /* With several series, a line for every figure would crowd the panel. */
    g_autoptr(GPtrArray) specs = qiss_sweep_choose_y(runs, y_names, series_names->len > 1, error);
    if (!specs)
        return NULL;
    chart.plot = qiss_plot_new(title);
    draw_panel(&chart, specs);
    return chart.plot;
}
