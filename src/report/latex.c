/* booktabs tables that fit the page of the article class. With no other package to scale or break
 * them, a wide table gets a smaller font, and then is split, as is a long one. */
#include "report/grid.h"
#include "report/latex-text.h"
#include "report/report.h"
#include "report/wrap.h"

#include <math.h>
#include <string.h>

#define PAGE_POINTS 345.0

#define FLOATS_IN_FLIGHT 12

/* In widths of a digit. */
#define WIDEST_TEXT 34.0
#define WIDEST_HEADER 9.0
#define WIDEST_WORD 18.0
#define INDENT 2.0

/* The first that fits is taken. */
static const struct {
    const char *command;
    double digit_points;
    int gap_points, lines;
} sizes[] = {{"small", 4.63, 8, 34},
             {"footnotesize", 4.25, 6, 39},
             {"scriptsize", 3.99, 6, 46},
             {"scriptsize", 3.99, 4, 46},
             {"fontsize{6}{7}\\selectfont", 3.67, 4, 52}};

typedef struct {
    GString *out;
    const QissRecord *record;
    const QissGrid *grid;
    double *widths;
    gsize size;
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
        return g_strdupv((char *[]){cell->shown, NULL});
    return wrap(cell->shown, WIDEST_TEXT, WIDEST_TEXT);
}

static GStrv header_lines(const QissGrid *grid, guint column, double cell_width)
{
    g_autoptr(GString) header = g_string_new(qiss_grid_cell(grid, -1, column)->shown);
    double width = fmax(WIDEST_HEADER, cell_width);
    if (!strchr(header->str, ' ') && qiss_latex_width(header->str) > width)
        g_string_replace(header, "/", "/ ", 1);
    return wrap(header->str, width, fmax(2 * WIDEST_HEADER, cell_width));
}

static double column_width(const QissGrid *grid, guint column)
{
    double width = 0;
    for (guint row = 0; row < grid->rows; row++) {
        const QissCell *cell = qiss_grid_cell(grid, row, column);
        g_auto(GStrv) lines = cell_lines(cell);
        int depth = column ? 0 : qiss_grid_row(grid, row)->depth;
        /* Mathematics takes more room than the plain form says. */
        width = fmax(width, widest_of(lines) + INDENT * depth +
                                (cell->latex && cell->is_number ? 1.5 : 0));
    }
    g_auto(GStrv) header = header_lines(grid, column, width);
    return fmax(width, widest_of(header));
}

/* One past the last column that fits beside the key columns, if the others start at @first. */
static guint last_fitting(const Writer *writer, guint first)
{
    const QissGrid *grid = writer->grid;
    double points = -sizes[writer->size].gap_points;
    for (guint column = 0; column < grid->columns; column++) {
        if (column >= grid->table->key_columns && column < first)
            continue;
        points += writer->widths[column] * sizes[writer->size].digit_points +
                  sizes[writer->size].gap_points;
        if (points > PAGE_POINTS && column > first)
            return column;
    }
    return grid->columns;
}

static void write_stack(GString *out, GStrv lines, char position, gboolean numeric)
{
    if (lines[1])
        g_string_append_printf(out, "\\begin{tabular}[%c]{@{}%c@{}}", position,
                               numeric ? 'r' : 'l');
    for (char **line = lines; *line; line++) {
        qiss_latex_escape(out, *line);
        g_string_append(out, line[1] ? "\\\\" : "");
    }
    g_string_append(out, lines[1] ? "\\end{tabular}" : "");
}

static void write_paragraph(GString *out, const char *text)
{
    g_auto(GStrv) words = qiss_text_wrap(text, 1, FALSE);
    for (char **word = words; *word; word++) {
        g_autofree char *power = qiss_latex_power(*word);
        if (power) {
            g_string_append_printf(out, "%s%s", power, word[1] ? " " : "");
            continue;
        }
        g_auto(GStrv) parts = wrap(*word, WIDEST_WORD, WIDEST_WORD);
        for (char **part = parts; *part; part++) {
            qiss_latex_escape(out, *part);
            g_string_append(out, part[1] ? "\\hfil\\penalty0\\hfilneg{}" : word[1] ? " " : "");
        }
    }
}

static gboolean shows(const Writer *writer, QissRange columns, guint column)
{
    return column < writer->grid->table->key_columns || qiss_range_has(columns, column);
}

static void write_head(const Writer *writer, QissRange columns)
{
    const QissGrid *grid = writer->grid;
    GString *out = writer->out;
    g_string_append(out, "\\begin{tabular}{@{}");
    for (guint column = 0; column <= columns.most; column++)
        if (shows(writer, columns, column))
            g_string_append_c(out, qiss_grid_is_numeric(grid, column) ? 'r' : 'l');
    g_string_append(out, "@{}}\n\\toprule\n");
    for (guint column = 0; column <= columns.most; column++) {
        if (!shows(writer, columns, column))
            continue;
        g_auto(GStrv) lines = header_lines(grid, column, writer->widths[column]);
        g_string_append(out, column ? " & " : "");
        write_stack(out, lines, 'b', qiss_grid_is_numeric(grid, column));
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
    for (guint column = 0; column <= columns.most; column++) {
        if (!shows(writer, columns, column))
            continue;
        const QissCell *cell = qiss_grid_cell(writer->grid, row, column);
        g_auto(GStrv) lines = cell_lines(cell);
        height = MAX(height, g_strv_length(lines));
        g_string_append(out, column ? " & " : "");
        if (cell->latex)
            g_string_append(out, cell->latex);
        else
            write_stack(out, lines, 't', FALSE);
    }
    g_string_append(out, " \\\\\n");
    return height;
}

static void begin_float(Writer *writer)
{
    GString *out = writer->out;
    if (++writer->floats % FLOATS_IN_FLIGHT == 0)
        g_string_append(out, "\\clearpage\n");
    g_string_append(out, "\\begin{table}[htbp]\n\\centering\n");
    g_string_append(out, writer->pieces ? "\\addtocounter{table}{-1}\n\\caption[]{" : "\\caption{");
    write_paragraph(out, writer->pieces ? "Continued" : writer->grid->title);
    g_string_append(out, ".}\n");
    if (writer->pieces++ == 0)
        g_string_append_printf(out, "\\label{tab:qiss-%s-%s}\n", writer->grid->table->name,
                               writer->record->label);
    g_string_append_printf(out, "\\smallskip\n\\%s\n\\setlength{\\tabcolsep}{%dpt}\n",
                           sizes[writer->size].command, sizes[writer->size].gap_points / 2);
}

static void write_notes(const Writer *writer)
{
    const GArray *notes = writer->record->notes;
    if (notes->len == 0)
        return;
    g_string_append(writer->out,
                    "\\par\\smallskip\n\\parbox{\\linewidth}{\\scriptsize\\raggedright\n");
    for (guint i = 0; i < notes->len; i++) {
        g_autofree char *text = qiss_note_sentence(&g_array_index(notes, QissNote, i));
        write_paragraph(writer->out, text);
        g_string_append(writer->out, i + 1 < notes->len ? "\n" : "}\n");
    }
}

/* Returns the first row that it left out. */
static guint write_piece(Writer *writer, guint first_row, QissRange columns, gboolean last_table)
{
    const QissGrid *grid = writer->grid;
    begin_float(writer);
    write_head(writer, columns);
    guint row = first_row;
    for (int lines = 0; row < grid->rows && lines < sizes[writer->size].lines; row++) {
        if (row > first_row && qiss_grid_row(grid, row)->ruled)
            g_string_append(writer->out, "\\midrule\n");
        lines += (int)write_row(writer, row, columns);
    }
    g_string_append(writer->out, "\\bottomrule\n\\end{tabular}\n");
    if (last_table && row == grid->rows && columns.most + 1 == grid->columns)
        write_notes(writer);
    g_string_append(writer->out, "\\end{table}\n");
    return row;
}

static void write_table(Writer *writer, const QissTable *table, gboolean last)
{
    g_auto(QissGrid) cells = qiss_grid(table, QISS_FORMAT_LATEX);
    const QissGrid *grid = &cells;
    guint count = grid->columns;
    g_autofree double *widths = g_new0(double, count);
    for (guint column = 0; column < count; column++)
        widths[column] = column_width(grid, column);
    *writer = (Writer){writer->out, writer->record, grid, widths, 0, 0, writer->floats};
    while (writer->size + 1 < G_N_ELEMENTS(sizes) &&
           last_fitting(writer, grid->table->key_columns) < count)
        writer->size++;
    for (guint first = grid->table->key_columns; first < count;
         first = last_fitting(writer, first)) {
        QissRange columns = {first, last_fitting(writer, first) - 1};
        guint row = 0;
        do
            row = write_piece(writer, row, columns, last);
        while (row < grid->rows);
    }
}

void qiss_write_latex(GString *out, const QissRecord *record, const char *command)
{
    g_string_append_printf(out, "%% %s\n%% Needs \\usepackage{booktabs}.\n", command);
    Writer writer = {.out = out, .record = record};
    guint end = record->tables->len;
    while (end > 0 && !((QissTable *)record->tables->pdata[end - 1])->heading)
        end--;
    for (guint i = 0; i < end; i++)
        if (((QissTable *)record->tables->pdata[i])->heading)
            write_table(&writer, record->tables->pdata[i], i + 1 == end);
}
