#include "report/selection.h"
#include "base/error.h"
#include "report/writers.h"

#include <string.h>

/* The names. */

/* A list without a heading is for JSON alone, but any fact is in the CSV. */
static gboolean offers_columns(const QissTable *table)
{
    return table->is_facts || table->heading;
}

static gboolean has_name(GPtrArray *names, const char *name, guint *index)
{
    return g_ptr_array_find_with_equal_func(names, name, g_str_equal, index);
}

static GPtrArray *list_names(const QissRecord *record)
{
    GPtrArray *names = qiss_csv_names(record);
    if (!qiss_format_is_for_people(record->format))
        return names;
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (!offers_columns(table))
            continue;
        for (guint column = 0; column < table->columns->len; column++) {
            const QissFigureSpec *spec = table->columns->pdata[column];
            if (qiss_spec_is_in(spec, QISS_FORMAT_CSV) &&
                !has_name(names, qiss_spec_csv_name(spec), NULL))
                g_ptr_array_add(names, (gpointer)qiss_spec_csv_name(spec));
        }
    }
    return names;
}

/* Returns the longest of the @known names that is the first item of the list @text, or NULL. A name
 * may hold a comma itself, as that of a product's buffer does. */
static const char *match_name(const GPtrArray *known, const char *text)
{
    const char *longest = NULL;
    for (guint i = 0; i < known->len; i++) {
        const char *name = known->pdata[i];
        if (!g_str_has_prefix(text, name) || (longest && strlen(longest) >= strlen(name)))
            continue;
        const char *rest = text + strlen(name);
        rest += strspn(rest, " ");
        if (*rest == ',' || *rest == '\0')
            longest = name;
    }
    return longest;
}

static void refuse_name(const GPtrArray *known, const char *text, GError **error)
{
    g_autofree char *item = g_strndup(text, strcspn(text, ","));
    g_autofree char *quoted = qiss_quote(item);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < known->len; i++)
        g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", (const char *)known->pdata[i]);
    (void)QISS_FAIL(error, INPUT, "--columns: %s is no figure of this report, which has %s", quoted,
                    list->str);
}

static GPtrArray *read_names(const GPtrArray *known, const char *text, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    do {
        text += strspn(text, " ");
        const char *name = match_name(known, text);
        if (!name) {
            refuse_name(known, text, error);
            return NULL;
        }
        if (has_name(names, name, NULL)) {
            g_autofree char *quoted = qiss_quote(name);
            return QISS_FAIL_NULL(error, INPUT, "--columns: %s is named twice", quoted);
        }
        g_ptr_array_add(names, (gpointer)name);
        text += strlen(name);
        text += strspn(text, " ");
    } while (*text++ == ',');
    return g_steal_pointer(&names);
}

/* The tables for people. */

static gboolean find_column(const QissTable *table, const char *name, guint *column)
{
    for (*column = 0; *column < table->columns->len; ++*column) {
        const QissFigureSpec *spec = table->columns->pdata[*column];
        if (qiss_spec_is_in(spec, QISS_FORMAT_CSV) && g_str_equal(qiss_spec_csv_name(spec), name))
            return TRUE;
    }
    return FALSE;
}

/* A figure that people do not usually see has no label. It gets one from its name, as in
 * "Classical seconds (log2)". */
static const char *label_of(QissRecord *record, const QissFigureSpec *spec)
{
    if (spec->label || spec->sweep_label)
        return spec->label ? spec->label : spec->sweep_label;
    GString *label = g_string_new(qiss_spec_csv_name(spec));
    g_string_replace(label, "_log2", " (log2)", 1);
    g_string_replace(label, "_", " ", 0);
    label->str[0] = g_ascii_toupper(label->str[0]);
    return qiss_record_keep(record, g_string_free(label, FALSE));
}

/* Gives a tree the column of depths that its CSV has. */
static void add_depth_column(QissTable *table)
{
    static const QissFigureSpec depth = {.csv_name = QISS_DEPTH_COLUMN, .label = "Level"};
    QissFigureSpec *spec = g_memdup2(&depth, sizeof depth);
    g_ptr_array_add(table->record->owned, spec);
    g_ptr_array_add(table->columns, spec);
    for (guint i = 0; i < table->rows->len; i++) {
        const QissRow *row = qiss_table_row_at(table, i);
        QissFigure figure = {spec, qiss_value_count(row->depth)};
        g_array_set_size(row->figures, table->columns->len - 1);
        g_array_append_val(row->figures, figure);
    }
}

static void show_in_lists(const QissRecord *record, const char *name)
{
    for (guint i = 0; i < record->tables->len; i++) {
        QissTable *table = record->tables->pdata[i];
        if (table->is_facts || !table->heading)
            continue;
        if (g_str_equal(name, QISS_DEPTH_COLUMN) && qiss_table_is_tree(table))
            add_depth_column(table);
        guint column = 0;
        if (!find_column(table, name, &column))
            continue;
        QissFigureSpec *spec = table->columns->pdata[column];
        spec->label = label_of(table->record, spec);
        qiss_table_show_column(table, column);
        table->is_hidden = FALSE;
    }
}

/* Copies the fact with this @name to the @selected facts. Returns its table, or NULL if there is no
 * such fact. */
static const QissTable *copy_fact(QissTable *selected, const char *name)
{
    QissRecord *record = selected->record;
    for (guint i = 0; record->tables->pdata[i] != selected; i++) {
        const QissTable *table = record->tables->pdata[i];
        guint column = 0;
        if (!table->is_facts || !find_column(table, name, &column))
            continue;
        const QissFigure *figure = qiss_table_figure(table, 0, column);
        QISS_ADD(selected, qiss_value_copy(&figure->value), name, label_of(record, figure->spec),
                 .provenance = figure->spec->provenance);
        qiss_table_show_column(selected, selected->columns->len - 1);
        return table;
    }
    return NULL;
}

/* A title says what was run, so the @selected facts take that of a table which they replace, with
 * its notes. If that table is still seen, they need another. */
static void replace_table(QissTable *selected, const QissTable *replaced)
{
    selected->name = replaced->is_facts ? replaced->name : "figures";
    selected->heading = replaced->is_hidden ? replaced->heading : "Further figures";
    selected->omitted_axes = replaced->omitted_axes;
    selected->order = replaced->order;
    GArray *notes = selected->record->notes;
    for (guint i = 0; i < notes->len; i++)
        if (replaced->is_facts && g_array_index(notes, QissNote, i).table == replaced)
            g_array_index(notes, QissNote, i).table = selected;
}

static gboolean comes_later(const QissTable *table, const QissTable *other)
{
    guint place = 0;
    guint other_place = 0;
    g_ptr_array_find(table->record->tables, table, &place);
    return !g_ptr_array_find(table->record->tables, other, &other_place) || place > other_place;
}

static void show_selected(QissRecord *record)
{
    const QissTable *last_shown = NULL;
    for (guint i = 0; i < record->tables->len; i++) {
        QissTable *table = record->tables->pdata[i];
        if (table->heading)
            last_shown = table;
        table->is_hidden = TRUE;
    }
    g_assert(last_shown);

    /* Its row has no path, so that each figure is still found in its own table. A later table
     * builds on the earlier ones, so the last that gives a fact has the fullest title. */
    QissTable *selected = qiss_record_facts(record, NULL, NULL, NULL);
    const QissTable *last_source = NULL;
    for (guint i = 0; i < record->selected_names->len; i++) {
        const char *name = record->selected_names->pdata[i];
        const QissTable *source = copy_fact(selected, name);
        if (!source)
            show_in_lists(record, name);
        else if (source->heading && comes_later(source, last_source))
            last_source = source;
    }
    if (selected->shown_columns)
        replace_table(selected, last_source ? last_source : last_shown);
}

static gboolean shows_any_value(const QissRecord *record)
{
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        for (guint at = 0; table->shown_columns && at < table->shown_columns->len; at++)
            if (qiss_table_column_has_value(table, qiss_table_shown_column(table, at)))
                return TRUE;
    }
    return FALSE;
}

gboolean qiss_record_select(QissRecord *record, GError **error)
{
    if (!record->column_list)
        return TRUE;
    g_assert(record->format != QISS_FORMAT_JSON);
    g_autoptr(GPtrArray) known = list_names(record);
    record->selected_names = read_names(known, record->column_list, error);
    if (!record->selected_names)
        return FALSE;
    if (!qiss_format_is_for_people(record->format))
        return TRUE;
    show_selected(record);
    if (shows_any_value(record))
        return TRUE;
    g_autofree char *quoted = qiss_quote(record->column_list);
    return QISS_FAIL(error, INPUT,
                     "--columns: %s would make an empty table, since every value is missing",
                     quoted);
}
