#include "report/record.h"

#include <string.h>

/* What a figure takes, here and in the dearest format; each letter of its text; and each item of a
 * list. These are measured, since they depend on Jansson and on the writers. */
#define BYTES_PER_FIGURE 600
#define BYTES_PER_LETTER 8
#define BYTES_PER_ITEM 400

static void figure_clear(gpointer figure)
{
    qiss_value_clear(&((QissFigure *)figure)->value);
}

static void row_clear(gpointer row)
{
    g_array_unref(((QissRow *)row)->figures);
}

static void table_free(gpointer data)
{
    QissTable *table = data;
    g_ptr_array_unref(table->columns);
    g_array_unref(table->rows);
    g_free(table);
}

QissRecord *qiss_record_new(QissFormat format)
{
    QissRecord *record = g_new(QissRecord, 1);
    *record = (QissRecord){.format = format,
                           .title_phrases = g_array_new(FALSE, FALSE, sizeof(QissTitlePhrase)),
                           .notes = g_array_new(FALSE, FALSE, sizeof(QissNote)),
                           .tables = g_ptr_array_new_with_free_func(table_free),
                           .owned = g_ptr_array_new_with_free_func(g_free),
                           .budget = {.work = "the report", .is_deferred = TRUE}};
    return record;
}

void qiss_record_free(QissRecord *record)
{
    g_array_unref(record->title_phrases);
    g_array_unref(record->notes);
    g_ptr_array_unref(record->tables);
    g_ptr_array_unref(record->owned);
    g_clear_pointer(&record->runs, g_ptr_array_unref);
    g_clear_pointer(&record->plot, qiss_plot_free);
    g_clear_error(&record->memory_error);
    g_free(record->verbatim);
    g_free(record);
}

const char *qiss_record_keep(QissRecord *record, char *text)
{
    g_ptr_array_add(record->owned, text);
    return text;
}

gboolean qiss_record_reserve(QissRecord *record, double bytes)
{
    if (!record->memory_error)
        qiss_memory_charge(&record->budget, bytes, &record->memory_error);
    return !record->memory_error;
}

gboolean qiss_record_reserve_items(QissRecord *record, gint64 items)
{
    return qiss_record_reserve(record, BYTES_PER_ITEM * (double)items);
}

void qiss_record_add_title_phrase(QissRecord *record, QissAxis axis, const char *phrase)
{
    guint place = 0;
    while (place < record->title_phrases->len &&
           g_array_index(record->title_phrases, QissTitlePhrase, place).axis < axis)
        place++;
    g_array_insert_vals(record->title_phrases, place, &(QissTitlePhrase){axis, phrase}, 1);
}

const char *qiss_record_title(QissRecord *record, const char *heading, guint omitted)
{
    GString *title = g_string_new(heading);
    for (guint i = 0; i < record->title_phrases->len; i++) {
        const QissTitlePhrase *phrase = &g_array_index(record->title_phrases, QissTitlePhrase, i);
        if (!(omitted & phrase->axis))
            g_string_append_printf(title, "%s %s", title->len > strlen(heading) ? "," : ":",
                                   phrase->text);
    }
    return qiss_record_keep(record, g_string_free(title, FALSE));
}

const char *qiss_record_instance_name(QissRecord *record)
{
    const char *days = qiss_record_title(record, "", ~QISS_AXIS_DAYS);
    /* A file that is only counted has no days. */
    if (!*days)
        return "this circuit";
    days += strlen(": ");
    const char *more = qiss_record_title(
        record, "",
        ~(record->varied_axes & (QISS_AXIS_MODEL | QISS_AXIS_ENCODING | QISS_AXIS_THRESHOLD)));
    return *more ? qiss_record_printf(record, "%s (%s)", days, more + strlen(": ")) : days;
}

void qiss_record_note(QissRecord *record, QissNoteKind kind, const QissTable *table,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (guint i = 0; i < record->notes->len; i++)
        if (g_str_equal(g_array_index(record->notes, QissNote, i).text, text))
            return;
    QissNote note = {kind, table, qiss_record_keep(record, g_steal_pointer(&text))};
    g_array_append_val(record->notes, note);
}

QissTable *qiss_record_list(QissRecord *record, const char *name, const char *heading,
                            const char *path)
{
    QissTable *table = g_new(QissTable, 1);
    *table = (QissTable){.record = record,
                         .name = name,
                         .heading = heading,
                         .path = path,
                         .key_columns = 1,
                         .columns = g_ptr_array_new(),
                         .rows = g_array_new(FALSE, FALSE, sizeof(QissRow))};
    g_array_set_clear_func(table->rows, row_clear);
    g_ptr_array_add(record->tables, table);
    return table;
}

QissTable *qiss_record_facts(QissRecord *record, const char *name, const char *heading,
                             const char *path)
{
    QissTable *table = qiss_record_list(record, name, heading, NULL);
    table->is_facts = TRUE;
    qiss_table_row(table, path);
    return table;
}

QissRow *qiss_table_row(QissTable *table, const char *path)
{
    if (table->record->memory_error)
        g_array_set_size(table->rows, 0);
    else if (!path && table->path)
        path = qiss_record_printf(table->record, "%s.%u", table->path, table->rows->len);
    QissRow row = {g_array_sized_new(FALSE, TRUE, sizeof(QissFigure), table->columns->len), path, 0,
                   FALSE};
    g_array_set_clear_func(row.figures, figure_clear);
    g_array_append_val(table->rows, row);
    return &g_array_index(table->rows, QissRow, table->rows->len - 1);
}

static const QissFigureSpec *keep_spec(QissRecord *record, const QissFigureSpec *spec)
{
    return (gconstpointer)qiss_record_keep(record, g_memdup2(spec, sizeof *spec));
}

/* A row's figures mostly come in the order of the columns, so the search starts at @likely. */
static guint find_column(QissTable *table, const QissFigureSpec *spec, guint likely)
{
    guint count = table->is_facts ? 0 : table->columns->len;
    for (guint i = 0; i < count; i++)
        if (g_str_equal(qiss_spec_csv_name(table->columns->pdata[(likely + i) % count]),
                        qiss_spec_csv_name(spec)))
            return (likely + i) % count;
    g_ptr_array_add(table->columns, (gpointer)keep_spec(table->record, spec));
    return table->columns->len - 1;
}

void qiss_table_add(QissTable *table, QissValue value, const QissFigureSpec *spec)
{
    QissFigureSpec own = *spec;
    own.provenance = spec->provenance ? spec->provenance : table->provenance;
    spec = &own;
    GArray *figures = qiss_table_row_at(table, table->rows->len - 1)->figures;
    guint column = find_column(table, spec, figures->len);
    const QissFigureSpec *first = table->columns->pdata[column];
    gboolean can_share_spec =
        table->is_facts ||
        (!spec->sweep_label && !first->sweep_label && spec->key == first->key &&
         spec->json_group == first->json_group && spec->provenance == first->provenance &&
         spec->why_missing == first->why_missing);
    g_array_set_size(figures, MAX(figures->len, column + 1));
    g_array_index(figures, QissFigure, column) =
        (QissFigure){can_share_spec ? first : keep_spec(table->record, spec), value};
    double letters = value.text ? (double)strlen(value.text) : 0;
    /* People see a long count rounded. */
    gboolean is_shown_rounded =
        value.kind == QISS_VALUE_COUNT && table->record->format < QISS_FORMAT_CSV;
    double each = is_shown_rounded ? 2 : BYTES_PER_LETTER;
    qiss_record_reserve(table->record, BYTES_PER_FIGURE + letters * each);
}

const QissFigure *qiss_table_figure(const QissTable *table, guint row, guint column)
{
    static const QissFigure empty_cell = {.value.number.fraction = NAN};
    const GArray *figures = qiss_table_row_at(table, row)->figures;
    const QissFigure *figure =
        column < figures->len ? &g_array_index(figures, QissFigure, column) : &empty_cell;
    return figure->spec ? figure : &empty_cell;
}

/* What follows @path and a dot in @key, or NULL. */
static const char *key_below(const char *key, const char *path)
{
    if (!path || !*path)
        return key;
    return g_str_has_prefix(key, path) && key[strlen(path)] == '.' ? key + strlen(path) + 1 : NULL;
}

const QissFigure *qiss_record_find(const QissRecord *record, const char *key)
{
    if (!key)
        return NULL;
    if (record->runs) {
        char *rest = NULL;
        guint64 run = g_ascii_strtoull(key, &rest, 10);
        return rest > key && *rest == '.' && run < record->runs->len
                   ? qiss_record_find(record->runs->pdata[run], rest + 1)
                   : NULL;
    }
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        for (guint row = 0; row < table->rows->len; row++) {
            const char *path = qiss_table_row_at(table, row)->path;
            const char *rest = path ? key_below(key, path) : NULL;
            for (guint column = 0; rest && column < table->columns->len; column++) {
                const QissFigure *figure = qiss_table_figure(table, row, column);
                if (figure->spec && figure->spec->key &&
                    g_strcmp0(key_below(rest, figure->spec->json_group), figure->spec->key) == 0)
                    return figure;
            }
        }
    }
    return NULL;
}

const char *qiss_provenance_name(QissProvenance provenance)
{
    static const char *const names[] = {"exact",   "upper bound", "lower bound", "estimated",
                                        "sampled", "missing",     "assumed"};
    return names[provenance];
}

char *qiss_label_with_provenance(const char *label, QissProvenance provenance)
{
    return provenance ? g_strdup_printf("%s (%s)", label, qiss_provenance_name(provenance))
                      : g_strdup(label);
}
