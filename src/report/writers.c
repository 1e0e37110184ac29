#include "report/writers.h"

static gboolean has_rounded_count(const QissTable *table, QissFormat format)
{
    for (guint column = 0; column < table->columns->len; column++) {
        if (!qiss_spec_is_in(table->columns->pdata[column], format))
            continue;
        for (guint row = 0; row < table->rows->len; row++)
            if (qiss_value_is_rounded(&qiss_table_figure(table, row, column)->value))
                return TRUE;
    }
    return FALSE;
}

/* A record has each note only once, so this one stands under the first table that needs it. */
static void note_rounded_counts(QissRecord *record)
{
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (table->heading && has_rounded_count(table, record->format))
            QISS_NOTE(table, TABLE, "Powers of ten are rounded. CSV and JSON have every digit.");
    }
}

char *qiss_report_render(QissRecord *record, const QissStyle *style, const char *command)
{
    g_assert(!record->memory_error);
    if (record->verbatim)
        return g_steal_pointer(&record->verbatim);
    note_rounded_counts(record);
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
