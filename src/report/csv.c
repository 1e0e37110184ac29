#include "report/formats.h"

#include <string.h>

/* A leading apostrophe keeps a spreadsheet from running text as a formula. */
static void write_field(GString *out, const char *text, gboolean is_number)
{
    gboolean quoted = strpbrk(text, ",\";") != NULL;
    g_string_append(out, quoted ? "\"" : "");
    if (!is_number && text[0] && strchr("=+-@", text[0]))
        g_string_append_c(out, '\'');
    for (; *text; text++)
        g_string_append_len(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    g_string_append(out, quoted ? "\"," : ",");
}

static void write_cell(GString *out, const QissCell *cell)
{
    write_field(out, cell->exact ? cell->exact : cell->shown, cell->is_number);
}

static void write_facts(GString *out, const QissReport *report, gboolean keys)
{
    for (guint i = 0; i < report->tables->len; i++) {
        const QissTable *table = report->tables->pdata[i];
        for (guint row = 0; table->of_facts && row < table->rows->len; row++) {
            if (keys)
                write_field(out, ((QissRow *)table->rows->pdata[row])->key, FALSE);
            else
                write_cell(out, qiss_table_cell(table, row, 1));
        }
    }
    out->str[out->len - 1] = '\n';
}

static gboolean is_tree(const QissTable *table)
{
    for (guint row = 0; table && row < table->rows->len; row++)
        if (((QissRow *)table->rows->pdata[row])->depth > 0)
            return TRUE;
    return FALSE;
}

void qiss_write_csv(GString *out, const QissReport *report)
{
    const QissTable *body = NULL;
    for (guint i = 0; i < report->tables->len; i++)
        if (!((QissTable *)report->tables->pdata[i])->of_facts)
            body = report->tables->pdata[i];
    guint columns = body ? body->columns->len : 0;
    gboolean tree = is_tree(body);
    for (guint column = 0; column < columns; column++)
        write_field(out, g_array_index(body->columns, QissTableColumn, column).key, FALSE);
    g_string_append(out, tree ? "level," : "");
    write_facts(out, report, TRUE);

    for (guint row = 0; row < (body ? body->rows->len : 1); row++) {
        for (guint column = 0; column < columns; column++)
            write_cell(out, qiss_table_cell(body, row, column));
        if (tree)
            g_string_append_printf(out, "%d,", ((QissRow *)body->rows->pdata[row])->depth);
        write_facts(out, report, FALSE);
    }
}
