#include "report/report.h"
#include "report/formats.h"

static void column_clear(gpointer data)
{
    QissTableColumn *column = data;
    g_free(column->key);
    g_free(column->header);
}

static void row_free(gpointer row)
{
    g_array_unref(((QissRow *)row)->cells);
    g_free(row);
}

static void table_free(gpointer data)
{
    QissTable *table = data;
    g_array_unref(table->columns);
    g_ptr_array_unref(table->rows);
    g_free(table->label);
    g_free(table->title);
    g_free(table);
}

QissReport *qiss_report_new(void)
{
    QissReport *report = g_new0(QissReport, 1);
    report->tables = g_ptr_array_new_with_free_func(table_free);
    report->notes = g_ptr_array_new_with_free_func(g_free);
    report->warnings = g_ptr_array_new_with_free_func(g_free);
    return report;
}

void qiss_report_free(QissReport *report)
{
    g_ptr_array_unref(report->tables);
    g_ptr_array_unref(report->notes);
    g_ptr_array_unref(report->warnings);
    if (report->plot)
        qiss_plot_free(report->plot);
    json_decref(report->json);
    g_free(report->verbatim);
    g_free(report);
}

QissTable *qiss_report_add_table(QissReport *report, const char *label, const char *title)
{
    QissTable *table = g_new(QissTable, 1);
    *table = (QissTable){.label = g_strdup(label),
                         .title = g_strdup(title),
                         .key_columns = 1,
                         .columns = g_array_new(FALSE, FALSE, sizeof(QissTableColumn)),
                         .rows = g_ptr_array_new_with_free_func(row_free)};
    g_array_set_clear_func(table->columns, column_clear);
    g_ptr_array_add(report->tables, table);
    return table;
}

QissTable *qiss_report_add_facts(QissReport *report, const char *label, const char *title)
{
    QissTable *table = qiss_report_add_table(report, label, title);
    table->of_facts = TRUE;
    qiss_table_add_column(table, "figure", "Figure");
    qiss_table_add_column(table, "value", "Value");
    return table;
}

void qiss_report_note(QissReport *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(report->notes, note, g_str_equal, NULL))
        g_ptr_array_add(report->notes, g_steal_pointer(&note));
}

void qiss_table_add_column(QissTable *table, const char *key, const char *header)
{
    g_array_append_vals(table->columns, &(QissTableColumn){g_strdup(key), g_strdup(header)}, 1);
}

void qiss_table_add_named_column(QissTable *table, const char *name, const char *what)
{
    g_autofree char *header = g_strdup_printf("%s (%s)", name, what);
    qiss_table_add_column(table, header, header);
}

QissRow *qiss_table_add_row(QissTable *table)
{
    QissRow *row = g_new0(QissRow, 1);
    row->cells = qiss_cells_new(table->columns->len);
    g_ptr_array_add(table->rows, row);
    return row;
}

void qiss_table_add(QissTable *table, QissCell cell)
{
    g_array_append_val(((QissRow *)table->rows->pdata[table->rows->len - 1])->cells, cell);
}

void qiss_table_add_fact(QissTable *table, const char *key, const char *name, QissCell value)
{
    qiss_table_add_row(table)->key = key;
    qiss_table_add(table, qiss_cell_text("%s", name));
    qiss_table_add(table, value);
}

gboolean qiss_table_is_numeric(const QissTable *table, guint column)
{
    for (guint row = 0; row < table->rows->len; row++) {
        const QissCell *cell = qiss_table_cell(table, row, column);
        if (cell->is_number && cell->shown[0])
            return TRUE;
    }
    return FALSE;
}

static gboolean rounds_counts(const QissReport *report)
{
    for (guint i = 0; i < report->tables->len; i++) {
        const QissTable *table = report->tables->pdata[i];
        for (guint row = 0; table->title && row < table->rows->len; row++)
            for (guint column = 0; column < table->columns->len; column++)
                if (qiss_cell_is_rounded(qiss_table_cell(table, row, column)))
                    return TRUE;
    }
    return FALSE;
}

char *qiss_report_render(QissReport *report, QissFormat format, const char *command)
{
    if (report->verbatim)
        return g_steal_pointer(&report->verbatim);
    if (rounds_counts(report))
        qiss_report_note(report, "Powers of ten are rounded. CSV and JSON have every digit.");
    GString *out = g_string_new(NULL);
    if (format == QISS_FORMAT_JSON)
        qiss_write_json(out, report->json);
    else if (format == QISS_FORMAT_CSV)
        qiss_write_csv(out, report);
    else if (format == QISS_FORMAT_LATEX)
        qiss_write_latex(out, report, command);
    else
        qiss_write_plain(out, report, format == QISS_FORMAT_MARKDOWN);
    return g_string_free(out, FALSE);
}
