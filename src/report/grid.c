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
    /* What holds for the whole table is said once, in a note. */
    QissProvenance provenance = grid->table->provenance ? QISS_PROVENANCE_EXACT : spec->provenance;
    QissCell cell = {.is_symbol = spec->is_symbol,
                     .text = qiss_label_with_provenance(spec->label, provenance)};
    g_array_append_val(grid->cells, cell);
}

static void add_value(QissGrid *grid, const QissValue *value, QissFormat format)
{
    QissCell cell = {qiss_value_is_number(value) || value->kind == QISS_VALUE_FORMULA,
                     value->kind == QISS_VALUE_SYMBOL, qiss_value_display_text(value), NULL};
    if (format == QISS_FORMAT_LATEX && cell.is_number)
        cell.latex =
            (value->kind == QISS_VALUE_FORMULA ? qiss_latex_formula : qiss_latex_power)(cell.text);
    g_array_append_val(grid->cells, cell);
}

static void add_title_and_notes(QissGrid *grid, const QissStyle *style)
{
    const QissTable *table = grid->table;
    QissRecord *record = table->record;
    const QissTable *first = NULL;
    const QissTable *last = NULL;
    for (guint i = 0; i < record->tables->len; i++) {
        last = ((const QissTable *)record->tables->pdata[i])->heading ? record->tables->pdata[i]
                                                                      : last;
        first = first ? first : last;
    }
    grid->is_first = table == first;
    /* A single run's heading names the rotations itself. */
    if (!style->caption)
        grid->title = qiss_record_title(
            record, table->heading, table->omitted_axes | (record->runs ? 0 : QISS_AXIS_ROTATIONS));
    else if (first == last)
        grid->title = style->caption;
    else
        grid->title = qiss_record_printf(record, "%s (%s)", style->caption, table->heading);
    for (guint i = 0; !style->no_notes && i < record->notes->len; i++) {
        const QissNote *note = &g_array_index(record->notes, QissNote, i);
        if ((note->table ? note->table : last) == table)
            g_ptr_array_add(grid->notes, note->kind == QISS_NOTE_WARNING
                                             ? g_strdup_printf("Warning: %s.", note->text)
                                             : g_strdup(note->text));
    }
}

QissGrid qiss_grid(const QissTable *table, const QissStyle *style)
{
    QissFormat format = style->format;
    QissGrid grid = {.table = table,
                     .notes = g_ptr_array_new_with_free_func(g_free),
                     .cells = g_array_new(FALSE, FALSE, sizeof(QissCell))};
    add_title_and_notes(&grid, style);
    g_array_set_clear_func(grid.cells, cell_clear);
    if (table->is_facts) {
        add_label(&grid, &(QissFigureSpec){.label = "Figure"});
        add_label(&grid, &(QissFigureSpec){.label = "Value"});
    }
    for (guint column = 0; column < table->columns->len; column++) {
        const QissFigureSpec *spec = table->columns->pdata[column];
        if (!qiss_spec_is_in(spec, format))
            continue;
        add_label(&grid, spec);
        if (table->is_facts)
            add_value(&grid, &qiss_table_figure(table, 0, column)->value, format);
    }
    grid.columns = table->is_facts ? 2 : grid.cells->len;
    for (guint row = 0; !table->is_facts && row < table->rows->len; row++)
        for (guint column = 0; column < table->columns->len; column++)
            if (qiss_spec_is_in(table->columns->pdata[column], format))
                add_value(&grid, &qiss_table_figure(table, row, column)->value, format);
    grid.rows = grid.cells->len / grid.columns - 1;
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
        if (qiss_grid_cell(grid, row, column)->is_number)
            return TRUE;
    return FALSE;
}
