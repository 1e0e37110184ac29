/* A script has four parts: the terminal (plot-output.h), a data block $dataN for each series, the
 * settings that all panels share, and the commands of each panel. The data and the commands are
 * collected in two strings as the calls come in, and are put together at the end.
 *
 * The size of the picture is known only then. So a panel's commands refer to the script's variable
 * "room", which is the number of characters that fit across the picture. */
#include "report/plot.h"
#include "base/number.h"
#include "report/wrap.h"

#include <math.h>
#include <string.h>

/* These constants change only the look of a plot. Its natural height, in pixels, is that of the
 * title and margins, plus that of each panel. A panel with categories on its y axis grows so that
 * each has its height, up to a limit on their number. */
#define TITLE_HEIGHT 120
#define MARGINS_HEIGHT 70
#define PANEL_HEIGHT 250
#define CATEGORY_HEIGHT 17
#define MAX_CATEGORIES_WITH_ROOM 1500

/* The least heights in print, in pixels: of a line of text, of a panel's x axis with its labels, of
 * the area that it draws in, and of one of its categories. */
#define LINE_HEIGHT 15
#define X_AXIS_HEIGHT 40
#define MIN_AREA_HEIGHT 60
#define MIN_CATEGORY_HEIGHT 10

/* An entry of the legend takes so many characters besides its name. */
#define LEGEND_SAMPLE_CHARACTERS 6

/* A box has room for an upright name of so many characters, if it is wider than so many. */
#define MAX_UPRIGHT_CHARACTERS 14
#define MIN_UPRIGHT_WIDTH 2

/* From this value on, ticks are labelled with a power of ten, as in 1.4x10^8. That keeps six
 * digits, so the axis must span at least the given share of its greatest value. */
#define MIN_SCIENTIFIC_TICK 1e6
#define MIN_SCIENTIFIC_SPAN 1e-3

/* The names of categories get at most so many characters beside the y axis. */
#define MAX_CATEGORY_CHARACTERS 60

/* If they are longer than this, the legend moves from above the panel into it. */
#define LONG_CATEGORY_CHARACTERS 30

/* A tick's label has at most so many digits, as in the format '%.11g'. */
#define MAX_TICK_CHARACTERS 11

/* A curve marks only every few points, so that it has about so many markers at most. */
#define MAX_MARKERS 14

/* Fills rise in lightness, so that they stay apart in grey. Lines take Okabe and Ito's colours for
 * colour-blind readers, and differ in dash and marker too. */
static const char *const fill_colours[QISS_PLOT_SHADES] = {"#10254f", "#2f5f98", "#c8642b",
                                                           "#7fb0d8", "#f0d060", "#e9eef4"};
static const char *const line_colours[QISS_PLOT_SHADES] = {"#000000", "#0072b2", "#d55e00",
                                                           "#009e73", "#cc79a7", "#e69f00"};
static const char *const markers[QISS_PLOT_SHADES] = {"7", "4", "9", "12", "2", "10"};

/* There is one pattern fewer than there are colours, so a colour returns with another dash. */
static const char *const dashes[] = {"solid", "(6,3)", "(2,2)", "(8,2,2,2)", "(12,4)"};

struct QissPlot {
    char *title;
    /* The data blocks so far, and the number of those that are complete. */
    GString *data;
    int n_series;
    /* The commands of the panels so far, and the number of panels that have been started. */
    GString *commands;
    int n_panels;
    /* The natural height of the picture, in pixels. */
    int height;
    /* The characters that the names of categories take beside the y axis. */
    int category_characters;
    /* The least height of all panels in print, without their legends. */
    int least_height;
    /* The entries of all legends, and the characters of the longest. */
    int n_legend_entries, legend_characters;

    /* The open panel. */
    struct {
        /* Its "plot" command, which has a clause for each series and must come last. */
        GString *plot_command;
        /* The place in the commands where the spacing of its x ticks is inserted, once its points
         * are known. That is before the caller's own commands, so that those override it. */
        gsize ticks_offset;
        /* The range of its points. */
        double min_x, max_x, min_y, max_y;
    } panel;

    /* The open series. */
    struct {
        char *name;
        QissPlotStyle style;
        int shade;
        int n_points;
    } series;
};

/* Between single quotes, gnuplot runs no backticks and reads no escapes. A doubled quote should
 * stand for one, but at the start of a text gnuplot takes it for the end. So an apostrophe becomes
 * the typographic one. If gnuplot will use the text as a printf format, a percent sign is
 * doubled. */
static void append_quoted(GString *out, const char *text, gboolean is_format)
{
    g_string_append_c(out, '\'');
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            g_string_append(out, "’");
        else if (*at == '%' && is_format)
            g_string_append(out, "%%");
        else
            g_string_append_c(out, *at);
    }
    g_string_append_c(out, '\'');
}

/* Single quotes cannot hold a line break, so the @lines are joined by gnuplot's operator ".". */
static void append_quoted_lines(GString *out, const char *const *lines)
{
    for (const char *const *line = lines; *line; line++) {
        if (line > lines)
            g_string_append(out, " . \"\\n\" . ");
        append_quoted(out, *line, FALSE);
    }
}

QissPlot *qiss_plot_new(const char *title)
{
    QissPlot *plot = g_new0(QissPlot, 1);
    plot->title = g_strdup(title);
    plot->data = g_string_new(NULL);
    plot->commands = g_string_new(NULL);
    plot->panel.plot_command = g_string_new(NULL);
    plot->height = TITLE_HEIGHT + MARGINS_HEIGHT;
    return plot;
}

void qiss_plot_free(QissPlot *plot)
{
    g_string_free(plot->data, TRUE);
    g_string_free(plot->commands, TRUE);
    g_string_free(plot->panel.plot_command, TRUE);
    g_free(plot->title);
    g_free(plot->series.name);
    g_free(plot);
}

/* Series. */

/* Appends the part of a "plot" clause that says how the open series is drawn. */
static void append_style(GString *out, const QissPlot *plot)
{
    int shade = plot->series.shade % QISS_PLOT_SHADES;
    const char *dash = dashes[plot->series.shade % G_N_ELEMENTS(dashes)];
    /* When a colour returns, it has another marker. */
    const char *marker =
        markers[(shade + plot->series.shade / QISS_PLOT_SHADES) % QISS_PLOT_SHADES];
    int marker_interval = 1 + plot->series.n_points / MAX_MARKERS;
    switch (plot->series.style) {
    case QISS_PLOT_CURVE:
        g_string_append_printf(
            out, "using 1:2 with linespoints lw 2 dt %s pt %s ps 0.7 pi %d lc rgb '%s'", dash,
            marker, marker_interval, line_colours[shade]);
        break;
    case QISS_PLOT_STEPS:
        g_string_append_printf(out, "using 1:2 with steps lw 2 dt %s lc rgb '%s'", dash,
                               line_colours[shade]);
        break;
    case QISS_PLOT_GUIDE:
        g_string_append_printf(out, "using 1:2 with lines lw 1 dt 3 lc rgb '%s'",
                               line_colours[shade]);
        break;
    case QISS_PLOT_MARKS:
        g_string_append_printf(out, "using 1:2 with points pt %s ps 0.8 lc rgb '%s'", marker,
                               line_colours[shade]);
        break;
    case QISS_PLOT_BARS:
        g_string_append_printf(out, "using 1:2 with boxes fs solid noborder lc rgb '%s'",
                               fill_colours[shade]);
        break;
    case QISS_PLOT_BAND:
        g_string_append_printf(out, "using 1:2:3 with filledcurves fs solid noborder lc rgb '%s'",
                               fill_colours[shade]);
        break;
    case QISS_PLOT_SEGMENTS:
    case QISS_PLOT_BOXES: {
        const char *half_height = plot->series.style == QISS_PLOT_BOXES ? "0.5" : "0.35";
        g_string_append_printf(out,
                               "using 2:1:2:3:($1-%s):($1+%s) with boxxyerror fs solid border "
                               "rgb '#404040' lw 0.5 fc rgb '%s'",
                               half_height, half_height, fill_colours[shade]);
        break;
    }
    }
}

/* Ends the data block of the open series, and adds its clause to the panel's "plot" command. */
static void close_series(QissPlot *plot)
{
    if (plot->series.n_points == 0)
        return;
    g_string_append(plot->data, "EOD\n");
    GString *command = plot->panel.plot_command;
    g_string_append(command, command->len == 0 ? "plot " : ", \\\n     ");
    g_string_append_printf(command, "$data%d ", plot->n_series);
    append_style(command, plot);
    g_string_append(command, " title ");
    append_quoted(command, plot->series.name ? plot->series.name : "", FALSE);
    /* Otherwise gnuplot would read _ and ^ in a name as markup. */
    g_string_append(command, " noenhanced");
    plot->n_series++;
    plot->series.n_points = 0;
}

void qiss_plot_series(QissPlot *plot, const char *name, QissPlotStyle style, int shade)
{
    g_assert(shade >= 0);
    close_series(plot);
    g_free(plot->series.name);
    plot->series.name = g_strdup(name);
    plot->series.style = style;
    plot->series.shade = shade;
}

/* A series enters the data and the legend only with its first point. */
static void open_data_block(QissPlot *plot)
{
    g_string_append_printf(plot->data, "$data%d << EOD\n", plot->n_series);
    if (!plot->series.name)
        return;
    plot->n_legend_entries++;
    plot->legend_characters = MAX(plot->legend_characters, qiss_text_width(plot->series.name));
}

void qiss_plot_point(QissPlot *plot, double a, double b, double c)
{
    if (plot->series.n_points == 0)
        open_data_block(plot);
    plot->series.n_points++;

    gboolean is_horizontal =
        plot->series.style == QISS_PLOT_SEGMENTS || plot->series.style == QISS_PLOT_BOXES;
    plot->panel.min_x = fmin(plot->panel.min_x, is_horizontal ? b : a);
    plot->panel.max_x = fmax(plot->panel.max_x, is_horizontal ? c : a);
    plot->panel.min_y = fmin(plot->panel.min_y, is_horizontal ? a : b);
    plot->panel.max_y = fmax(plot->panel.max_y, is_horizontal ? a : b);

    const double numbers[] = {a, b, c};
    int count = is_horizontal || plot->series.style == QISS_PLOT_BAND ? 3 : 2;
    for (int i = 0; i < count; i++) {
        g_autofree char *number = qiss_format_double("%.12g", numbers[i]);
        g_string_append(plot->data, number);
        g_string_append_c(plot->data, i + 1 < count ? ' ' : '\n');
    }
}

/* Appends a command that sets the @lines around the point @at, if the script's variable "box" is
 * more than @characters. It then sets that to zero, so that a box gets only one label. */
static void try_label(QissPlot *plot, const char *const *lines, const char *at, int characters,
                      gboolean is_upright)
{
    GString *out = plot->commands;
    g_string_append_printf(out, "if (box > %d) { box = 0; set label ", characters);
    append_quoted_lines(out, lines);
    /* gnuplot centres the first line, so the text is raised by half of the others. */
    g_string_append_printf(out, " at %s center front noenhanced offset 0,%u/2.0%s }\n", at,
                           g_strv_length((char **)lines) - 1, is_upright ? " rotate by 90" : "");
}

void qiss_plot_box_label(QissPlot *plot, double x, double y, double share, const char *name,
                         const char *detail)
{
    g_autofree char *x_text = qiss_format_double("%.6g", x);
    g_autofree char *y_text = qiss_format_double("%.6g", y);
    g_autofree char *at = g_strdup_printf("%s,%s", x_text, y_text);
    /* The margins take about six characters of the picture's room. */
    g_autofree char *share_text = qiss_format_double("%.6f", share);
    qiss_plot_set(plot, "box = %s * (room - 6)", share_text);

    int name_width = qiss_text_width(name);
    int detail_width = qiss_text_width(detail);
    try_label(plot, (const char *[]){name, detail, NULL}, at, MAX(name_width, detail_width), FALSE);
    g_auto(GStrv) parts = g_strsplit(name, " ", 2);
    if (g_strv_length(parts) == 2) {
        int width = MAX(qiss_text_width(parts[0]), qiss_text_width(parts[1]));
        try_label(plot, (const char *[]){parts[0], parts[1], detail, NULL}, at,
                  MAX(width, detail_width), FALSE);
    }
    if (name_width > MAX_UPRIGHT_CHARACTERS)
        return;
    g_autofree char *both = g_strdup_printf("%s %s", name, detail);
    const char *upright = qiss_text_width(both) <= MAX_UPRIGHT_CHARACTERS ? both : name;
    try_label(plot, (const char *[]){upright, NULL}, at, MIN_UPRIGHT_WIDTH, TRUE);
}

/* Panels. */

/* About how long the label of a tick at @x is. */
static int tick_characters(double x)
{
    if (x > 1e3)
        return MIN(MAX_TICK_CHARACTERS, (int)log10(x) + 1);
    g_autofree char *label = qiss_format_double("%.4g", x);
    return (int)strlen(label);
}

/* gnuplot spaces its ticks without regard to their labels, which may then overlap. So the panel
 * gets a step from the script's function "step" (see append_tick_functions). */
static void insert_tick_step(QissPlot *plot)
{
    g_autofree char *span = qiss_format_double("%.6e", plot->panel.max_x - plot->panel.min_x);
    g_autofree char *command =
        g_strdup_printf("set xtics step(%s, %d)\n", span, tick_characters(plot->panel.max_x));
    g_string_insert(plot->commands, (gssize)plot->panel.ticks_offset, command);
}

/* Labels the ticks of the @axis with powers of ten, if its points from @low to @high call for that.
 * In gnuplot, the format %h does so. */
static void insert_tick_format(QissPlot *plot, char axis, double low, double high)
{
    gboolean is_narrow = high > low && high - low < MIN_SCIENTIFIC_SPAN * high;
    if (high < MIN_SCIENTIFIC_TICK || is_narrow)
        return;
    g_autofree char *command = g_strdup_printf("set format %c '%%h'\n", axis);
    g_string_insert(plot->commands, (gssize)plot->panel.ticks_offset, command);
}

static void close_panel(QissPlot *plot)
{
    close_series(plot);
    insert_tick_format(plot, 'x', plot->panel.min_x, plot->panel.max_x);
    insert_tick_format(plot, 'y', plot->panel.min_y, plot->panel.max_y);
    if (plot->panel.max_x > plot->panel.min_x)
        insert_tick_step(plot);
    GString *command = plot->panel.plot_command;
    if (command->len > 0) {
        g_string_append_printf(plot->commands, "%s\n", command->str);
    } else if (plot->n_panels > 0) {
        /* The constant 2 lies outside the range, so only its title shows. */
        g_string_append(plot->commands,
                        "unset logscale\nplot [0:1][0:1] 2 title 'nothing to show'\n");
    }
    g_string_truncate(command, 0);
}

void qiss_plot_panel(QissPlot *plot, const char *x_label, const char *y_label)
{
    close_panel(plot);
    plot->n_panels++;
    plot->height += PANEL_HEIGHT;
    plot->least_height += X_AXIS_HEIGHT + MIN_AREA_HEIGHT;
    /* gnuplot keeps the settings of the panel before, so these are reset. */
    g_string_append(plot->commands, "\nunset logscale; set autoscale; set format '%.11g'\n"
                                    "set xtics autofreq nomirror out norotate\n"
                                    "set ytics autofreq nomirror out\nset xlabel ");
    append_quoted(plot->commands, x_label, FALSE);
    g_string_append(plot->commands, " noenhanced\nset ylabel ");
    append_quoted(plot->commands, y_label, FALSE);
    g_string_append(plot->commands, " noenhanced\n");
    plot->panel.ticks_offset = plot->commands->len;
    plot->panel.min_x = INFINITY;
    plot->panel.max_x = -INFINITY;
    plot->panel.min_y = INFINITY;
    plot->panel.max_y = -INFINITY;
}

void qiss_plot_set(QissPlot *plot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(plot->commands, format, arguments);
    va_end(arguments);
    g_string_append_c(plot->commands, '\n');
}

void qiss_plot_range(QissPlot *plot, char axis, double low, double high)
{
    g_assert(axis == 'x' || axis == 'y');
    g_autofree char *from = qiss_format_double("%.12e", low);
    g_autofree char *to = qiss_format_double("%.12e", high);
    qiss_plot_set(plot, "set %crange [%s:%s]", axis, from, to);
}

/* gnuplot takes the names beside the y axis to be narrower than they are, and would set the axis
 * label into them. So the margin is set by hand, with 11 more characters for that label. A narrow
 * picture, with room for 60 characters or fewer, drops the label. Names that would take most of the
 * width get a smaller font. */
static void make_room_for_y_categories(QissPlot *plot, const GPtrArray *names)
{
    int widest = 0;
    for (guint i = 0; i < names->len; i++)
        widest = MAX(widest, qiss_text_width(names->pdata[i]));
    plot->category_characters = MIN(widest, MAX_CATEGORY_CHARACTERS);
    /* The axis runs downwards, and reaches 0.6 past the first and the last position. */
    qiss_plot_set(plot, "set yrange [%u.6:-0.6]; set lmargin %d + (room > 60 ? 11 : 2)",
                  names->len - 1, plot->category_characters);
    qiss_plot_set(plot, "if (room > 60) { set ylabel offset -3,0 } else { unset ylabel }");
    qiss_plot_set(plot, "if (%d > 0.6 * room) { set ytics font ',5'; set lmargin 0.6 * room }",
                  widest);
    if (widest > LONG_CATEGORY_CHARACTERS)
        qiss_plot_set(plot, "set key inside bottom right vertical");
    int needed_height = CATEGORY_HEIGHT * (int)MIN(names->len, MAX_CATEGORIES_WITH_ROOM);
    plot->height += MAX(0, needed_height - PANEL_HEIGHT);
    plot->least_height += MAX(0, MIN_CATEGORY_HEIGHT * (int)names->len - MIN_AREA_HEIGHT);
}

void qiss_plot_categories(QissPlot *plot, char axis, const GPtrArray *names)
{
    g_assert(axis == 'x' || axis == 'y');
    g_string_append_printf(plot->commands, "set %ctics noenhanced (", axis);
    for (guint i = 0; i < names->len; i++) {
        append_quoted(plot->commands, names->pdata[i], TRUE);
        g_string_append_printf(plot->commands, " %u%s", i, i + 1 < names->len ? ", " : ")\n");
    }
    /* "%u.6" is the last position plus 0.6, which leaves room for half a bar and a gap. */
    if (axis == 'x')
        qiss_plot_set(plot, "set xrange [-0.6:%u.6]", names->len - 1);
    else
        make_room_for_y_categories(plot, names);
}

/* The script. */

/* Defines "room", and step(span, letters): the least step of 1, 2 or 5 times a power of ten at
 * which labels of so many characters stay four characters apart along the x axis. Its helper
 * nice(x) rounds x up to such a step, and passes round() the greatest power of ten up to x. */
static void append_tick_functions(GString *script, int room, int category_characters)
{
    /* The y axis takes about ten characters besides any categories. The rest is taken to hold at
     * least two labels. */
    int x_axis_characters = MAX(2 * MAX_TICK_CHARACTERS + 4, room - 10 - category_characters);
    g_string_append_printf(
        script,
        "# The step between ticks of so many letters, in a picture with room for so many.\n"
        "room = %d\n"
        "round(x, ten) = ten * (x <= ten ? 1 : x <= 2 * ten ? 2 : x <= 5 * ten ? 5 : 10)\n"
        "nice(x) = round(x, 10.0 ** floor(log10(x)))\n"
        "step(span, letters) = nice(span * (letters + 4.0) / %d)\n",
        room, x_axis_characters);
}

/* A last blank line keeps the title clear of the first panel. */
static void append_title(GString *script, const char *title, int room)
{
    g_auto(GStrv) lines = qiss_title_wrap(title, room);
    g_string_append(script, " title ");
    append_quoted_lines(script, (const char *const *)lines);
    g_string_append(script, " . \"\\n \" noenhanced");
}

/* About how many lines the legends take, in a picture with @room for so many characters. */
static int legend_lines(const QissPlot *plot, int room)
{
    int per_line = MAX(1, room / (plot->legend_characters + LEGEND_SAMPLE_CHARACTERS));
    return (plot->n_legend_entries + per_line - 1) / per_line;
}

gboolean qiss_plot_check_fits(const QissPlot *plot, const QissPlotOutput *output, GError **error)
{
    int room = qiss_plot_output_characters(output);
    int lines = legend_lines(plot, room);
    const char *title = output->title ? output->title : plot->title;
    if (*title) {
        g_auto(GStrv) title_lines = qiss_title_wrap(title, room);
        lines += (int)g_strv_length(title_lines) + 1;
    }
    return qiss_plot_output_check_height(output, plot->least_height + LINE_HEIGHT * lines, error);
}

char *qiss_plot_script(QissPlot *plot, const QissPlotOutput *output)
{
    if (plot->n_panels == 0)
        qiss_plot_panel(plot, "", "");
    close_panel(plot);
    int room = qiss_plot_output_characters(output);

    GString *script = g_string_new("# gnuplot draws this on standard output.\nset encoding utf8\n");
    /* The natural height has room for a line of legend in each panel, and for the title. */
    const char *title = output->title ? output->title : plot->title;
    int more_lines = MAX(0, legend_lines(plot, room) - plot->n_panels);
    int height = plot->height + CATEGORY_HEIGHT * more_lines - (*title ? 0 : TITLE_HEIGHT);
    qiss_plot_output_append_terminal(script, output, height);
    g_string_append(script, plot->data->str);
    append_tick_functions(script, room, plot->category_characters);
    g_string_append(script,
                    "set border 3\nset grid ytics lc rgb '#d0d0d0'\nset boxwidth 0.8\n"
                    "set key outside top center horizontal Left reverse samplen 3 width 1\n");
    /* Fixed margins line the panels up. */
    if (plot->n_panels > 1)
        g_string_append(script, "set lmargin 12\nset rmargin 3\n");
    g_string_append_printf(script, "set multiplot layout %d,1", plot->n_panels);
    if (*title)
        append_title(script, title, room);
    g_string_append_printf(script, "\n%sunset multiplot\n", plot->commands->str);
    return g_string_free(script, FALSE);
}
