/* booktabs tables that fit papers of one and of two columns. With no other package to scale or
 * break them, a table that is too wide for a column spans the page. If it is too wide for that, it
 * gets a smaller font, and then is split, as is a long one. */
#include "report/grid.h"
#include "report/latex-text.h"
#include "report/wrap.h"
#include "report/writers.h"

#include <math.h>
#include <string.h>

/* The article class has the narrowest of both. */
#define COLUMN_POINTS 229.0
#define PAGE_POINTS 345.0

#define FLOATS_PER_FLUSH 12

/* In widths of a digit. */
#define MAX_CELL_WIDTH 34.0
#define HEADER_WIDTH 9.0
#define MAX_WORD_WIDTH 18.0
#define INDENT 2.0

/* The first that fits is taken. Sizes are in points, since \small depends on the class. */
static const struct {
    double room_points, digit_points;
    int font_points, gap_points, lines;
} layouts[] = {{COLUMN_POINTS, 4.63, 9, 8, 34}, {COLUMN_POINTS, 4.25, 8, 6, 39},
               {PAGE_POINTS, 4.63, 9, 8, 34},   {PAGE_POINTS, 4.25, 8, 6, 39},
               {PAGE_POINTS, 3.99, 7, 6, 46},   {PAGE_POINTS, 3.99, 7, 4, 46},
               {PAGE_POINTS, 3.67, 6, 4, 52}};

typedef struct {
    GString *out;
    const QissStyle *style;
    const QissGrid *grid;
    double *widths;
    gsize layout;
    int pieces, floats;
} Writer;

static double widest_of(GStrv lines)
{
    double width = 0;
    for (; *lines; lines++)
        width = fmax(width, qiss_latex_width(*lines));
    return width;
}

/* Words are cut only if they are wider than @hard_width. */
static GStrv wrap(const char *text, double width, double hard_width)
{
    g_auto(GStrv) words = qiss_text_wrap(text, 1, FALSE);
    gboolean hard = widest_of(words) > hard_width;
    width = fmax(width, fmin(widest_of(words), hard_width));
    for (int letters = (int)(1.4 * width) + 1;; letters--) {
        g_auto(GStrv) lines = qiss_text_wrap(text, letters, hard);
        if (widest_of(lines) <= width || letters <= 1)
            return g_steal_pointer(&lines);
    }
}

static GStrv cell_lines(const QissCell *cell)
{
    if (cell->latex || cell->is_number)
        return g_strdupv((char *[]){cell->text, NULL});
    return wrap(cell->text, MAX_CELL_WIDTH, MAX_CELL_WIDTH);
}

static GStrv header_lines(const QissGrid *grid, guint column, double cell_width)
{
    g_autoptr(GString) header = g_string_new(qiss_grid_cell(grid, -1, column)->text);
    double width = fmax(HEADER_WIDTH, cell_width);
    if (!strchr(header->str, ' ') && qiss_latex_width(header->str) > width)
        g_string_replace(header, "/", "/ ", 1);
    return wrap(header->str, width, fmax(2 * HEADER_WIDTH, cell_width));
}

static double column_width(const QissGrid *grid, guint column)
{
    double width = 0;
    for (guint row = 0; row < grid->rows; row++) {
        const QissCell *cell = qiss_grid_cell(grid, row, column);
        g_auto(GStrv) lines = cell_lines(cell);
        int depth = column ? 0 : qiss_grid_row(grid, row)->depth;
        /* Mathematics takes more room than the plain form says. */
        width = fmax(width, widest_of(lines) + INDENT * depth + (cell->latex ? 1.5 : 0));
    }
    g_auto(GStrv) header = header_lines(grid, column, width);
    return fmax(width, widest_of(header));
}

/* One past the last column that fits beside the key columns, if the others start at @first. */
static guint fitting_end(const Writer *writer, guint first)
{
    const QissGrid *grid = writer->grid;
    double points = -layouts[writer->layout].gap_points;
    for (guint column = 0; column < grid->columns; column++) {
        if (column >= grid->table->key_columns && column < first)
            continue;
        points += writer->widths[column] * layouts[writer->layout].digit_points +
                  layouts[writer->layout].gap_points;
        if (points > layouts[writer->layout].room_points &&
            (column > first || writer->layout + 1 < G_N_ELEMENTS(layouts)))
            return column;
    }
    return grid->columns;
}

static void write_lines(GString *out, GStrv lines, char position, gboolean numeric,
                        gboolean is_symbol)
{
    if (lines[1])
        g_string_append_printf(out, "\\begin{tabular}[%c]{@{}%c@{}}", position,
                               numeric ? 'r' : 'l');
    for (char **line = lines; *line; line++) {
        is_symbol = qiss_latex_symbols(out, *line, is_symbol);
        g_string_append(out, line[1] ? "\\\\" : "");
    }
    g_string_append(out, lines[1] ? "\\end{tabular}" : "");
}

static void write_paragraph(GString *out, const char *text)
{
    g_auto(GStrv) words = qiss_text_wrap(text, 1, FALSE);
    for (char **word = words; *word; word++) {
        g_autofree char *power = qiss_latex_mathematics(*word);
        if (power) {
            g_string_append_printf(out, "%s%s", power, word[1] ? " " : "");
            continue;
        }
        g_auto(GStrv) parts = wrap(*word, MAX_WORD_WIDTH, MAX_WORD_WIDTH);
        for (char **part = parts; *part; part++) {
            qiss_latex_escape(out, *part);
            g_string_append(out, part[1] ? "\\hfil\\penalty0\\hfilneg{}" : word[1] ? " " : "");
        }
    }
}

static gboolean is_in_part(const Writer *writer, QissRange columns, guint column)
{
    return column < writer->grid->table->key_columns || qiss_range_contains(columns, column);
}

static void write_head(const Writer *writer, QissRange columns)
{
    const QissGrid *grid = writer->grid;
    GString *out = writer->out;
    g_string_append(out, "\\begin{tabular}{@{}");
    for (guint column = 0; column <= columns.max; column++)
        if (is_in_part(writer, columns, column))
            g_string_append_c(out, qiss_grid_is_numeric(grid, column) ? 'r' : 'l');
    g_string_append(out, "@{}}\n\\toprule\n");
    for (guint column = 0; column <= columns.max; column++) {
        if (!is_in_part(writer, columns, column))
            continue;
        g_auto(GStrv) lines = header_lines(grid, column, writer->widths[column]);
        g_string_append(out, column ? " & " : "");
        write_lines(out, lines, 'b', qiss_grid_is_numeric(grid, column),
                    qiss_grid_cell(grid, -1, column)->is_symbol);
    }
    g_string_append(out, " \\\\\n\\midrule\n");
}

/* Returns the lines that the row takes. */
static guint write_row(const Writer *writer, guint row, QissRange columns)
{
    GString *out = writer->out;
    guint height = 1;
    for (int i = 0; i < qiss_grid_row(writer->grid, row)->depth; i++)
        g_string_append(out, "\\quad ");
    for (guint column = 0; column <= columns.max; column++) {
        if (!is_in_part(writer, columns, column))
            continue;
        const QissCell *cell = qiss_grid_cell(writer->grid, row, column);
        g_auto(GStrv) lines = cell_lines(cell);
        height = MAX(height, g_strv_length(lines));
        g_string_append(out, column ? " & " : "");
        if (cell->latex)
            g_string_append(out, cell->latex);
        else
            write_lines(out, lines, 't', FALSE, cell->is_symbol);
    }
    g_string_append(out, " \\\\\n");
    return height;
}

static const char *float_name(const Writer *writer)
{
    return layouts[writer->layout].room_points > COLUMN_POINTS ? "table*" : "table";
}

static void write_label(const Writer *writer)
{
    const QissTable *table = writer->grid->table;
    if (!writer->style->label)
        g_string_append_printf(writer->out, "\\label{tab:qiss-%s-%s}\n", table->name,
                               table->record->latex_label);
    else if (writer->grid->is_first)
        g_string_append_printf(writer->out, "\\label{%s}\n", writer->style->label);
    else
        g_string_append_printf(writer->out, "\\label{%s-%s}\n", writer->style->label, table->name);
}

static void begin_float(Writer *writer)
{
    GString *out = writer->out;
    if (++writer->floats % FLOATS_PER_FLUSH == 0)
        g_string_append(out, "\\clearpage\n");
    g_string_append_printf(out, "\\begin{%s}[htbp]\n\\centering\n", float_name(writer));
    g_string_append(out, writer->pieces ? "\\addtocounter{table}{-1}\n\\caption[]{" : "\\caption{");
    write_paragraph(out, writer->pieces ? "Continued" : writer->grid->title);
    g_string_append(out, writer->style->caption && !writer->pieces ? "}\n" : ".}\n");
    if (writer->pieces++ == 0)
        write_label(writer);
    int font = layouts[writer->layout].font_points;
    g_string_append_printf(
        out, "\\smallskip\n\\fontsize{%d}{%d}\\selectfont\n\\setlength{\\tabcolsep}{%dpt}\n", font,
        font + (font > 7 ? 2 : 1), layouts[writer->layout].gap_points / 2);
}

static void write_notes(const Writer *writer)
{
    const GPtrArray *notes = writer->grid->notes;
    for (guint i = 0; i < notes->len; i++) {
        if (i == 0)
            g_string_append(writer->out, "\\par\\smallskip\n\\parbox{\\linewidth}{"
                                         "\\fontsize{7}{8}\\selectfont\\raggedright\n");
        write_paragraph(writer->out, notes->pdata[i]);
        g_string_append(writer->out, i + 1 < notes->len ? "\n" : "}\n");
    }
}

/* Returns the first row that it left out. */
static guint write_tabular(const Writer *writer, guint first_row, QissRange columns,
                           guint max_lines)
{
    const QissGrid *grid = writer->grid;
    write_head(writer, columns);
    guint row = first_row;
    for (guint lines = 0; row < grid->rows && lines < max_lines; row++) {
        if (row > first_row && qiss_grid_row(grid, row)->has_rule_above)
            g_string_append(writer->out, "\\midrule\n");
        lines += write_row(writer, row, columns);
    }
    g_string_append(writer->out, "\\bottomrule\n\\end{tabular}\n");
    return row;
}

static void write_floats(Writer *writer)
{
    const QissGrid *grid = writer->grid;
    guint first = grid->table->key_columns;
    while (writer->layout + 1 < G_N_ELEMENTS(layouts) && fitting_end(writer, first) < grid->columns)
        writer->layout++;
    for (; first < grid->columns; first = fitting_end(writer, first)) {
        QissRange columns = {first, fitting_end(writer, first) - 1};
        guint row = 0;
        do {
            begin_float(writer);
            row = write_tabular(writer, row, columns, layouts[writer->layout].lines);
            if (row == grid->rows && columns.max + 1 == grid->columns)
                write_notes(writer);
            g_string_append_printf(writer->out, "\\end{%s}\n", float_name(writer));
        } while (row < grid->rows);
    }
}

/* The user sets the caption and the notes, and finds ours in comments. */
static void write_bare(const Writer *writer)
{
    const QissGrid *grid = writer->grid;
    g_string_append_printf(writer->out, "%s%% %s\n", grid->is_first ? "" : "\n", grid->title);
    write_tabular(writer, 0, (QissRange){0, grid->columns - 1}, G_MAXUINT);
    for (guint i = 0; i < grid->notes->len; i++)
        g_string_append_printf(writer->out, "%% %s\n", (const char *)grid->notes->pdata[i]);
}

void qiss_write_latex(GString *out, const QissRecord *record, const QissStyle *style,
                      const char *command)
{
    g_string_append_printf(out, "%% %s\n%% Needs \\usepackage{booktabs}.\n", command);
    int floats = 0;
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (!table->heading)
            continue;
        g_auto(QissGrid) grid = qiss_grid(table, style);
        g_autofree double *widths = g_new0(double, grid.columns);
        for (guint column = 0; column < grid.columns; column++)
            widths[column] = column_width(&grid, column);
        Writer writer = {out, style, &grid, widths, .floats = floats};
        if (style->tabular)
            write_bare(&writer);
        else
            write_floats(&writer);
        floats = writer.floats;
    }
}
