/* Writes a record as aligned text or as Markdown.
 *
 * Each table that people see is written from its grid (grid.h): the title, the cells and the
 * notes. Both formats pad every cell to the widest of its column, so that Markdown also reads well
 * as source. Markdown adds bars between the cells and escapes its special characters. */
#include "report/grid.h"
#include "report/wrap.h"
#include "report/writers.h"

#include <string.h>

/* Text wraps its titles and notes at so many columns of the terminal. Tables are never wrapped. */
#define PARAGRAPH_WIDTH 96

/* Some readers of Markdown need three dashes under each header. */
#define MIN_MARKDOWN_WIDTH 3

/* The cells of one table, ready to be padded. Line 0 has the headers, and line r + 1 has row r. */
typedef struct {
    guint columns;
    gboolean is_markdown;
    /* The escaped and indented texts, line by line. */
    GPtrArray *texts;
    /* For each column, the width of its widest text. */
    int *widths;
    /* For each column, whether it is set flush right. */
    gboolean *is_numeric;
} Layout;

static void layout_clear(Layout *layout)
{
    g_ptr_array_unref(layout->texts);
    g_free(layout->widths);
    g_free(layout->is_numeric);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, layout_clear)

static char *escape_markdown(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        /* Inside a word, an underscore marks nothing. */
        gboolean is_harmless =
            *at == '_' && at > text && g_ascii_isalnum(at[-1]) && g_ascii_isalnum(at[1]);
        if (strchr("\\`*_[]<>|&~$#", *at) && !is_harmless)
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at);
    }
    return g_string_free(out, FALSE);
}

static void add_cell(Layout *layout, guint column, const char *text, int indent)
{
    char *cell = layout->is_markdown ? escape_markdown(text) : g_strdup(text);
    for (int i = 0; i < indent; i++) {
        g_autofree char *unindented = cell;
        /* Markdown drops spaces at the start of a cell. */
        cell = g_strconcat(layout->is_markdown ? "&emsp;" : "  ", unindented, NULL);
    }
    int width = qiss_text_width(cell);
    layout->widths[column] = MAX(layout->widths[column], width);
    g_ptr_array_add(layout->texts, cell);
}

static Layout lay_out(const QissGrid *grid, gboolean is_markdown)
{
    Layout layout = {.columns = grid->columns,
                     .is_markdown = is_markdown,
                     .texts = g_ptr_array_new_with_free_func(g_free),
                     .widths = g_new0(int, grid->columns),
                     .is_numeric = g_new0(gboolean, grid->columns)};
    for (guint column = 0; column < grid->columns; column++) {
        layout.is_numeric[column] = qiss_grid_is_numeric(grid, column);
        layout.widths[column] = is_markdown ? MIN_MARKDOWN_WIDTH : 0;
        add_cell(&layout, column, qiss_grid_header(grid, column)->text, 0);
    }
    for (guint row = 0; row < grid->rows; row++)
        for (guint column = 0; column < grid->columns; column++)
            add_cell(&layout, column, qiss_grid_cell(grid, row, column)->text,
                     qiss_grid_indent(grid, row, column));
    return layout;
}

static void repeat(GString *out, char character, int count)
{
    for (int i = 0; i < count; i++)
        g_string_append_c(out, character);
}

static void write_padded_cell(GString *out, const Layout *layout, guint line, guint column)
{
    const char *text = layout->texts->pdata[line * layout->columns + column];
    int padding = layout->widths[column] - qiss_text_width(text);
    if (layout->is_numeric[column]) {
        repeat(out, ' ', padding);
        g_string_append(out, text);
    } else {
        g_string_append(out, text);
        repeat(out, ' ', padding);
    }
}

/* Text. */

static void write_wrapped(GString *out, GStrv lines)
{
    for (char **line = lines; *line; line++)
        g_string_append_printf(out, "%s\n", *line);
}

static void write_text_line(GString *out, const Layout *layout, guint line)
{
    for (guint column = 0; column < layout->columns; column++) {
        write_padded_cell(out, layout, line, column);
        repeat(out, ' ', 2);
    }
    gsize length = out->len;
    while (length > 0 && out->str[length - 1] == ' ')
        length--;
    g_string_truncate(out, length);
    g_string_append_c(out, '\n');
}

static void write_text_rule(GString *out, const Layout *layout)
{
    for (guint column = 0; column < layout->columns; column++) {
        if (column > 0)
            repeat(out, ' ', 2);
        repeat(out, '-', layout->widths[column]);
    }
    g_string_append_c(out, '\n');
}

/* Breaks the header of @column at its last space, if that makes the column narrower. Returns a new
 * text of the upper line, which may be empty. */
static char *break_header(Layout *layout, guint column)
{
    char *header = layout->texts->pdata[column];
    const char *space = strrchr(header, ' ');
    int cells_width = 0;
    for (guint i = layout->columns + column; i < layout->texts->len; i += layout->columns) {
        int width = qiss_text_width(layout->texts->pdata[i]);
        cells_width = MAX(cells_width, width);
    }
    if (!space || cells_width == layout->widths[column])
        return g_strdup("");
    char *upper = g_strndup(header, space - header);
    memmove(header, space + 1, strlen(space + 1) + 1);
    int upper_width = qiss_text_width(upper);
    int lower_width = qiss_text_width(header);
    layout->widths[column] = MAX(cells_width, MAX(upper_width, lower_width));
    return upper;
}

/* The headers of a sweep take two lines if it is otherwise too wide for the terminal. */
static void write_text_headers(GString *out, Layout *layout, gboolean is_sweep)
{
    int width = -2;
    for (guint column = 0; column < layout->columns; column++)
        width += layout->widths[column] + 2;
    if (is_sweep && width > QISS_TERMINAL_WIDTH) {
        g_autoptr(GPtrArray) uppers = g_ptr_array_new_with_free_func(g_free);
        gboolean is_broken = FALSE;
        for (guint column = 0; column < layout->columns; column++) {
            char *upper = break_header(layout, column);
            is_broken |= *upper != '\0';
            g_ptr_array_add(uppers, upper);
        }
        Layout upper_line = *layout;
        upper_line.texts = uppers;
        if (is_broken)
            write_text_line(out, &upper_line, 0);
    }
    write_text_line(out, layout, 0);
    write_text_rule(out, layout);
}

/* Notes share a line as long as each fits it whole. A warning starts its own. */
static void write_text_notes(GString *out, const GPtrArray *notes)
{
    int used = PARAGRAPH_WIDTH;
    for (guint i = 0; i < notes->len; i++) {
        const char *note = notes->pdata[i];
        gboolean is_warning = g_str_has_prefix(note, QISS_WARNING_PREFIX);
        int longer = used + 1 + qiss_text_width(note);
        if (longer <= PARAGRAPH_WIDTH && !is_warning) {
            g_string_append_printf(out, " %s", note);
            used = longer;
            continue;
        }
        g_auto(GStrv) lines = qiss_text_wrap(note, PARAGRAPH_WIDTH, FALSE);
        for (char **line = lines; *line; line++) {
            g_string_append_printf(out, "\n%s", *line);
            used = is_warning ? PARAGRAPH_WIDTH : qiss_text_width(*line);
        }
    }
    if (notes->len > 0)
        g_string_append_c(out, '\n');
}

static void write_text_table(GString *out, const QissGrid *grid)
{
    if (*grid->title) {
        g_auto(GStrv) lines = qiss_title_wrap(grid->title, PARAGRAPH_WIDTH);
        write_wrapped(out, lines);
        g_string_append_c(out, '\n');
    }

    g_auto(Layout) layout = lay_out(grid, FALSE);
    /* Facts are clear without their headers, "Figure" and "Value". */
    if (!grid->table->is_facts)
        write_text_headers(out, &layout, grid->table->record->runs != NULL);
    for (guint row = 0; row < grid->rows; row++) {
        if (qiss_grid_row(grid, row)->has_rule_above)
            write_text_rule(out, &layout);
        write_text_line(out, &layout, row + 1);
    }

    write_text_notes(out, grid->notes);
}

/* Markdown. Its tables must have headers, and can have no rule but the one under those. */

/* The space on either side of a cell. A wide table goes without, and is then no wider than in text.
 */
static int markdown_margin(const Layout *layout)
{
    int width = 1;
    for (guint column = 0; column < layout->columns; column++)
        width += layout->widths[column] + 3;
    return width > QISS_TERMINAL_WIDTH ? 0 : 1;
}

static void write_markdown_line(GString *out, const Layout *layout, guint line)
{
    int margin = markdown_margin(layout);
    for (guint column = 0; column < layout->columns; column++) {
        g_string_append_c(out, '|');
        repeat(out, ' ', margin);
        write_padded_cell(out, layout, line, column);
        repeat(out, ' ', margin);
    }
    g_string_append(out, "|\n");
}

/* A colon at the end of a column's dashes sets the column flush right. */
static void write_markdown_rule(GString *out, const Layout *layout)
{
    int margin = markdown_margin(layout);
    for (guint column = 0; column < layout->columns; column++) {
        g_string_append_c(out, '|');
        repeat(out, '-', layout->widths[column] + 2 * margin - 1);
        g_string_append_c(out, layout->is_numeric[column] ? ':' : '-');
    }
    g_string_append(out, "|\n");
}

static void write_markdown_table(GString *out, const QissGrid *grid)
{
    if (*grid->title) {
        g_autofree char *title = escape_markdown(grid->title);
        g_string_append_printf(out, "**%s**\n\n", title);
    }

    g_auto(Layout) layout = lay_out(grid, TRUE);
    write_markdown_line(out, &layout, 0);
    write_markdown_rule(out, &layout);
    for (guint row = 0; row < grid->rows; row++)
        write_markdown_line(out, &layout, row + 1);

    /* The notes make one paragraph. */
    for (guint i = 0; i < grid->notes->len; i++) {
        g_autofree char *note = escape_markdown(grid->notes->pdata[i]);
        g_string_append_printf(out, "%s%s\n", i == 0 ? "\n" : "", note);
    }
}

void qiss_write_plain(GString *out, const QissRecord *record, const QissStyle *style)
{
    for (guint i = 0; i < record->shown_tables->len; i++) {
        const QissTable *table = record->shown_tables->pdata[i];
        if (out->len > 0)
            g_string_append_c(out, '\n');
        g_auto(QissGrid) grid = qiss_grid(table, style);
        if (style->format == QISS_FORMAT_MARKDOWN)
            write_markdown_table(out, &grid);
        else
            write_text_table(out, &grid);
    }
}
