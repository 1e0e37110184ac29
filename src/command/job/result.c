#include "command/job/result.h"

struct QissResult {
    QissRecord *record;
    char *text;
    char *plot_script; /* It is NULL without a plot. */
    GStrv warnings;
};

QissResult *qiss_result_new(QissRecord *record, GPtrArray *warnings, const char *command_line,
                            const QissStyle *style)
{
    for (guint i = 0; i < record->notes->len; i++) {
        const QissNote *note = &g_array_index(record->notes, QissNote, i);
        if (note->kind == QISS_NOTE_WARNING)
            g_ptr_array_add(warnings, qiss_note_full_text(note));
    }
    g_ptr_array_add(warnings, NULL);

    QissResult *result = g_new0(QissResult, 1);
    result->record = record;
    result->text = qiss_report_render(record, style, command_line);
    if (record->plot)
        result->plot_script = qiss_plot_script(record->plot, &style->plot);
    result->warnings = (GStrv)g_ptr_array_steal(warnings, NULL);
    return result;
}

void qiss_result_free(QissResult *result)
{
    if (!result)
        return;
    qiss_record_free(result->record);
    g_free(result->text);
    g_free(result->plot_script);
    g_strfreev(result->warnings);
    g_free(result);
}

const char *qiss_result_get_text(const QissResult *result)
{
    g_return_val_if_fail(result != NULL, NULL);

    return result->text;
}

const char *const *qiss_result_get_warnings(const QissResult *result)
{
    g_return_val_if_fail(result != NULL, NULL);

    return (const char *const *)result->warnings;
}

const char *qiss_result_get_plot_script(const QissResult *result)
{
    g_return_val_if_fail(result != NULL, NULL);

    return result->plot_script;
}

gboolean qiss_result_get_passed(const QissResult *result)
{
    g_return_val_if_fail(result != NULL, FALSE);

    return !result->record->failed;
}

const QissFigure *qiss_result_get_figure(const QissResult *result, const char *key)
{
    g_return_val_if_fail(result != NULL, NULL);
    g_return_val_if_fail(key != NULL, NULL);

    return qiss_record_find(result->record, key);
}

double qiss_figure_get_number(const QissFigure *figure)
{
    g_return_val_if_fail(figure != NULL, NAN);

    const QissValue *value = &figure->value;
    if (value->kind == QISS_VALUE_BOOLEAN)
        return g_str_equal(value->text, "true") ? 1 : 0;
    return qiss_real_value(value->number);
}

char *qiss_figure_to_string(const QissFigure *figure)
{
    g_return_val_if_fail(figure != NULL, NULL);

    return figure->value.kind == QISS_VALUE_MISSING ? NULL : qiss_value_data_text(&figure->value);
}

QissProvenance qiss_figure_get_provenance(const QissFigure *figure, const char **why_missing)
{
    if (why_missing)
        *why_missing = NULL;
    g_return_val_if_fail(figure != NULL, QISS_PROVENANCE_MISSING);

    gboolean missing = figure->value.kind == QISS_VALUE_MISSING;
    if (why_missing && missing)
        *why_missing = figure->spec->why_missing;
    return missing ? QISS_PROVENANCE_MISSING : figure->spec->provenance;
}
