#include "report/arrangement.h"

/* Tables and columns. */

static void show_default_columns(QissTable *table)
{
    table->shown_columns = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint column = 0; column < table->columns->len; column++)
        if (qiss_spec_is_in(table->columns->pdata[column], table->record->format) &&
            qiss_table_column_has_value(table, column))
            qiss_table_show_column(table, column);
}

/* Whether people would see a value in @table, besides the names of its rows. */
static gboolean has_content(const QissTable *table)
{
    for (guint i = 0; i < table->shown_columns->len; i++) {
        guint column = qiss_table_shown_column(table, i);
        gboolean is_key = !table->is_facts && column < table->key_columns;
        if (!is_key && qiss_table_column_has_value(table, column))
            return TRUE;
    }
    return FALSE;
}

/* Returns the tables that people see, in the order of the record. If none has content, one with
 * just the names of its rows stays, to carry the notes that say why. */
static GPtrArray *find_shown_tables(const QissRecord *record)
{
    GPtrArray *shown = g_ptr_array_new();
    QissTable *last_resort = NULL;
    for (guint i = 0; i < record->tables->len; i++) {
        QissTable *table = record->tables->pdata[i];
        if (!table->heading || table->is_hidden)
            continue;
        if (!table->shown_columns)
            show_default_columns(table);
        if (has_content(table))
            g_ptr_array_add(shown, table);
        else if (table->shown_columns->len > 0)
            last_resort = table;
    }
    if (shown->len == 0) {
        g_assert(last_resort);
        g_ptr_array_add(shown, last_resort);
    }
    return shown;
}

static int compare_order(gconstpointer left, gconstpointer right)
{
    return (*(const QissTable *const *)left)->order - (*(const QissTable *const *)right)->order;
}

/* Notes. */

static gboolean shows_any_of(const QissTable *table, const char *const *names)
{
    for (guint i = 0; i < table->shown_columns->len; i++) {
        const QissFigureSpec *spec = table->columns->pdata[qiss_table_shown_column(table, i)];
        if (g_strv_contains(names, qiss_spec_csv_name(spec)))
            return TRUE;
    }
    for (guint row = 0; row < table->rows->len; row++) {
        const char *name = qiss_table_row_at(table, row)->figure_name;
        if (name && g_strv_contains(names, name))
            return TRUE;
    }
    return FALSE;
}

/* Returns the first shown table with a figure that @about names, or with its logarithm or its
 * ratio. It returns NULL if there is none. */
static const QissTable *find_subject(const QissRecord *record, const char *about)
{
    static const char *const suffixes[] = {"", "_log2", "_ratio", "_ratio_log2"};
    g_auto(GStrv) subjects = g_strsplit(about, " ", -1);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (char **subject = subjects; *subject; subject++)
        for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++)
            g_ptr_array_add(names, g_strconcat(*subject, suffixes[i], NULL));
    g_ptr_array_add(names, NULL);
    for (guint i = 0; i < record->shown_tables->len; i++)
        if (shows_any_of(record->shown_tables->pdata[i], (const char *const *)names->pdata))
            return record->shown_tables->pdata[i];
    return NULL;
}

/* Returns the table under which @note stands, or NULL if it is left out. */
static const QissTable *place_note(const QissRecord *record, const QissNote *note)
{
    GPtrArray *shown = record->shown_tables;
    if (note->is_advice && record->format != QISS_FORMAT_TEXT)
        return NULL;
    const QissTable *fallback =
        note->about ? find_subject(record, note->about) : shown->pdata[shown->len - 1];
    if (fallback && note->table && g_ptr_array_find(shown, note->table, NULL))
        return note->table;
    return note->table && note->kind == QISS_NOTE_ON_TABLE ? NULL : fallback;
}

/* The notes that a paper has come first, then the warnings, and then the advice. */
static int rank_in_paragraph(const QissNote *note)
{
    if (note->is_advice)
        return 2;
    return note->kind == QISS_NOTE_WARNING ? 1 : 0;
}

static int compare_notes(gconstpointer left, gconstpointer right)
{
    return rank_in_paragraph(left) - rank_in_paragraph(right);
}

static void place_notes(QissRecord *record)
{
    GArray *notes = record->notes;
    guint kept = 0;
    for (guint i = 0; i < notes->len; i++) {
        QissNote note = g_array_index(notes, QissNote, i);
        note.table = place_note(record, &note);
        if (note.table)
            g_array_index(notes, QissNote, kept++) = note;
    }
    g_array_set_size(notes, kept);
    g_array_sort(notes, compare_notes);
}

static gboolean has_rounded_count(const QissTable *table)
{
    for (guint i = 0; i < table->shown_columns->len; i++)
        for (guint row = 0; row < table->rows->len; row++)
            if (qiss_value_is_rounded(
                    &qiss_table_figure(table, row, qiss_table_shown_column(table, i))->value))
                return TRUE;
    return FALSE;
}

void qiss_record_arrange(QissRecord *record)
{
    g_assert(qiss_format_is_for_people(record->format) && !record->shown_tables);
    record->shown_tables = find_shown_tables(record);
    /* A record has each note only once, so this one stands under the first table that needs it. */
    for (guint i = 0; i < record->shown_tables->len; i++) {
        const QissTable *table = record->shown_tables->pdata[i];
        if (has_rounded_count(table))
            QISS_ADVISE(table, TABLE, "Powers of ten are rounded. CSV and JSON have every digit.");
    }
    place_notes(record);
    /* GLib's sort is stable, so ties keep the order of the record. */
    g_ptr_array_sort(record->shown_tables, compare_order);
}
