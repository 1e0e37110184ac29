#include "report/writers.h"
#include "report/arrangement.h"

char *qiss_report_render(QissRecord *record, const QissStyle *style, const char *command)
{
    g_assert(!record->memory_error);
    if (record->verbatim)
        return g_steal_pointer(&record->verbatim);
    if (qiss_format_is_for_people(record->format))
        qiss_record_arrange(record);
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
