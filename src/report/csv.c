#include "report/writers.h"

#include <string.h>

typedef struct {
    const QissTable *table;
    guint column; /* one past the table's last is the rows' depth in a tree */
    const char *name;
    int since;
} CsvColumn;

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

static void add_columns(GArray *columns, const QissTable *table)
{
    for (guint column = 0; column < table->columns->len; column++) {
        const QissFigureSpec *spec = table->columns->pdata[column];
        if (qiss_spec_is_in(spec, QISS_FORMAT_CSV))
            g_array_append_vals(
                columns, &(CsvColumn){table, column, qiss_spec_csv_name(spec), spec->csv_since}, 1);
    }
    for (guint row = 0; row < table->rows->len; row++) {
        if (qiss_table_row_at(table, row)->depth > 0) {
            g_array_append_vals(columns, &(CsvColumn){table, table->columns->len, "level", 0}, 1);
            break;
        }
    }
}

static int compare_since(gconstpointer a, gconstpointer b)
{
    return ((const CsvColumn *)a)->since - ((const CsvColumn *)b)->since;
}

static void write_row(GString *out, const GArray *columns, gint64 row)
{
    for (guint i = 0; i < columns->len; i++) {
        const CsvColumn *source = &g_array_index(columns, CsvColumn, i);
        if (row < 0) {
            write_field(out, source->name, FALSE);
        } else if (source->column == source->table->columns->len) {
            g_string_append_printf(out, "%d,", qiss_table_row_at(source->table, row)->depth);
        } else {
            const QissValue *value =
                &qiss_table_figure(source->table, source->table->is_facts ? 0 : row, source->column)
                     ->value;
            g_autofree char *text = qiss_value_data_text(value);
            write_field(out, text,
                        qiss_value_is_number(value) || value->kind == QISS_VALUE_FORMULA);
        }
    }
    out->str[out->len - 1] = '\n';
}

void qiss_write_csv(GString *out, const QissRecord *record)
{
    QissTable *const *tables = (QissTable **)record->tables->pdata;
    const QissTable *body = NULL;
    for (guint i = 0; i < record->tables->len; i++)
        body = tables[i]->heading && !tables[i]->is_facts ? tables[i] : body;
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(CsvColumn));
    if (body)
        add_columns(columns, body);
    for (guint i = 0; i < record->tables->len; i++)
        if (tables[i]->is_facts)
            add_columns(columns, tables[i]);
    g_array_sort(columns, compare_since);
    for (gint64 row = -1; row < (body ? body->rows->len : 1); row++)
        write_row(out, columns, row);
}
