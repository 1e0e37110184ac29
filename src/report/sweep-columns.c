#include "report/sweep-columns.h"

static int compare_order(gconstpointer left, gconstpointer right)
{
    return (*(const QissFigure *const *)left)->spec->sweep_order -
           (*(const QissFigure *const *)right)->spec->sweep_order;
}

QissSweepColumns qiss_sweep_columns(const QissRecord *run)
{
    QissSweepColumns columns = {g_ptr_array_new(), g_ptr_array_new()};
    for (guint i = 0; i < run->tables->len; i++) {
        const QissTable *table = run->tables->pdata[i];
        for (guint cell = 0; cell < table->rows->len * table->columns->len; cell++) {
            const QissFigure *figure =
                qiss_table_figure(table, cell / table->columns->len, cell % table->columns->len);
            if (figure->spec && figure->spec->sweep_label)
                g_ptr_array_add(figure->spec->axis ? columns.keys : columns.figures,
                                (gpointer)figure);
        }
    }
    g_ptr_array_sort(columns.keys, compare_order);
    g_ptr_array_sort(columns.figures, compare_order);
    return columns;
}

void qiss_sweep_columns_clear(gpointer columns)
{
    g_ptr_array_unref(((QissSweepColumns *)columns)->keys);
    g_ptr_array_unref(((QissSweepColumns *)columns)->figures);
}

const QissFigure *qiss_sweep_columns_find(const QissSweepColumns *columns,
                                          const QissFigureSpec *like)
{
    const GPtrArray *figures = like->axis ? columns->keys : columns->figures;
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
    static const QissValue none = {.number.fraction = NAN};
    const QissFigure *figure = qiss_sweep_columns_find(columns, like);
    return figure ? &figure->value : &none;
}

char *qiss_sweep_columns_describe(const QissSweepColumns *columns, guint axes)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < columns->keys->len; i++) {
        const QissFigure *key = columns->keys->pdata[i];
        g_autofree char *shown = qiss_value_display_text(&key->value);
        if (key->spec->axis & axes)
            g_string_append_printf(text, "%s%s%s%s", text->len ? ", " : "",
                                   qiss_value_is_number(&key->value) ? key->spec->sweep_label : "",
                                   qiss_value_is_number(&key->value) ? " " : "", shown);
    }
    return g_string_free(text, FALSE);
}
