#include "report/briefs.h"

static int by_rank(gconstpointer left, gconstpointer right)
{
    return (*(const QissFigure *const *)left)->spec->sweep_order -
           (*(const QissFigure *const *)right)->spec->sweep_order;
}

QissBriefs qiss_briefs(const QissRecord *run)
{
    QissBriefs briefs = {g_ptr_array_new(), g_ptr_array_new()};
    for (guint i = 0; i < run->tables->len; i++) {
        const QissTable *table = run->tables->pdata[i];
        for (guint cell = 0; cell < table->rows->len * table->columns->len; cell++) {
            const QissFigure *figure =
                qiss_table_figure(table, cell / table->columns->len, cell % table->columns->len);
            if (figure->spec && figure->spec->sweep_label)
                g_ptr_array_add(figure->spec->axis ? briefs.keys : briefs.figures,
                                (gpointer)figure);
        }
    }
    g_ptr_array_sort(briefs.keys, by_rank);
    g_ptr_array_sort(briefs.figures, by_rank);
    return briefs;
}

void qiss_briefs_clear(gpointer briefs)
{
    g_ptr_array_unref(((QissBriefs *)briefs)->keys);
    g_ptr_array_unref(((QissBriefs *)briefs)->figures);
}

const QissFigure *qiss_briefs_find(const QissBriefs *briefs, const QissSpec *like)
{
    const GPtrArray *figures = like->axis ? briefs->keys : briefs->figures;
    for (guint i = 0; i < figures->len; i++) {
        const QissFigure *figure = figures->pdata[i];
        if (g_str_equal(qiss_brief_name(figure->spec), qiss_brief_name(like)))
            return figure;
    }
    return NULL;
}

const QissValue *qiss_briefs_value(const QissBriefs *briefs, const QissSpec *like)
{
    static const QissValue none = {.number.fraction = NAN};
    const QissFigure *figure = qiss_briefs_find(briefs, like);
    return figure ? &figure->value : &none;
}

char *qiss_briefs_describe(const QissBriefs *briefs, guint axes)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < briefs->keys->len; i++) {
        const QissFigure *key = briefs->keys->pdata[i];
        g_autofree char *shown = qiss_value_shown(&key->value);
        if (key->spec->axis & axes)
            g_string_append_printf(text, "%s%s%s%s", text->len ? ", " : "",
                                   qiss_value_is_number(&key->value) ? key->spec->sweep_label : "",
                                   qiss_value_is_number(&key->value) ? " " : "", shown);
    }
    return g_string_free(text, FALSE);
}
