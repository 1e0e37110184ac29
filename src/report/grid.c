#include "report/grid.h"
#include "report/latex-text.h"

static void cell_clear(gpointer data)
{
    QissCell *cell = data;
    g_free(cell->text);
    g_free(cell->latex);
}

static void add_label(QissGrid *grid, const QissFigureSpec *spec)
{
    /* Where the whole table has a provenance, the tool says so once, and not in every label. */
    gboolean table_has_provenance = grid->table->provenance != QISS_PROVENANCE_EXACT;
    char *text = table_has_provenance ? g_strdup(spec->label)
                                      : qiss_label_with_provenance(spec->label, spec->provenance);
    QissCell cell = {.is_symbol = spec->is_symbol, .text = text};
    g_array_append_val(grid->cells, cell);
}

static void add_value(QissGrid *grid, const QissValue *value, QissFormat format)
{
    QissCell cell = {.is_numeric = qiss_value_is_numeric(value),
                     .is_symbol = value->kind == QISS_VALUE_SYMBOL,
                     .text = qiss_value_padded_text(value, grid->money_decimals)};
    if (format == QISS_FORMAT_LATEX) {
        if (value->kind == QISS_VALUE_FORMULA)
            cell.latex = qiss_latex_formula(cell.text);
        else if (cell.is_numeric)
            cell.latex = qiss_latex_power(cell.text);
        else if (value->kind == QISS_VALUE_LIST)
            cell.latex = qiss_latex_range(cell.text);
    }
    g_array_append_val(grid->cells, cell);
}

/* Each column of the table becomes a row with a label and a value. */
static void add_facts(QissGrid *grid, QissFormat format)
{
    const QissTable *table = grid->table;
    add_label(grid, &(QissFigureSpec){.label = "Figure"});
    add_label(grid, &(QissFigureSpec){.label = "Value"});
    grid->columns = 2;
    grid->key_columns = 1;
    grid->rows = table->shown_columns->len;
    for (guint i = 0; i < grid->rows; i++) {
        guint column = qiss_table_shown_column(table, i);
        add_label(grid, table->columns->pdata[column]);
        add_value(grid, &qiss_table_figure(table, 0, column)->value, format);
    }
}

static void add_list(QissGrid *grid, QissFormat format)
{
    const QissTable *table = grid->table;
    grid->columns = table->shown_columns->len;
    grid->rows = table->rows->len;
    while (grid->key_columns + 1 < grid->columns &&
           qiss_table_shown_column(table, grid->key_columns) < table->key_columns)
        grid->key_columns++;
    for (guint i = 0; i < grid->columns; i++)
        add_label(grid, table->columns->pdata[qiss_table_shown_column(table, i)]);
    for (guint row = 0; row < grid->rows; row++)
        for (guint i = 0; i < grid->columns; i++)
            add_value(grid,
                      &qiss_table_figure(table, row, qiss_table_shown_column(table, i))->value,
                      format);
}

static const char *choose_title(const QissTable *table, const char *caption, gboolean is_only_table)
{
    QissRecord *record = table->record;
    if (caption && is_only_table)
        return caption;
    if (caption)
        return qiss_record_printf(record, "%s (%s)", caption, table->heading);
    guint omitted_axes = table->omitted_axes;
    /* In a single run, the tool gives the number of Grover rotations itself, as in the heading
     * "Gates of 1 Grover rotation". Only a sweep's title needs the phrase. */
    if (!record->runs)
        omitted_axes |= QISS_AXIS_ROTATIONS;
    return qiss_record_title(record, table->heading, omitted_axes);
}

static void add_notes(QissGrid *grid, QissFormat format)
{
    const GArray *notes = grid->table->record->notes;
    for (guint i = 0; i < notes->len; i++) {
        const QissNote *note = &g_array_index(notes, QissNote, i);
        if (note->table != grid->table)
            continue;
        g_autofree char *text =
            format == QISS_FORMAT_TEXT ? qiss_note_full_text(note) : g_strdup(note->text);
        if (note->kind == QISS_NOTE_WARNING)
            g_ptr_array_add(grid->notes, g_strdup_printf(QISS_WARNING_PREFIX "%s.", text));
        else
            g_ptr_array_add(grid->notes, g_steal_pointer(&text));
    }
}

QissGrid qiss_grid(const QissTable *table, const QissStyle *style)
{
    g_assert(table->heading && table->shown_columns);
    const GPtrArray *shown = table->record->shown_tables;
    QissGrid grid = {.table = table,
                     .title = choose_title(table, style->caption, shown->len == 1),
                     .is_first = table == shown->pdata[0],
                     .money_decimals = qiss_table_money_decimals(table),
                     .notes = g_ptr_array_new_with_free_func(g_free),
                     .cells = g_array_new(FALSE, FALSE, sizeof(QissCell))};
    g_array_set_clear_func(grid.cells, cell_clear);
    if (!style->no_notes)
        add_notes(&grid, style->format);
    if (table->is_facts)
        add_facts(&grid, style->format);
    else
        add_list(&grid, style->format);
    g_assert(grid.columns > 0);
    return grid;
}

void qiss_grid_clear(QissGrid *grid)
{
    g_array_unref(grid->cells);
    g_ptr_array_unref(grid->notes);
}

gboolean qiss_grid_is_numeric(const QissGrid *grid, guint column)
{
    for (guint row = 0; row < grid->rows; row++)
        if (qiss_grid_cell(grid, row, column)->is_numeric)
            return TRUE;
    return FALSE;
}
