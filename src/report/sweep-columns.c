#include "report/sweep-columns.h"

static int compare_order(gconstpointer left, gconstpointer right)
{
    const QissFigure *a = *(const QissFigure *const *)left;
    const QissFigure *b = *(const QissFigure *const *)right;
    return a->spec->sweep_order - b->spec->sweep_order;
}

static void add_table(QissSweepColumns *columns, const QissTable *table)
{
    for (guint row = 0; row < table->rows->len; row++) {
        for (guint column = 0; column < table->columns->len; column++) {
            const QissFigure *figure = qiss_table_figure(table, row, column);
            if (!figure->spec || !figure->spec->sweep_label)
                continue;
            GPtrArray *kind = figure->spec->axis ? columns->keys : columns->results;
            g_ptr_array_add(kind, (gpointer)figure);
        }
    }
}

QissSweepColumns qiss_sweep_columns(const QissRecord *run)
{
    QissSweepColumns columns = {.keys = g_ptr_array_new(), .results = g_ptr_array_new()};
    for (guint i = 0; i < run->tables->len; i++)
        add_table(&columns, run->tables->pdata[i]);
    /* GLib's sort is stable, so ties keep the order of the record. */
    g_ptr_array_sort(columns.keys, compare_order);
    g_ptr_array_sort(columns.results, compare_order);
    return columns;
}

void qiss_sweep_columns_clear(gpointer columns)
{
    g_ptr_array_unref(((QissSweepColumns *)columns)->keys);
    g_ptr_array_unref(((QissSweepColumns *)columns)->results);
}

const QissFigure *qiss_sweep_columns_find(const QissSweepColumns *columns,
                                          const QissFigureSpec *like)
{
    const GPtrArray *figures = like->axis ? columns->keys : columns->results;
    for (guint i = 0; i < figures->len; i++) {
        const QissFigure *figure = figures->pdata[i];
        if (g_str_equal(qiss_spec_sweep_name(figure->spec), qiss_spec_sweep_name(like)))
            return figure;
    }
    return NULL;
}

const QissValue *qiss_sweep_columns_value(const QissSweepColumns *columns,
                                          const QissFigureSpec *like)
{
    static const QissValue missing = {.kind = QISS_VALUE_MISSING, .number.fraction = NAN};
    const QissFigure *figure = qiss_sweep_columns_find(columns, like);
    return figure ? &figure->value : &missing;
}

char *qiss_sweep_columns_describe(const QissSweepColumns *columns, guint axes)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < columns->keys->len; i++) {
        const QissFigure *key = columns->keys->pdata[i];
        if (!(key->spec->axis & axes))
            continue;
        if (text->len > 0)
            g_string_append(text, ", ");
        /* A name such as "fourier" explains itself, but a number needs its label. */
        if (qiss_value_is_number(&key->value))
            g_string_append_printf(text, "%s ", key->spec->sweep_label);
        g_autofree char *value = qiss_value_display_text(&key->value);
        g_string_append(text, value);
    }
    return g_string_free(text, FALSE);
}
