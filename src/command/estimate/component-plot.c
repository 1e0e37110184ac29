#include "command/estimate/component-plot.h"
#include "base/number.h"

/* Bars are drawn if the longest is at most so many times the shortest. */
#define MAX_BAR_RATIO 100

/* The boxes of a flame graph have text on them, so they take the fills from this one on. */
#define FIRST_LIGHT_SHADE 3

static QissPlot *replace_plot(QissRecord *record, const char *heading, guint omitted_axes)
{
    g_clear_pointer(&record->plot, qiss_plot_free);
    record->plot = qiss_plot_new(qiss_record_title(record, heading, omitted_axes));
    return record->plot;
}

/* Gates by component. In these functions, @rows has the QissGateCounts of each row. */

static gboolean bars_are_visible(const QissColumnSet *columns, const GPtrArray *rows)
{
    double shortest = INFINITY;
    double longest = 0;
    for (guint i = 0; i < rows->len; i++) {
        double length = 0;
        for (int column = 0; column < columns->count; column++)
            length += (double)columns->read(rows->pdata[i], column);
        if (length > 0)
            shortest = fmin(shortest, length);
        longest = fmax(longest, length);
    }
    return longest <= MAX_BAR_RATIO * shortest;
}

/* Each column adds a segment to each bar, which starts where the bar ended so far. */
static void draw_bars(QissPlot *plot, const QissColumnSet *columns, const GPtrArray *rows)
{
    qiss_plot_set(plot, "set xrange [0:*]; unset grid; set grid xtics lc rgb '#d0d0d0'");
    g_autofree double *ends = g_new0(double, rows->len);
    for (int column = 0; column < columns->count; column++) {
        qiss_plot_series(plot, columns->of[column].label, QISS_PLOT_SEGMENTS, column);
        for (guint i = 0; i < rows->len; i++) {
            double count = (double)columns->read(rows->pdata[i], column);
            if (count > 0)
                qiss_plot_point(plot, i, ends[i], ends[i] + count);
            ends[i] += count;
        }
    }
}

static void draw_markers(QissPlot *plot, const QissColumnSet *columns, const GPtrArray *rows)
{
    qiss_plot_set(plot, "set logscale x; set xtics autofreq; set format x '10^{%%T}'");
    qiss_plot_set(plot, "set xrange [0.5:*]");
    for (int column = 0; column < columns->count; column++) {
        qiss_plot_series(plot, columns->of[column].label, QISS_PLOT_MARKS, column);
        for (guint i = 0; i < rows->len; i++) {
            gint64 count = columns->read(rows->pdata[i], column);
            if (count > 0)
                qiss_plot_point(plot, (double)count, i, 0);
        }
    }
}

void qiss_plot_component_gates(QissRecord *record, const char *heading,
                               const QissColumnSet *columns, const GArray *components)
{
    QissPlot *plot = replace_plot(record, heading, QISS_AXIS_ROTATIONS);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < components->len; i++) {
        QissComponent *component = &g_array_index(components, QissComponent, i);
        gboolean has_parts =
            i + 1 < components->len &&
            g_array_index(components, QissComponent, i + 1).depth > component->depth;
        /* The inverse oracle would dwarf the parts of the oracle, which it only mirrors. */
        if (component->is_uncompute || has_parts)
            continue;
        g_ptr_array_add(rows, &component->counts);
        g_ptr_array_add(names, (gpointer)component->name);
    }
    qiss_plot_panel(plot, "Gates", "Component");
    qiss_plot_categories(plot, 'y', names);
    if (bars_are_visible(columns, rows))
        draw_bars(plot, columns, rows);
    else
        draw_markers(plot, columns, rows);
}

/* The flame graph. */

/* Draws a box in the row @level, from the share @start of the whole on. */
static void draw_box(QissPlot *plot, const char *name, int level, double start, double share)
{
    qiss_plot_series(plot, NULL, QISS_PLOT_BOXES,
                     FIRST_LIGHT_SHADE + level % (QISS_PLOT_SHADES - FIRST_LIGHT_SHADE));
    qiss_plot_point(plot, level, 100 * start, 100 * (start + share));
    g_autofree char *percent = qiss_format_double("%.0f", 100 * share);
    g_autofree char *detail = g_strconcat(percent, "%", NULL);
    qiss_plot_box_label(plot, 100 * (start + share / 2), level, share, name, detail);
}

void qiss_plot_flame_graph(QissRecord *record, const char *heading, const GArray *components,
                           const QissLogical *logical, const mpz_t rotations)
{
    QissPlot *plot = replace_plot(record, heading, QISS_AXIS_DECOMPOSITION | QISS_AXIS_ROTATIONS);
    qiss_plot_panel(plot, "Share of the T total (%)", "");
    if (!rotations || mpz_sgn(logical->t_total) == 0)
        return;
    qiss_plot_set(plot, "set xrange [0:100]; unset ytics; unset grid; set border 1");

    QissValue whole = qiss_value_big(logical->t_total);
    g_autofree char *count = qiss_value_display_text(&whole);
    qiss_value_clear(&whole);
    g_autofree char *root = g_strdup_printf("T total: %s (estimated)", count);
    draw_box(plot, root, 0, 0, 1);

    /* For each depth, where its next box starts. The first part of a box starts where that does. */
    g_autofree double *starts = g_new0(double, components->len + 1);
    int top_level = 0;
    QISS_BIG(t_total);
    for (guint i = 0; i < components->len; i++) {
        const QissComponent *component = &g_array_index(components, QissComponent, i);
        int depth = component->depth;
        qiss_component_t_total(t_total, component, logical, rotations);
        double share = qiss_t_share(t_total, logical);
        if (share > 0) {
            draw_box(plot, component->name, depth + 1, starts[depth], share);
            top_level = MAX(top_level, depth + 1);
        }
        starts[depth + 1] = starts[depth];
        starts[depth] += share;
    }
    qiss_plot_range(plot, 'y', -0.5, top_level + 0.5);
}
