#include "report/writers.h"

static gboolean has_rounded_count(const QissTable *table, QissFormat format)
{
    for (guint column = 0; table->heading && column < table->columns->len; column++)
        for (guint row = 0;
             qiss_spec_is_in(table->columns->pdata[column], format) && row < table->rows->len;
             row++)
            if (qiss_value_is_rounded(&qiss_table_figure(table, row, column)->value))
                return TRUE;
    return FALSE;
}

char *qiss_report_render(QissRecord *record, const QissStyle *style, const char *command)
{
    if (record->verbatim)
        return g_steal_pointer(&record->verbatim);
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (has_rounded_count(table, record->format))
            QISS_NOTE(table, TABLE, "Powers of ten are rounded. CSV and JSON have every digit.");
    }
    GString *out = g_string_new(NULL);
    if (record->format == QISS_FORMAT_JSON)
        qiss_write_json(out, record);
    else if (record->format == QISS_FORMAT_CSV)
        qiss_write_csv(out, record);
    else if (record->format == QISS_FORMAT_LATEX)
        qiss_write_latex(out, record, style, command);
    else
        qiss_write_plain(out, record, style);
    return g_string_free(out, FALSE);
}
