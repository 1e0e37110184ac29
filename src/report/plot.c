#include "report/plot.h"
#include "base/user-number.h"
#include "report/wrap.h"

#include <math.h>
#include <string.h>

#define WIDTH 800
#define PANEL_HEIGHT 250
#define MARGIN_HEIGHT 190
#define CATEGORY_HEIGHT 17
#define TITLE_WIDTH 84
#define MAX_MARKERS 14
#define COLUMN_INCHES 3.4

/* Lettering of a size that the user set, which is the size in print. */
#define PRINT_POINTS 8
#define PRINT_LETTERS_PER_INCH 15
#define PRINT_HEIGHT_SHARE 0.8

/* Fills rise in lightness, so that they stay apart in grey. Lines take Okabe and Ito's colours for
 * colour-blind readers, and differ in dash and mark too. */
static const char *const fill_colours[QISS_PLOT_SHADES] = {"#10254f", "#2f5f98", "#c8642b",
                                                           "#7fb0d8", "#f0d060", "#e9eef4"};
static const char *const line_colours[QISS_PLOT_SHADES] = {"#000000", "#0072b2", "#d55e00",
                                                           "#009e73", "#cc79a7", "#e69f00"};
static const char *const dashes[] = {"solid", "(6,3)", "(2,2)", "(8,2,2,2)", "(12,4)"};
static const char *const markers[QISS_PLOT_SHADES] = {"7", "4", "9", "12", "2", "10"};

struct QissPlot {
    char *title;
    GString *data, *panels;
    GString *plot_command; /* the plot command of the open panel */
    int n_panels, n_series, height;
    int margin;          /* letters, beside the axis */
    gsize ticks_at;      /* where the open panel sets its own ticks, before any of the view's */
    double min_x, max_x; /* of its points */
    char *name;          /* the rest describes the open series */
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
    plot->plot_command = g_string_new(NULL);
    plot->height = MARGIN_HEIGHT;
    return plot;
}

void qiss_plot_free(QissPlot *plot)
{
    g_string_free(plot->data, TRUE);
    g_string_free(plot->panels, TRUE);
    g_string_free(plot->plot_command, TRUE);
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
        [QISS_PLOT_SEGMENTS] = ("2:1:2:3:($1-0.35):($1+0.35) with boxxyerror fs solid border rgb "
                                "'#404040' lw 0.5 fc rgb 'FILL'"),
    };
    int shade = plot->shade % QISS_PLOT_SHADES;
    g_autofree char *step = g_strdup_printf("%d", 1 + plot->n_points / MAX_MARKERS);
    const char *const placeholders[][2] = {{"DASH", dashes[plot->shade % G_N_ELEMENTS(dashes)]},
                                           {"MARK", markers[shade]},
                                           {"STEP", step},
                                           {"INK", line_colours[shade]},
                                           {"FILL", fill_colours[shade]}};
    g_autoptr(GString) style = g_string_new(styles[plot->style]);
    for (gsize i = 0; i < G_N_ELEMENTS(placeholders); i++)
        g_string_replace(style, placeholders[i][0], placeholders[i][1], 0);
    g_string_append_printf(out, "using %s", style->str);
}

static void close_series(QissPlot *plot)
{
    if (plot->n_points == 0)
        return;
    g_string_append(plot->data, "EOD\n");
    g_string_append_printf(plot->plot_command, "%s$data%d ",
                           plot->plot_command->len ? ", \\\n     " : "plot ", plot->n_series++);
    append_style(plot->plot_command, plot);
    g_string_append(plot->plot_command, " title ");
    append_quoted(plot->plot_command, plot->name ? plot->name : "", FALSE);
    g_string_append(plot->plot_command, " noenhanced");
    plot->n_points = 0;
}

static void close_panel(QissPlot *plot)
{
    close_series(plot);
    if (plot->max_x > plot->min_x) {
        g_autofree char *span = qiss_format_double("%.6e", plot->max_x - plot->min_x);
        g_autofree char *last = qiss_format_double("%.4g", plot->max_x);
        int letters = plot->max_x > 1e3 ? MIN(11, (int)log10(plot->max_x) + 1) : (int)strlen(last);
        g_autofree char *ticks = g_strdup_printf("set xtics step(%s, %d)\n", span, letters);
        g_string_insert(plot->panels, (gssize)plot->ticks_at, ticks);
    }
    plot->min_x = INFINITY;
    plot->max_x = -INFINITY;
    if (plot->plot_command->len)
        g_string_append_printf(plot->panels, "%s\n", plot->plot_command->str);
    else if (plot->n_panels)
        g_string_append(plot->panels,
                        "unset logscale\nplot [0:1][0:1] 2 title 'nothing to show'\n");
    g_string_truncate(plot->plot_command, 0);
}

void qiss_plot_panel(QissPlot *plot, const char *x_label, const char *y_label)
{
    close_panel(plot);
    plot->n_panels++;
    plot->height += PANEL_HEIGHT;
    g_string_append(plot->panels, "\nunset logscale; set autoscale; set format '%.11g'\n"
                                  "set xtics autofreq nomirror out norotate\n"
                                  "set ytics autofreq nomirror out\nset xlabel ");
    append_quoted(plot->panels, x_label, FALSE);
    g_string_append(plot->panels, " noenhanced\nset ylabel ");
    append_quoted(plot->panels, y_label, FALSE);
    g_string_append(plot->panels, " noenhanced\n");
    plot->ticks_at = plot->panels->len;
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
    qiss_plot_set(plot, "set yrange [%u.6:-0.6]; set lmargin %d + (room > 60 ? 11 : 2)",
                  names->len - 1, MIN(widest, 60));
    qiss_plot_set(plot, "if (room > 60) { set ylabel offset -3,0 } else { unset ylabel }");
    qiss_plot_set(plot, "if (%d > 0.6 * room) { set ytics font ',5'; set lmargin 0.6 * room }",
                  widest);
    if (widest > 30)
        qiss_plot_set(plot, "set key inside bottom right vertical");
    plot->margin = MIN(widest, 60);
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
    gboolean is_horizontal = plot->style == QISS_PLOT_SEGMENTS;
    plot->min_x = fmin(plot->min_x, is_horizontal ? b : a);
    plot->max_x = fmax(plot->max_x, is_horizontal ? c : a);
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

gboolean qiss_plot_supports_file(const char *name)
{
    return has_extension(name, "svg") || has_extension(name, "pdf") || has_extension(name, "png") ||
           has_extension(name, "gp");
}

gboolean qiss_plot_size_parse(const char *text, QissPlotSize *size)
{
    static const struct {
        const char *name;
        double per_inch;
    } units[] = {{"in", 1}, {"cm", 2.54}, {"mm", 25.4}, {"pt", 72.27}, {"px", 100}};
    *size = (QissPlotSize){COLUMN_INCHES, 0, FALSE};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_auto(GStrv) parts = g_regex_split_simple(
        "^([0-9.]+) ?(in|cm|mm|pt|px|)(?: ?[x,] ?([0-9.]+) ?(in|cm|mm|pt|px|))?$", lower,
        G_REGEX_RAW, 0);
    guint count = g_strv_length(parts);
    double *sides[] = {&size->width, &size->height};
    for (guint side = 0; 2 * side + 3 < count; side++) {
        const char *unit = *parts[2 * side + 2] ? parts[2 * side + 2] : parts[count - 2];
        double number = qiss_user_number_real(parts[2 * side + 1]);
        /* A bare number is inches if that is a page's size, and else pixels. */
        double per_inch = number > 40 ? 100 : 1;
        for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
            per_inch = g_str_equal(unit, units[i].name) ? units[i].per_inch : per_inch;
        *sides[side] = number / per_inch;
        size->in_pixels = per_inch == 100;
        if (!(*sides[side] >= (side ? 1.5 : 2) && *sides[side] <= 40))
            return FALSE;
    }
    return count > 1 || g_str_equal(lower, "column");
}

/* Each terminal has its own idea of a font's size, and these set the same letters. */
static void append_terminal(GString *out, const QissPlot *plot, const QissPlotOutput *output)
{
    gboolean sized = output->size.width > 0;
    long width = sized ? lround(100 * output->size.width) : WIDTH;
    long height = output->size.height > 0 ? lround(100 * output->size.height)
                                          : lround(plot->height * (sized ? PRINT_HEIGHT_SHARE : 1));
    int scale = sized && !output->size.in_pixels ? 3 : 1;
    if (has_extension(output->file, "pdf"))
        g_string_append_printf(out,
                               "set terminal pdfcairo size %ld/100.0,%ld/100.0 font 'sans,%d'\n",
                               width, height, sized ? PRINT_POINTS * 3 / 2 : 12);
    else if (has_extension(output->file, "png"))
        g_string_append_printf(out,
                               "set terminal pngcairo size %ld,%ld font 'sans,%d' fontscale %d "
                               "linewidth %d pointscale %d\n",
                               scale * width, scale * height, sized ? PRINT_POINTS : 10, scale,
                               scale, scale);
    else
        g_string_append_printf(out,
                               "set terminal svg size %ld,%ld font 'sans,%d' background 'white'\n",
                               width, height, sized ? PRINT_POINTS + 3 : 13);
}

char *qiss_plot_script(QissPlot *plot, const QissPlotOutput *output)
{
    if (plot->n_panels == 0)
        qiss_plot_panel(plot, "", "");
    close_panel(plot);
    int room =
        output->size.width > 0 ? (int)(output->size.width * PRINT_LETTERS_PER_INCH) : TITLE_WIDTH;
    GString *out = g_string_new("# gnuplot draws this on standard output.\nset encoding utf8\n");
    append_terminal(out, plot, output);
    g_string_append(out, plot->data->str);
    g_string_append_printf(
        out,
        "# The step between ticks of so many letters, in a picture with room for so many.\n"
        "room = %d\nround(x, ten) = ten * (x <= ten ? 1 : x <= 2 * ten ? 2 : x <= 5 * ten ? 5 : "
        "10)\n"
        "nice(x) = round(x, 10.0 ** floor(log10(x)))\n"
        "step(span, letters) = nice(span * (letters + 4.0) / %d)\n",
        room, MAX(2 * 11 + 4, room - 10 - plot->margin));
    g_string_append(out, "set border 3\nset grid ytics lc rgb '#d0d0d0'\nset boxwidth 0.8\n"
                         "set key outside top center horizontal Left reverse samplen 3 width 1\n");
    if (plot->n_panels > 1)
        g_string_append(out, "set lmargin 12\nset rmargin 3\n");
    g_string_append_printf(out, "set multiplot layout %d,1", plot->n_panels);
    const char *title = output->title ? output->title : plot->title;
    g_auto(GStrv) lines = qiss_title_wrap(title, room);
    for (char **line = lines; *title && *line; line++) {
        g_string_append(out, line == lines ? " title " : "");
        append_quoted(out, *line, FALSE);
        g_string_append(out, line[1] ? " . \"\\n\" . " : " . \"\\n \" noenhanced");
    }
    g_string_append_printf(out, "\n%sunset multiplot\n", plot->panels->str);
    return g_string_free(out, FALSE);
}
