/* Writes a record as CSV.
 *
 * A record has several tables, and a CSV file only one. Its rows are those of the main list, which
 * is the last list that has a heading. Every fact of the record is a further column, with the same
 * value in each row. Without a main list, the facts make a single row.
 *
 * The columns are sorted by the release that added them, so that a script that reads columns by
 * their places keeps working. With --columns, the file has just those, in the user's order. */
#include "report/writers.h"

#include <string.h>

/* One column of the output, and where its values come from. */
typedef struct {
    const char *name;
    /* The release that added it, as in a spec's csv_since. */
    int since;
    gboolean is_log2;
    const QissTable *table;
    /* It holds the depth of each row in a tree, which people see as indentation. */
    gboolean is_depth;
    /* Otherwise it holds the figures of this column of the table. */
    guint table_column;
} CsvColumn;

static const QissTable *find_main_list(const QissRecord *record)
{
    const QissTable *list = NULL;
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (table->heading && !table->is_facts)
            list = table;
    }
    return list;
}

static void add_columns(GArray *columns, const QissTable *table)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const QissFigureSpec *spec = table->columns->pdata[i];
        if (!qiss_spec_is_in(spec, QISS_FORMAT_CSV))
            continue;
        CsvColumn column = {.name = qiss_spec_csv_name(spec),
                            .since = spec->csv_since,
                            .is_log2 = spec->is_log2,
                            .table = table,
                            .table_column = i};
        g_array_append_val(columns, column);
    }
    if (qiss_table_is_tree(table)) {
        CsvColumn column = {.name = QISS_DEPTH_COLUMN, .table = table, .is_depth = TRUE};
        g_array_append_val(columns, column);
    }
}

static int compare_since(gconstpointer left, gconstpointer right)
{
    const CsvColumn *a = left;
    const CsvColumn *b = right;
    return a->since != b->since ? a->since - b->since : a->is_log2 - b->is_log2;
}

/* Returns all CsvColumns of @record, in their order. */
static GArray *list_columns(const QissRecord *record)
{
    const QissTable *list = find_main_list(record);
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(CsvColumn));
    if (list)
        add_columns(columns, list);
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (table->is_facts)
            add_columns(columns, table);
    }
    /* GLib's sort is stable, so the columns of one release keep their order. */
    g_array_sort(columns, compare_since);
    return columns;
}

GPtrArray *qiss_csv_names(const QissRecord *record)
{
    g_autoptr(GArray) columns = list_columns(record);
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < columns->len; i++)
        g_ptr_array_add(names, (gpointer)g_array_index(columns, CsvColumn, i).name);
    return names;
}

/* Returns the column of each of the @names, which must all be among @all. */
static GArray *select_columns(const GArray *all, const GPtrArray *names)
{
    GArray *selected = g_array_new(FALSE, FALSE, sizeof(CsvColumn));
    for (guint i = 0; i < names->len; i++) {
        guint at = 0;
        while (at < all->len &&
               !g_str_equal(g_array_index(all, CsvColumn, at).name, names->pdata[i]))
            at++;
        g_assert(at < all->len);
        g_array_append_val(selected, g_array_index(all, CsvColumn, at));
    }
    return selected;
}

/* Some spreadsheets split fields at semicolons, so those are quoted like commas. A spreadsheet also
 * runs a field that starts with =, +, - or @ as a formula, unless an apostrophe precedes it. */
static void write_field(GString *out, const char *text, gboolean is_numeric)
{
    gboolean is_quoted = strpbrk(text, ",\";") != NULL;
    if (is_quoted)
        g_string_append_c(out, '"');
    if (!is_numeric && text[0] && strchr("=+-@", text[0]))
        g_string_append_c(out, '\'');
    for (const char *at = text; *at; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    if (is_quoted)
        g_string_append_c(out, '"');
}

static void write_cell(GString *out, const CsvColumn *column, guint row)
{
    const QissTable *table = column->table;
    if (table->is_facts)
        row = 0;
    if (column->is_depth) {
        g_string_append_printf(out, "%d", qiss_table_row_at(table, row)->depth);
        return;
    }
    const QissValue *value = &qiss_table_figure(table, row, column->table_column)->value;
    g_autofree char *text = qiss_value_data_text(value);
    write_field(out, text, qiss_value_is_numeric(value));
}

static void write_header(GString *out, const GArray *columns)
{
    for (guint i = 0; i < columns->len; i++) {
        write_field(out, g_array_index(columns, CsvColumn, i).name, FALSE);
        g_string_append_c(out, i + 1 < columns->len ? ',' : '\n');
    }
}

static void write_row(GString *out, const GArray *columns, guint row)
{
    for (guint i = 0; i < columns->len; i++) {
        write_cell(out, &g_array_index(columns, CsvColumn, i), row);
        g_string_append_c(out, i + 1 < columns->len ? ',' : '\n');
    }
}

void qiss_write_csv(GString *out, const QissRecord *record)
{
    const QissTable *list = find_main_list(record);
    g_autoptr(GArray) all = list_columns(record);
    g_autoptr(GArray) columns =
        record->selected_names ? select_columns(all, record->selected_names) : g_array_ref(all);
    write_header(out, columns);
    guint rows = list ? list->rows->len : 1;
    for (guint row = 0; row < rows; row++)
        write_row(out, columns, row);
}
