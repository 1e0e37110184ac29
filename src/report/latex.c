/* Writes a record as LaTeX tables that need only the booktabs package.
 *
 * Each table that people see is written from its grid (grid.h), at the size that latex-layout.h
 * chooses. It becomes a float with a caption, a label and its notes. A table that is too wide or
 * too long becomes several floats, which share one table number. With --tabular it becomes one bare
 * tabular environment instead, whatever its size. */
#include "report/latex-layout.h"
#include "report/latex-text.h"
#include "report/wrap.h"
#include "report/writers.h"

/* LaTeX fails if too many floats wait for a place. So a \clearpage, which places them all, comes
 * once in so many floats. */
#define FLOATS_PER_FLUSH 12

/* Lets a line break here without a hyphen, and fills the rest of that line if it does. */
#define OPTIONAL_BREAK "\\hfil\\penalty0\\hfilneg{}"

/* The state of writing one table. */
typedef struct {
    GString *out;
    const QissStyle *style;
    const QissGrid *grid;
    const QissLatexLayout *layout;
    /* The floats that have been begun for this table. */
    int table_floats;
    /* The floats that have been begun for the record's earlier tables. */
    int earlier_floats;
} Writer;

/* Whether @word is a short unit after a @number, with which it then stays on one line. */
static gboolean is_unit_of(const char *word, const char *number)
{
    return g_ascii_isdigit(*number) &&
           g_strv_contains((const char *const[]){"ns", "µs", "ms", "T", NULL}, word);
}

/* Writes a title or a note. Unless it @is_users_text, words that are mathematics are set as such.
 */
static void write_paragraph(GString *out, const char *text, gboolean is_users_text)
{
    g_auto(GStrv) words = qiss_text_wrap(text, 1, FALSE);
    for (char **word = words; *word; word++) {
        if (word > words)
            g_string_append_c(out, !is_users_text && is_unit_of(*word, word[-1]) ? '~' : ' ');
        g_autofree char *mathematics = is_users_text ? NULL : qiss_latex_mathematics(*word);
        if (mathematics) {
            g_string_append(out, mathematics);
            continue;
        }
        g_auto(GStrv) pieces = qiss_latex_word_pieces(*word);
        for (char **piece = pieces; *piece; piece++) {
            if (piece > pieces)
                g_string_append(out, OPTIONAL_BREAK);
            qiss_latex_escape(out, *piece);
        }
    }
}

/* The tabular environment. Its functions take the @part of the table's columns to be written. The
 * key columns belong to every part. */

static gboolean is_in_part(const QissGrid *grid, QissRange part, guint column)
{
    return column < grid->key_columns || qiss_range_contains(part, column);
}

static char alignment_of(const QissGrid *grid, guint column)
{
    return qiss_grid_is_numeric(grid, column) ? 'r' : 'l';
}

/* Writes the @lines of one cell. Several lines are stacked in a tabular of their own. @position is
 * 't' or 'b', for the line that is level with the rest of the row. @alignment is 'l' or 'r'. */
static void write_lines(GString *out, GStrv lines, char position, char alignment,
                        gboolean allows_symbols)
{
    gboolean is_stacked = lines[1] != NULL;
    if (is_stacked)
        g_string_append_printf(out, "\\begin{tabular}[%c]{@{}%c@{}}", position, alignment);
    for (char **line = lines; *line; line++) {
        if (line > lines)
            g_string_append(out, "\\\\");
        allows_symbols = qiss_latex_symbols(out, *line, allows_symbols);
    }
    if (is_stacked)
        g_string_append(out, "\\end{tabular}");
}

/* A table that spans the page is spread over all of it, so that it lines up with its caption and
 * its notes. A single column has no gap to spread. */
static gboolean fills_page(const Writer *writer)
{
    return writer->layout->size->spans_page && !writer->style->tabular && writer->grid->columns > 1;
}

static void begin_tabular(const Writer *writer, QissRange part)
{
    const QissGrid *grid = writer->grid;
    GString *out = writer->out;
    g_string_append(out, fills_page(writer)
                             ? "\\begin{tabular*}{\\linewidth}{@{\\extracolsep{\\fill}}"
                             : "\\begin{tabular}{@{}");
    for (guint column = 0; column <= part.max; column++)
        if (is_in_part(grid, part, column))
            g_string_append_c(out, alignment_of(grid, column));
    g_string_append(out, "@{}}\n\\toprule\n");
    for (guint column = 0; column <= part.max; column++) {
        if (!is_in_part(grid, part, column))
            continue;
        if (column > 0)
            g_string_append(out, " & ");
        g_auto(GStrv) lines = qiss_latex_header_lines(writer->layout, column);
        write_lines(out, lines, 'b', alignment_of(grid, column),
                    qiss_grid_header(grid, column)->is_symbol);
    }
    g_string_append(out, " \\\\\n\\midrule\n");
}

/* Returns the number of lines that the row takes. */
static guint write_row(const Writer *writer, guint row, QissRange part)
{
    const QissGrid *grid = writer->grid;
    GString *out = writer->out;
    guint height = 1;
    for (guint column = 0; column <= part.max; column++) {
        if (!is_in_part(grid, part, column))
            continue;
        if (column > 0)
            g_string_append(out, " & ");
        for (int i = 0; i < qiss_grid_indent(grid, row, column); i++)
            g_string_append(out, "\\quad ");
        const QissCell *cell = qiss_grid_cell(grid, row, column);
        if (cell->latex) {
            g_string_append(out, cell->latex);
            continue;
        }
        g_auto(GStrv) lines = qiss_latex_cell_lines(cell);
        height = MAX(height, g_strv_length(lines));
        write_lines(out, lines, 't', 'l', cell->is_symbol);
    }
    g_string_append(out, " \\\\\n");
    return height;
}

/* Writes rows from @first_row on, until they fill @max_lines. Returns the first that is left. */
static guint write_tabular(const Writer *writer, guint first_row, QissRange part, guint max_lines)
{
    const QissGrid *grid = writer->grid;
    begin_tabular(writer, part);
    guint row = first_row;
    guint lines = 0;
    while (row < grid->rows && lines < max_lines) {
        if (row > first_row && qiss_grid_row(grid, row)->has_rule_above)
            g_string_append(writer->out, "\\midrule\n");
        lines += write_row(writer, row, part);
        row++;
    }
    g_string_append_printf(writer->out, "\\bottomrule\n\\end{tabular%s}\n",
                           fills_page(writer) ? "*" : "");
    return row;
}

/* The float around it. */

static const char *float_environment(const Writer *writer)
{
    return writer->layout->size->spans_page ? "table*" : "table";
}

/* Labels must differ, so only the record's first table gets the user's label as it stands. */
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

/* A user's caption brings its own punctuation. */
static void write_title(const Writer *writer)
{
    GString *out = writer->out;
    const QissTable *table = writer->grid->table;
    const QissStyle *style = writer->style;
    if (!style->caption && !style->latex_caption) {
        write_paragraph(out, writer->grid->title, FALSE);
        if (!g_str_has_suffix(writer->grid->title, "."))
            g_string_append_c(out, '.');
        return;
    }
    if (style->latex_caption)
        g_string_append(out, style->latex_caption);
    else
        write_paragraph(out, style->caption, TRUE);
    if (table->record->shown_tables->len > 1) {
        g_string_append(out, " (");
        write_paragraph(out, table->heading, FALSE);
        g_string_append_c(out, ')');
    }
}

static void write_caption(const Writer *writer)
{
    GString *out = writer->out;
    if (writer->table_floats > 0) {
        /* A continuation keeps the table's number, and stays out of the list of tables. */
        g_string_append(out, "\\addtocounter{table}{-1}\n\\caption[]{Continued.}\n");
        return;
    }
    g_string_append(out, "\\caption{");
    write_title(writer);
    g_string_append(out, "}\n");
    write_label(writer);
}

static void begin_float(Writer *writer)
{
    GString *out = writer->out;
    int number = writer->earlier_floats + writer->table_floats + 1;
    if (number % FLOATS_PER_FLUSH == 0)
        g_string_append(out, "\\clearpage\n");
    g_string_append_printf(out, "\\begin{%s}[htbp]\n\\centering\n", float_environment(writer));
    write_caption(writer);

    const QissLatexSize *size = writer->layout->size;
    /* LaTeX puts a \tabcolsep on each side of a column. Some classes space their lines wide for
     * review, which would make a long table too tall. */
    g_string_append_printf(out, "\\smallskip\n\\linespread{1}%s\n\\setlength{\\tabcolsep}{%dpt}\n",
                           size->font, size->gap_points / 2);
    writer->table_floats++;
}

static void write_notes(const Writer *writer)
{
    const GPtrArray *notes = writer->grid->notes;
    if (notes->len == 0)
        return;
    g_string_append(writer->out, "\\par\\smallskip\n\\parbox{\\linewidth}{"
                                 "\\footnotesize\\raggedright\\frenchspacing");
    for (guint i = 0; i < notes->len; i++) {
        g_string_append_c(writer->out, '\n');
        write_paragraph(writer->out, notes->pdata[i], FALSE);
    }
    g_string_append(writer->out, "}\n");
}

/* Writes all rows of one @part, in as many floats as they take. The notes go into the last float of
 * the last part. */
static void write_part(Writer *writer, QissRange part)
{
    const QissGrid *grid = writer->grid;
    gboolean is_last_part = part.max + 1 == grid->columns;
    guint row = 0;
    do {
        begin_float(writer);
        row = write_tabular(writer, row, part, writer->layout->size->max_lines);
        if (is_last_part && row == grid->rows)
            write_notes(writer);
        g_string_append_printf(writer->out, "\\end{%s}\n", float_environment(writer));
    } while (row < grid->rows);
}

/* Writes one part after another. The table must have a column besides its key columns. */
static void write_floats(Writer *writer)
{
    guint first = writer->grid->key_columns;
    while (first < writer->grid->columns) {
        QissRange part = qiss_latex_layout_part(writer->layout, first);
        write_part(writer, part);
        first = (guint)part.max + 1;
    }
}

/* Writes the table for a wide page and for a narrow one, of which LaTeX reads only one. */
static void write_alternatives(Writer *writer)
{
    QissLatexLayout wide_layout = *writer->layout;
    wide_layout.size = wide_layout.wide_size;
    Writer wide = *writer;
    wide.layout = &wide_layout;
    g_string_append_printf(writer->out, "\\ifdim\\textwidth>%dem\\relax\n",
                           QISS_LATEX_WIDE_PAGE_EMS);
    write_floats(&wide);
    g_string_append(writer->out, "\\else % On a narrower page, the same table is split.\n");
    write_floats(writer);
    g_string_append(writer->out, "\\fi\n");
}

/* The user writes the float, the caption and the notes, and finds ours in comments. */
static void write_bare_tabular(const Writer *writer)
{
    const QissGrid *grid = writer->grid;
    if (!grid->is_first)
        g_string_append_c(writer->out, '\n');
    g_string_append_printf(writer->out, "%% %s\n", grid->title);
    write_tabular(writer, 0, (QissRange){0, grid->columns - 1}, G_MAXUINT);
    for (guint i = 0; i < grid->notes->len; i++)
        g_string_append_printf(writer->out, "%% %s\n", (const char *)grid->notes->pdata[i]);
}

void qiss_write_latex(GString *out, const QissRecord *record, const QissStyle *style,
                      const char *command)
{
    g_string_append_printf(out, "%% %s\n%% Needs \\usepackage{booktabs}.\n", command);
    int floats = 0;
    for (guint i = 0; i < record->shown_tables->len; i++) {
        const QissTable *table = record->shown_tables->pdata[i];
        g_auto(QissGrid) grid = qiss_grid(table, style);
        g_auto(QissLatexLayout) layout = qiss_latex_layout(&grid);
        Writer writer = {
            .out = out, .style = style, .grid = &grid, .layout = &layout, .earlier_floats = floats};
        if (style->tabular)
            write_bare_tabular(&writer);
        else if (layout.wide_size)
            write_alternatives(&writer);
        else
            write_floats(&writer);
        floats += writer.table_floats;
    }
}
