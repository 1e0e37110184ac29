/* Aligned text, and Markdown, which is aligned text with bars and escapes. */
#include "report/grid.h"
#include "report/wrap.h"
#include "report/writers.h"

#include <string.h>

#define PARAGRAPH_WIDTH 96

static char *escape_markdown(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        /* Inside a word, an underscore marks nothing. */
        gboolean harmless =
            *at == '_' && at > text && g_ascii_isalnum(at[-1]) && g_ascii_isalnum(at[1]);
        if (strchr("\\`*_[]<>|&~$#", *at) && !harmless)
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at);
    }
    return g_string_free(out, FALSE);
}

static void write_paragraph(GString *out, const char *text, gboolean markdown, gboolean is_title)
{
    if (markdown) {
        g_autofree char *escaped = escape_markdown(text);
        g_string_append_printf(out, is_title ? "**%s**\n" : "%s\n", escaped);
        return;
    }
    g_auto(GStrv) lines = is_title ? qiss_title_wrap(text, PARAGRAPH_WIDTH)
                                   : qiss_text_wrap(text, PARAGRAPH_WIDTH, FALSE);
    for (char **line = lines; *line; line++)
        g_string_append_printf(out, "%s\n", *line);
}

/* The texts of a table, row by row, with the headers first. */
typedef struct {
    guint columns;
    gboolean markdown;
    GPtrArray *texts;
    int *widths;
    gboolean *numeric;
} Layout;

static void add_text(Layout *layout, const char *text, int depth)
{
    char *escaped = layout->markdown ? escape_markdown(text) : g_strdup(text);
    for (int i = 0; i < depth; i++) {
        g_autofree char *inner = escaped;
        escaped = g_strconcat(layout->markdown ? "&emsp;" : "  ", inner, NULL);
    }
    int *width = &layout->widths[layout->texts->len % layout->columns];
    *width = MAX(*width, MAX(qiss_text_width(escaped), layout->markdown ? 3 : 0));
    g_ptr_array_add(layout->texts, escaped);
}

static void repeat(GString *out, char letter, int count)
{
    for (int i = 0; i < count; i++)
        g_string_append_c(out, letter);
}

static void write_line(GString *out, const Layout *layout, guint line)
{
    guint columns = layout->columns;
    for (guint column = 0; column < columns; column++) {
        const char *text = layout->texts->pdata[line * columns + column];
        int padding = layout->widths[column] - qiss_text_width(text);
        g_string_append(out, layout->markdown ? "| " : column ? " " : "");
        repeat(out, ' ', layout->numeric[column] ? padding : 0);
        g_string_append(out, text);
        repeat(out, ' ', 1 + (layout->numeric[column] ? 0 : padding));
    }
    while (!layout->markdown && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append(out, layout->markdown ? "|\n" : "\n");
}

static void write_rule(GString *out, const Layout *layout)
{
    for (guint column = 0; column < layout->columns; column++) {
        g_string_append(out, layout->markdown ? "|-" : column ? "  " : "");
        repeat(out, '-', layout->widths[column]);
        if (layout->markdown)
            g_string_append_c(out, layout->numeric[column] ? ':' : '-');
    }
    g_string_append(out, layout->markdown ? "|\n" : "\n");
}

static void write_table(GString *out, const QissTable *table, const QissStyle *style)
{
    gboolean markdown = style->format == QISS_FORMAT_MARKDOWN;
    g_auto(QissGrid) grid = qiss_grid(table, style);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autofree int *widths = g_new0(int, grid.columns);
    g_autofree gboolean *numeric = g_new0(gboolean, grid.columns);
    Layout layout = {grid.columns, markdown, texts, widths, numeric};
    for (guint column = 0; column < grid.columns; column++)
        numeric[column] = qiss_grid_is_numeric(&grid, column);
    for (gint64 row = -1; row < grid.rows; row++)
        for (guint column = 0; column < grid.columns; column++)
            add_text(&layout, qiss_grid_cell(&grid, row, column)->text,
                     column || row < 0 ? 0 : qiss_grid_row(&grid, row)->depth);

    if (*grid.title) {
        write_paragraph(out, grid.title, markdown, TRUE);
        g_string_append_c(out, '\n');
    }
    if (markdown || !table->is_facts) {
        write_line(out, &layout, 0);
        write_rule(out, &layout);
    }
    for (guint row = 0; row < grid.rows; row++) {
        if (!markdown && qiss_grid_row(&grid, row)->has_rule_above)
            write_rule(out, &layout);
        write_line(out, &layout, row + 1);
    }
    for (guint i = 0; i < grid.notes->len; i++) {
        g_string_append(out, markdown || i == 0 ? "\n" : "");
        write_paragraph(out, grid.notes->pdata[i], markdown, FALSE);
    }
}

void qiss_write_plain(GString *out, const QissRecord *record, const QissStyle *style)
{
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (!table->heading)
            continue;
        g_string_append(out, out->len ? "\n" : "");
        write_table(out, table, style);
    }
}
