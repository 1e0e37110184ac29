#include "report/grid.h"
#include "report/latex-text.h"

static void cell_clear(gpointer data)
{
    QissCell *cell = data;
    g_free(cell->shown);
    g_free(cell->latex);
}

static void add_label(QissGrid *grid, const char *label, QissProvenance provenance)
{
    g_array_append_vals(grid->cells, &(QissCell){.shown = qiss_qualified(label, provenance)}, 1);
}

static void add_value(QissGrid *grid, const QissValue *value, QissFormat format)
{
    QissCell cell = {qiss_value_is_number(value) || value->kind == QISS_VALUE_FORMULA,
                     qiss_value_shown(value), g_strdup(value->latex)};
    if (format == QISS_FORMAT_LATEX && cell.is_number)
        cell.latex =
            (value->kind == QISS_VALUE_FORMULA ? qiss_latex_formula : qiss_latex_power)(cell.shown);
    g_array_append_val(grid->cells, cell);
}

QissGrid qiss_grid(const QissTable *table, QissFormat format)
{
    /* A single run's heading names the rotations itself. */
    QissGrid grid = {.table = table,
                     .title = qiss_record_title(
                         table->record, table->heading,
                         table->omitted | (table->record->runs ? 0 : QISS_AXIS_ROTATIONS)),
                     .cells = g_array_new(FALSE, FALSE, sizeof(QissCell))};
    g_array_set_clear_func(grid.cells, cell_clear);
    if (table->of_facts) {
        add_label(&grid, "Figure", QISS_PROVENANCE_EXACT);
        add_label(&grid, "Value", QISS_PROVENANCE_EXACT);
    }
    for (guint column = 0; column < table->columns->len; column++) {
        const QissSpec *spec = table->columns->pdata[column];
        if (!qiss_spec_is_in(spec, format))
            continue;
        /* What holds for the whole table is said once, in a note. */
        add_label(&grid, spec->label, table->provenance ? QISS_PROVENANCE_EXACT : spec->provenance);
        if (table->of_facts)
            add_value(&grid, &qiss_table_figure(table, 0, column)->value, format);
    }
    grid.columns = table->of_facts ? 2 : grid.cells->len;
    for (guint row = 0; !table->of_facts && row < table->rows->len; row++)
        for (guint column = 0; column < table->columns->len; column++)
            if (qiss_spec_is_in(table->columns->pdata[column], format))
                add_value(&grid, &qiss_table_figure(table, row, column)->value, format);
    grid.rows = grid.cells->len / grid.columns - 1;
    return grid;
}

void qiss_grid_clear(QissGrid *grid)
{
    g_array_unref(grid->cells);
}

gboolean qiss_grid_is_numeric(const QissGrid *grid, guint column)
{
    for (guint row = 0; row < grid->rows; row++)
        if (qiss_grid_cell(grid, row, column)->is_number)
            return TRUE;
    return FALSE;
}
