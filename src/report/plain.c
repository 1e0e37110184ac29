/* Aligned text, and Markdown, which is aligned text with bars and escapes. */
#include "report/formats.h"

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
    const QissTable *table;
    gboolean markdown;
    GPtrArray *texts;
    int *widths;
    gboolean *numeric;
} Grid;

static void add_text(Grid *grid, const char *text, int depth)
{
    char *escaped = grid->markdown ? escape_markdown(text) : g_strdup(text);
    for (int i = 0; i < depth; i++) {
        g_autofree char *inner = escaped;
        escaped = g_strconcat(grid->markdown ? "&emsp;" : "  ", inner, NULL);
    }
    int *width = &grid->widths[grid->texts->len % grid->table->columns->len];
    *width = MAX(*width, MAX(qiss_text_width(escaped), grid->markdown ? 3 : 0));
    g_ptr_array_add(grid->texts, escaped);
}

static void repeat(GString *out, char letter, int count)
{
    for (int i = 0; i < count; i++)
        g_string_append_c(out, letter);
}

static void write_line(GString *out, const Grid *grid, guint line)
{
    guint columns = grid->table->columns->len;
    for (guint column = 0; column < columns; column++) {
        const char *text = grid->texts->pdata[line * columns + column];
        int padding = grid->widths[column] - qiss_text_width(text);
        g_string_append(out, grid->markdown ? "| " : column ? " " : "");
        repeat(out, ' ', grid->numeric[column] ? padding : 0);
        g_string_append(out, text);
        repeat(out, ' ', 1 + (grid->numeric[column] ? 0 : padding));
    }
    while (!grid->markdown && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append(out, grid->markdown ? "|\n" : "\n");
}

static void write_rule(GString *out, const Grid *grid)
{
    for (guint column = 0; column < grid->table->columns->len; column++) {
        g_string_append(out, grid->markdown ? "|-" : column ? "  " : "");
        repeat(out, '-', grid->widths[column]);
        if (grid->markdown)
            g_string_append_c(out, grid->numeric[column] ? ':' : '-');
    }
    g_string_append(out, grid->markdown ? "|\n" : "\n");
}

static void write_table(GString *out, const QissTable *table, gboolean markdown)
{
    guint columns = table->columns->len;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autofree int *widths = g_new0(int, columns);
    g_autofree gboolean *numeric = g_new0(gboolean, columns);
    Grid grid = {table, markdown, texts, widths, numeric};
    for (guint column = 0; column < columns; column++) {
        add_text(&grid, g_array_index(table->columns, QissTableColumn, column).header, 0);
        numeric[column] = qiss_table_is_numeric(table, column);
    }
    for (guint row = 0; row < table->rows->len; row++)
        for (guint column = 0; column < columns; column++)
            add_text(&grid, qiss_table_cell(table, row, column)->shown,
                     column ? 0 : ((QissRow *)table->rows->pdata[row])->depth);

    write_paragraph(out, table->title, markdown, TRUE);
    g_string_append_c(out, '\n');
    if (markdown || !table->of_facts) {
        write_line(out, &grid, 0);
        write_rule(out, &grid);
    }
    for (guint row = 0; row < table->rows->len; row++) {
        if (!markdown && ((QissRow *)table->rows->pdata[row])->ruled)
            write_rule(out, &grid);
        write_line(out, &grid, row + 1);
    }
}

void qiss_write_plain(GString *out, const QissReport *report, gboolean markdown)
{
    for (guint i = 0; i < report->tables->len; i++) {
        const QissTable *table = report->tables->pdata[i];
        if (!table->title)
            continue;
        g_string_append(out, out->len ? "\n" : "");
        write_table(out, table, markdown);
    }
    for (guint i = 0; i < report->notes->len; i++) {
        g_string_append(out, markdown || i == 0 ? "\n" : "");
        write_paragraph(out, report->notes->pdata[i], markdown, FALSE);
    }
}
