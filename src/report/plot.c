#include "report/plot.h"
#include "base/number.h"
#include "report/wrap.h"

#include <string.h>

#define WIDTH 800
#define PANEL_HEIGHT 250
#define MARGIN_HEIGHT 190
#define CATEGORY_HEIGHT 17
#define TITLE_WIDTH 84
#define MOST_MARKS 14

/* Fills rise in lightness, so that they stay apart in grey. Lines take Okabe and Ito's colours for
 * colour-blind readers, and differ in dash and mark too. */
static const char *const fills[QISS_PLOT_SHADES] = {"#10254f", "#2f5f98", "#c8642b",
                                                    "#7fb0d8", "#f0d060", "#e9eef4"};
static const char *const inks[QISS_PLOT_SHADES] = {"#000000", "#0072b2", "#d55e00",
                                                   "#009e73", "#cc79a7", "#e69f00"};
static const char *const dashes[] = {"solid", "(6,3)", "(2,2)", "(8,2,2,2)", "(12,4)"};
static const char *const marks[QISS_PLOT_SHADES] = {"7", "4", "9", "12", "2", "10"};

struct QissPlot {
    char *title;
    GString *data, *panels;
    GString *drawing; /* the plot command of the open panel */
    int n_panels, n_series, height;
    char *name; /* the rest describes the open series */
    QissPlotStyle style;
    int shade, n_points;
};

/* Between single quotes, gnuplot runs no backticks and reads no escapes. It does take a quote that
 * opens or doubles wrongly for the end, so an apostrophe becomes its typographic twin. */
static void append_quoted(GString *out, const char *text, gboolean is_format)
{
    g_string_append_c(out, '\'');
    for (; *text; text++) {
        if (*text == '\'')
            g_string_append(out, "’");
        else
            g_string_append_c(out, *text);
        if (*text == '%' && is_format)
            g_string_append_c(out, '%');
    }
    g_string_append_c(out, '\'');
}

QissPlot *qiss_plot_new(const char *title)
{
    QissPlot *plot = g_new0(QissPlot, 1);
    plot->title = g_strdup(title);
    plot->data = g_string_new(NULL);
    plot->panels = g_string_new(NULL);
    plot->drawing = g_string_new(NULL);
    plot->height = MARGIN_HEIGHT;
    return plot;
}

void qiss_plot_free(QissPlot *plot)
{
    g_string_free(plot->data, TRUE);
    g_string_free(plot->panels, TRUE);
    g_string_free(plot->drawing, TRUE);
    g_free(plot->title);
    g_free(plot->name);
    g_free(plot);
}

static void append_style(GString *out, const QissPlot *plot)
{
    static const char *const styles[] = {
        [QISS_PLOT_CURVE] = "1:2 with linespoints lw 2 dt DASH pt MARK ps 0.7 pi STEP lc rgb 'INK'",
        [QISS_PLOT_STEPS] = "1:2 with steps lw 2 dt DASH lc rgb 'INK'",
        [QISS_PLOT_GUIDE] = "1:2 with lines lw 1 dt 3 lc rgb 'INK'",
        [QISS_PLOT_MARKS] = "1:2 with points pt MARK ps 0.6 lc rgb 'INK'",
        [QISS_PLOT_BARS] = "1:2 with boxes fs solid noborder lc rgb 'FILL'",
        [QISS_PLOT_BAND] = "1:2:3 with filledcurves fs solid noborder lc rgb 'FILL'",
        [QISS_PLOT_SEGMENTS] = "2:1:2:3:($1-0.35):($1+0.35) with boxxyerror fs solid border rgb "
                               "'#404040' lw 0.5 fc rgb 'FILL'",
    };
    int shade = plot->shade % QISS_PLOT_SHADES;
    g_autofree char *step = g_strdup_printf("%d", 1 + plot->n_points / MOST_MARKS);
    const char *const blanks[][2] = {{"DASH", dashes[plot->shade % G_N_ELEMENTS(dashes)]},
                                     {"MARK", marks[shade]},
                                     {"STEP", step},
                                     {"INK", inks[shade]},
                                     {"FILL", fills[shade]}};
    g_autoptr(GString) style = g_string_new(styles[plot->style]);
    for (gsize i = 0; i < G_N_ELEMENTS(blanks); i++)
        g_string_replace(style, blanks[i][0], blanks[i][1], 0);
    g_string_append_printf(out, "using %s", style->str);
}

static void close_series(QissPlot *plot)
{
    if (plot->n_points == 0)
        return;
    g_string_append(plot->data, "EOD\n");
    g_string_append_printf(plot->drawing, "%s$data%d ",
                           plot->drawing->len ? ", \\\n     " : "plot ", plot->n_series++);
    append_style(plot->drawing, plot);
    g_string_append(plot->drawing, " title ");
    append_quoted(plot->drawing, plot->name ? plot->name : "", FALSE);
    g_string_append(plot->drawing, " noenhanced");
    plot->n_points = 0;
}

static void close_panel(QissPlot *plot)
{
    close_series(plot);
    if (plot->drawing->len)
        g_string_append_printf(plot->panels, "%s\n", plot->drawing->str);
    else if (plot->n_panels)
        g_string_append(plot->panels,
                        "unset logscale\nplot [0:1][0:1] 2 title 'nothing to show'\n");
    g_string_truncate(plot->drawing, 0);
}

void qiss_plot_panel(QissPlot *plot, const char *x_label, const char *y_label)
{
    close_panel(plot);
    plot->n_panels++;
    plot->height += PANEL_HEIGHT;
    g_string_append(plot->panels, "\nunset logscale; set autoscale; set format '%h'\n"
                                  "set xtics autofreq nomirror out norotate\n"
                                  "set ytics autofreq nomirror out\nset xlabel ");
    append_quoted(plot->panels, x_label, FALSE);
    g_string_append(plot->panels, " noenhanced\nset ylabel ");
    append_quoted(plot->panels, y_label, FALSE);
    g_string_append(plot->panels, " noenhanced\n");
}

void qiss_plot_set(QissPlot *plot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(plot->panels, format, arguments);
    va_end(arguments);
    g_string_append_c(plot->panels, '\n');
}

void qiss_plot_range(QissPlot *plot, char axis, double low, double high)
{
    g_autofree char *from = qiss_format_double("%.12e", low);
    g_autofree char *to = qiss_format_double("%.12e", high);
    qiss_plot_set(plot, "set %crange [%s:%s]", axis, from, to);
}

void qiss_plot_categories(QissPlot *plot, char axis, const GPtrArray *names)
{
    int widest = 0;
    g_string_append_printf(plot->panels, "set %ctics noenhanced (", axis);
    for (guint i = 0; i < names->len; i++) {
        widest = MAX(widest, qiss_text_width(names->pdata[i]));
        append_quoted(plot->panels, names->pdata[i], TRUE);
        g_string_append_printf(plot->panels, " %u%s", i, i + 1 < names->len ? ", " : ")\n");
    }
    if (axis == 'x') {
        qiss_plot_set(plot, "set xrange [-0.6:%u.6]", names->len - 1);
        return;
    }
    /* gnuplot takes the names to be narrower than they are, and sets the axis label into them. */
    qiss_plot_set(plot, "set yrange [%u.6:-0.6]; set lmargin %d; set ylabel offset -3,0",
                  names->len - 1, MIN(widest, 60) + 11);
    plot->height += MAX(0, CATEGORY_HEIGHT * (int)MIN(names->len, 1500) - PANEL_HEIGHT);
}

void qiss_plot_series(QissPlot *plot, const char *name, QissPlotStyle style, int shade)
{
    close_series(plot);
    g_free(plot->name);
    plot->name = g_strdup(name);
    plot->style = style;
    plot->shade = shade;
}

void qiss_plot_point(QissPlot *plot, double a, double b, double c)
{
    if (plot->n_points++ == 0)
        g_string_append_printf(plot->data, "$data%d << EOD\n", plot->n_series);
    const double numbers[] = {a, b, c};
    int count = plot->style >= QISS_PLOT_BAND ? 3 : 2;
    for (int i = 0; i < count; i++) {
        g_autofree char *number = qiss_format_double("%.12g", numbers[i]);
        g_string_append_printf(plot->data, "%s%c", number, i + 1 < count ? ' ' : '\n');
    }
}

static gboolean has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && g_ascii_strcasecmp(dot + 1, extension) == 0;
}

gboolean qiss_plot_knows_file(const char *name)
{
    return has_extension(name, "svg") || has_extension(name, "pdf") || has_extension(name, "png") ||
           has_extension(name, "gp");
}

static void append_terminal(GString *out, const char *file_name, int height)
{
    if (has_extension(file_name, "pdf"))
        g_string_append_printf(out, "set terminal pdfcairo size %d/100.0,%d/100.0 font 'sans,12'\n",
                               WIDTH, height);
    else if (has_extension(file_name, "png"))
        g_string_append_printf(out, "set terminal pngcairo size %d,%d font 'sans,10'\n", WIDTH,
                               height);
    else
        g_string_append_printf(
            out, "set terminal svg size %d,%d font 'sans,13' background 'white'\n", WIDTH, height);
}

char *qiss_plot_script(QissPlot *plot, const char *file_name)
{
    if (plot->n_panels == 0)
        qiss_plot_panel(plot, "", "");
    close_panel(plot);
    GString *out = g_string_new("# gnuplot draws this on standard output.\nset encoding utf8\n");
    append_terminal(out, file_name, plot->height);
    g_string_append(out, plot->data->str);
    g_string_append(out, "set border 3\nset grid ytics lc rgb '#d0d0d0'\nset boxwidth 0.8\n"
                         "set key outside top center horizontal Left reverse samplen 3 width 2\n");
    if (plot->n_panels > 1)
        g_string_append(out, "set lmargin 12\nset rmargin 3\n");
    g_string_append_printf(out, "set multiplot layout %d,1 title ", plot->n_panels);
    g_auto(GStrv) lines = qiss_title_wrap(plot->title, TITLE_WIDTH);
    for (char **line = lines; *line; line++) {
        append_quoted(out, *line, FALSE);
        g_string_append(out, line[1] ? " . \"\\n\" . " : " . \"\\n \" noenhanced\n");
    }
    g_string_append_printf(out, "%sunset multiplot\n", plot->panels->str);
    return g_string_free(out, FALSE);
}
