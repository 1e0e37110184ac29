#include "report/record.h"

#include <string.h>

/* The bytes that it takes to hold something in the record and to write it in the format that needs
 * most: a figure, each character of its text, and each item of a list value. These are measured,
 * since they depend on Jansson and on the writers. They only decide when a report is refused. */
#define BYTES_PER_FIGURE 600
#define BYTES_PER_CHARACTER 8
#define BYTES_PER_ITEM 400

/* People see a long count rounded, so its digits are held but never copied into their output. */
#define BYTES_PER_HELD_DIGIT 2

/* The csv_since of the companions with logarithms, and the size of a block of their names. */
#define LOG2_SINCE 2
#define LOG2_NAMES_BYTES 256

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
    g_clear_pointer(&table->shown_columns, g_array_unref);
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
    g_clear_pointer(&record->selected_names, g_ptr_array_unref);
    g_clear_pointer(&record->shown_tables, g_ptr_array_unref);
    g_clear_pointer(&record->log2_names, g_string_chunk_free);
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

/* Titles and notes. */

void qiss_record_add_title_phrase(QissRecord *record, QissAxis axis, const char *phrase)
{
    GArray *phrases = record->title_phrases;
    guint place = 0;
    while (place < phrases->len && g_array_index(phrases, QissTitlePhrase, place).axis < axis)
        place++;
    QissTitlePhrase added = {axis, phrase};
    g_array_insert_val(phrases, place, added);
}

/* The record's phrases on these @axes, with commas between them. */
static char *join_phrases(const QissRecord *record, guint axes)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < record->title_phrases->len; i++) {
        const QissTitlePhrase *phrase = &g_array_index(record->title_phrases, QissTitlePhrase, i);
        if (!(phrase->axis & axes))
            continue;
        if (text->len > 0)
            g_string_append(text, ", ");
        g_string_append(text, phrase->text);
    }
    return g_string_free(text, FALSE);
}

const char *qiss_record_title(QissRecord *record, const char *heading, guint omitted_axes)
{
    GString *title = g_string_new(heading);
    g_autofree char *phrases = join_phrases(record, ~omitted_axes);
    if (*phrases)
        g_string_append_printf(title, ": %s", phrases);
    return qiss_record_keep(record, g_string_free(title, FALSE));
}

/* The days, and in brackets the phrases of those @problem_axes that a sweep varies. */
static const char *name_problem(QissRecord *record, guint problem_axes)
{
    g_autofree char *days = join_phrases(record, QISS_AXIS_DAYS);
    /* A user's circuit file that is only counted belongs to no scheduling problem. */
    if (!*days)
        return "this circuit";
    g_autofree char *varied = join_phrases(record, record->varied_axes & problem_axes);
    if (*varied)
        return qiss_record_printf(record, "%s (%s)", days, varied);
    return qiss_record_keep(record, g_steal_pointer(&days));
}

const char *qiss_record_instance_name(QissRecord *record)
{
    return name_problem(record, QISS_AXIS_MODEL | QISS_AXIS_ENCODING | QISS_AXIS_THRESHOLD);
}

const char *qiss_record_problem_name(QissRecord *record)
{
    return name_problem(record, QISS_AXIS_MODEL | QISS_AXIS_THRESHOLD);
}

char *qiss_note_full_text(const QissNote *note)
{
    if (!note->remedy)
        return g_strdup(note->text);
    /* The clause goes before the full stop, which a warning does not have. */
    int length = (int)strlen(note->text) - (note->kind == QISS_NOTE_WARNING ? 0 : 1);
    return g_strdup_printf("%.*s; %s%s", length, note->text, note->remedy, note->text + length);
}

void qiss_record_note(QissRecord *record, QissNote note, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (guint i = 0; i < record->notes->len; i++)
        if (g_str_equal(g_array_index(record->notes, QissNote, i).text, text))
            return;
    note.text = qiss_record_keep(record, g_steal_pointer(&text));
    g_array_append_val(record->notes, note);
}

/* Filling tables. */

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
    g_assert(!table->is_facts || table->rows->len == 0);
    /* A record that does not fit will be refused, so its earlier rows only take up memory. */
    if (table->record->memory_error)
        g_array_set_size(table->rows, 0);
    else if (!path && table->path)
        path = qiss_record_printf(table->record, "%s.%u", table->path, table->rows->len);

    /* The array zeroes what it grows by, which makes an empty cell of each skipped column. */
    GArray *figures = g_array_sized_new(FALSE, TRUE, sizeof(QissFigure), table->columns->len);
    g_array_set_clear_func(figures, figure_clear);
    QissRow row = {.figures = figures, .path = path};
    g_array_append_val(table->rows, row);
    return &g_array_index(table->rows, QissRow, table->rows->len - 1);
}

/* Returns a copy of @spec that belongs to @record. */
static QissFigureSpec *keep_spec(QissRecord *record, const QissFigureSpec *spec)
{
    QissFigureSpec *copy = g_memdup2(spec, sizeof *spec);
    g_ptr_array_add(record->owned, copy);
    return copy;
}

/* Every fact gets a column of its own. In a list, a row's figures mostly come in the order of the
 * columns, so a search that starts at the @likely column and wraps around mostly ends at once. */
static guint find_or_add_column(QissTable *table, const QissFigureSpec *spec, guint likely)
{
    GPtrArray *columns = table->columns;
    if (!table->is_facts) {
        for (guint i = 0; i < columns->len; i++) {
            guint column = (likely + i) % columns->len;
            if (g_str_equal(qiss_spec_csv_name(columns->pdata[column]), qiss_spec_csv_name(spec)))
                return column;
        }
    }
    g_ptr_array_add(columns, keep_spec(table->record, spec));
    return columns->len - 1;
}

/* A long list would be mostly copies of the same specs. So a figure points to its column's spec
 * if the two agree in the fields that may differ from row to row. The others, such as the label and
 * only_in, hold for a whole column. A sweep reads many more fields of a figure with a sweep label,
 * so such a figure gets a copy. Comparing the texts by their addresses is safe, since a false "no"
 * only costs a copy. */
static gboolean can_share_spec(const QissFigureSpec *spec, const QissFigureSpec *of_column)
{
    return !spec->sweep_label && !of_column->sweep_label && spec->key == of_column->key &&
           spec->json_group == of_column->json_group && spec->provenance == of_column->provenance &&
           spec->why_missing == of_column->why_missing;
}

static double figure_bytes(const QissValue *value, QissFormat format)
{
    double characters = value->text ? (double)strlen(value->text) : 0;
    if (value->kind == QISS_VALUE_COUNT && qiss_format_is_for_people(format))
        return BYTES_PER_FIGURE + BYTES_PER_HELD_DIGIT * characters;
    return BYTES_PER_FIGURE + BYTES_PER_CHARACTER * characters;
}

static void add_figure(QissTable *table, QissValue value, const QissFigureSpec *spec)
{
    g_assert(table->rows->len > 0);
    QissFigureSpec completed = *spec;
    if (completed.provenance == QISS_PROVENANCE_EXACT)
        completed.provenance = table->provenance;

    GArray *figures = qiss_table_row_at(table, table->rows->len - 1)->figures;
    guint column = find_or_add_column(table, &completed, figures->len);
    const QissFigureSpec *kept = table->columns->pdata[column];
    if (!table->is_facts && !can_share_spec(&completed, kept))
        kept = keep_spec(table->record, &completed);

    g_array_set_size(figures, MAX(figures->len, column + 1));
    g_array_index(figures, QissFigure, column) = (QissFigure){kept, value};
    qiss_record_reserve(table->record, figure_bytes(&value, table->record->format));
}

/* Equal names get one address, so that the companions in a list can share their spec. */
static const char *log2_name(QissRecord *record, const char *name)
{
    if (!name)
        return NULL;
    if (!record->log2_names)
        record->log2_names = g_string_chunk_new(LOG2_NAMES_BYTES);
    g_autofree char *longer = g_strconcat(name, "_log2", NULL);
    return g_string_chunk_insert_const(record->log2_names, longer);
}

void qiss_table_add(QissTable *table, QissValue value, const QissFigureSpec *spec)
{
    add_figure(table, value, spec);
    if (!spec->has_log2)
        return;
    double logarithm = qiss_real_log2(value.number);
    QissFigureSpec companion = {.key = log2_name(table->record, spec->key),
                                .json_group = spec->json_group,
                                .csv_name = log2_name(table->record, spec->csv_name),
                                .provenance = spec->provenance,
                                .why_missing = spec->why_missing,
                                .csv_since = MAX(spec->csv_since, LOG2_SINCE),
                                .only_in = spec->only_in,
                                .is_log2 = TRUE};
    add_figure(table, qiss_value_real(NULL, isfinite(logarithm) ? logarithm : NAN), &companion);
}

void qiss_table_show_column(QissTable *table, guint column)
{
    g_assert(column < table->columns->len);
    if (!table->shown_columns)
        table->shown_columns = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_append_val(table->shown_columns, column);
}

/* Reading a record. */

const QissFigure *qiss_table_figure(const QissTable *table, guint row, guint column)
{
    static const QissFigure empty_cell = {
        .value = {.kind = QISS_VALUE_MISSING, .number.fraction = NAN}};
    const GArray *figures = qiss_table_row_at(table, row)->figures;
    if (column >= figures->len)
        return &empty_cell;
    const QissFigure *figure = &g_array_index(figures, QissFigure, column);
    return figure->spec ? figure : &empty_cell;
}

gboolean qiss_table_column_has_value(const QissTable *table, guint column)
{
    for (guint row = 0; row < table->rows->len; row++) {
        const QissValue *value = &qiss_table_figure(table, row, column)->value;
        if (value->kind != QISS_VALUE_MISSING || value->text)
            return TRUE;
    }
    return FALSE;
}

int qiss_table_money_decimals(const QissTable *table)
{
    int decimals = 0;
    for (guint row = 0; row < table->rows->len; row++) {
        for (guint column = 0; column < table->columns->len; column++) {
            int own = qiss_value_money_decimals(&qiss_table_figure(table, row, column)->value);
            decimals = MAX(decimals, own);
        }
    }
    return decimals;
}

gboolean qiss_table_is_tree(const QissTable *table)
{
    for (guint row = 0; row < table->rows->len; row++)
        if (qiss_table_row_at(table, row)->depth > 0)
            return TRUE;
    return FALSE;
}

/* Returns the rest of @key if it lies below @path, and else NULL. Below "a" the rest of "a.b.c" is
 * "b.c". Every key lies below a path that is empty or NULL. */
static const char *key_below(const char *key, const char *path)
{
    if (!path || !*path)
        return key;
    if (!g_str_has_prefix(key, path) || key[strlen(path)] != '.')
        return NULL;
    return key + strlen(path) + 1;
}

static const QissFigure *find_in_row(const QissRow *row, const char *key)
{
    const char *key_in_row = row->path ? key_below(key, row->path) : NULL;
    if (!key_in_row)
        return NULL;
    for (guint column = 0; column < row->figures->len; column++) {
        const QissFigure *figure = &g_array_index(row->figures, QissFigure, column);
        const QissFigureSpec *spec = figure->spec;
        if (spec && spec->key && g_strcmp0(key_below(key_in_row, spec->json_group), spec->key) == 0)
            return figure;
    }
    return NULL;
}

static const QissFigure *find_in_sweep(const GPtrArray *runs, const char *key)
{
    char *rest = NULL;
    guint64 run = g_ascii_strtoull(key, &rest, 10);
    if (rest == key || *rest != '.' || run >= runs->len)
        return NULL;
    return qiss_record_find(runs->pdata[run], rest + 1);
}

const QissFigure *qiss_record_find(const QissRecord *record, const char *key)
{
    if (!key)
        return NULL;
    if (record->runs)
        return find_in_sweep(record->runs, key);
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        for (guint row = 0; row < table->rows->len; row++) {
            const QissFigure *figure = find_in_row(qiss_table_row_at(table, row), key);
            if (figure)
                return figure;
        }
    }
    return NULL;
}

const char *qiss_provenance_name(QissProvenance provenance)
{
    static const char *const names[] = {
        [QISS_PROVENANCE_EXACT] = "exact",
        [QISS_PROVENANCE_UPPER_BOUND] = "upper bound",
        [QISS_PROVENANCE_LOWER_BOUND] = "lower bound",
        [QISS_PROVENANCE_ESTIMATED] = "estimated",
        [QISS_PROVENANCE_SAMPLED] = "sampled",
        [QISS_PROVENANCE_MISSING] = "missing",
        [QISS_PROVENANCE_ASSUMED] = "assumed",
    };
    g_assert(provenance < G_N_ELEMENTS(names));
    return names[provenance];
}

char *qiss_label_with_provenance(const char *label, QissProvenance provenance)
{
    if (provenance == QISS_PROVENANCE_EXACT)
        return g_strdup(label);
    return g_strdup_printf("%s (%s)", label, qiss_provenance_name(provenance));
}
