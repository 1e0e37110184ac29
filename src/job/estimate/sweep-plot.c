/* Scaling curves for a sweep, and bars for a comparison at one size. */
#include "job/estimate/estimate.h"

#include <math.h>

/* Past this, gnuplot gets the exponents instead of the values. */
#define HUGE_LOG2 60

typedef struct {
    GPtrArray *estimates; /* by days */
    guint circuits;
    gboolean sweeps;
    QissPlot *plot;
    const char *panel;
    double least_log2, most_log2;
} Chart;

static gboolean is_drawn(const Chart *chart, const QissFigure *figure)
{
    return figure && g_strcmp0(figure->panel, chart->panel) == 0 &&
           (figure->headline || chart->circuits == 1);
}

static void find_extent(Chart *chart)
{
    chart->least_log2 = INFINITY;
    chart->most_log2 = -INFINITY;
    for (guint i = 0; i < chart->estimates->len; i++) {
        const GArray *figures = ((QissEstimate *)chart->estimates->pdata[i])->figures;
        for (guint j = 0; j < figures->len; j++) {
            const QissFigure *figure = &g_array_index(figures, QissFigure, j);
            if (is_drawn(chart, figure) && isfinite(figure->log2)) {
                chart->least_log2 = fmin(chart->least_log2, figure->log2);
                chart->most_log2 = fmax(chart->most_log2, figure->log2);
            }
        }
    }
}

static double height_of(const Chart *chart, double log2)
{
    return chart->most_log2 > HUGE_LOG2 ? log2 * log10(2) : exp2(log2);
}

static void set_axes(const Chart *chart)
{
    const GPtrArray *estimates = chart->estimates;
    qiss_plot_panel(chart->plot, chart->sweeps ? "Days" : "Circuit", chart->panel);
    if (chart->most_log2 > HUGE_LOG2)
        qiss_plot_set(chart->plot, "set format y '10^{%%g}'%s",
                      chart->sweeps ? "" : "; set yrange [0:*]");
    else if (chart->most_log2 - chart->least_log2 > 5)
        qiss_plot_set(chart->plot,
                      "set logscale y; set format y '10^{%%T}'; set yrange [1e%ld:1e%ld]",
                      lround(floor(chart->least_log2 * log10(2) - 0.1)),
                      lround(ceil(chart->most_log2 * log10(2))));
    else
        qiss_plot_set(chart->plot, "set yrange [0:*]");

    gint64 first = ((QissEstimate *)estimates->pdata[0])->subject.problem.days;
    gint64 last = ((QissEstimate *)estimates->pdata[estimates->len - 1])->subject.problem.days;
    if (chart->sweeps && last >= 100 * first && chart->most_log2 <= HUGE_LOG2)
        qiss_plot_set(chart->plot, "set logscale x; set xrange [%ld:%ld]", first, last);
    else if (chart->sweeps && last - first < 10)
        qiss_plot_set(chart->plot, "set xtics 1; set xrange [%ld.5:%ld.5]", first - 1, last);
}

static void draw_curve(const Chart *chart, QissConstruction construction, const char *key)
{
    for (guint i = 0; i < chart->estimates->len; i++) {
        const QissEstimate *estimate = chart->estimates->pdata[i];
        const QissFigure *figure = qiss_estimate_find_figure(estimate, key);
        if (estimate->subject.construction == construction && figure && isfinite(figure->log2))
            qiss_plot_point(chart->plot, (double)estimate->subject.problem.days,
                            height_of(chart, figure->log2), 0);
    }
}

static void draw_panel(Chart *chart)
{
    find_extent(chart);
    if (!isfinite(chart->most_log2))
        return;
    set_axes(chart);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    int shade = 0;
    for (guint circuit = 0; circuit < chart->circuits; circuit++) {
        const QissEstimate *estimate = chart->estimates->pdata[circuit];
        const char *name = qiss_construction_name(estimate->subject.construction);
        g_ptr_array_add(names, (gpointer)name);
        for (guint i = estimate->figures->len; i > 0; i--) {
            const QissFigure *figure = &g_array_index(estimate->figures, QissFigure, i - 1);
            if (!is_drawn(chart, figure))
                continue;
            if (chart->sweeps) {
                qiss_plot_series(chart->plot, chart->circuits == 1 ? figure->name : name,
                                 QISS_PLOT_CURVE, shade++);
                draw_curve(chart, estimate->subject.construction, figure->key);
            } else if (isfinite(figure->log2)) {
                qiss_plot_series(chart->plot, NULL, QISS_PLOT_BARS, 1);
                qiss_plot_point(chart->plot, circuit, height_of(chart, figure->log2), 0);
            }
        }
    }
    if (!chart->sweeps)
        qiss_plot_categories(chart->plot, 'x', names);
}

static int by_days(gconstpointer left, gconstpointer right)
{
    gint64 a = (*(const QissEstimate *const *)left)->subject.problem.days;
    gint64 b = (*(const QissEstimate *const *)right)->subject.problem.days;
    return (a > b) - (a < b);
}

void qiss_sweep_plot(const GPtrArray *estimates, guint circuits, QissPlot *plot)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, (GPtrArray *)estimates, NULL, NULL);
    g_ptr_array_sort(sorted, by_days);
    const QissEstimate *first = sorted->pdata[0];
    Chart chart = {sorted, circuits, first->subject.job->sweeps, plot, NULL, 0, 0};
    g_autoptr(GHashTable) drawn = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < first->figures->len; i++) {
        chart.panel = g_array_index(first->figures, QissFigure, i).panel;
        if (chart.panel && g_hash_table_add(drawn, (gpointer)chart.panel))
            draw_panel(&chart);
    }
}
