/* A table as people see it: only the labelled figures, as texts. */
#pragma once

#include "report/writers.h"

typedef struct {
    gboolean is_number, is_symbol;
    char *text;
    char *latex; /* NULL if @shown only needs escaping */
} QissCell;

typedef struct {
    const QissTable *table;
    const char *title;
    gboolean is_first; /* of the record's tables that people see */
    GPtrArray *notes;  /* the sentences that stand under it */
    guint rows, columns;
    GArray *cells; /* row by row, after a row of headers */
} QissGrid;

QissGrid qiss_grid(const QissTable *table, const QissStyle *style);
void qiss_grid_clear(QissGrid *grid);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissGrid, qiss_grid_clear)

/* Row -1 has the headers. */
static inline const QissCell *qiss_grid_cell(const QissGrid *grid, gint64 row, guint column)
{
    return &g_array_index(grid->cells, QissCell, (row + 1) * grid->columns + column);
}

/* For the row's depth and rule. */
static inline const QissRow *qiss_grid_row(const QissGrid *grid, guint row)
{
    return qiss_table_row_at(grid->table, grid->table->is_facts ? 0 : row);
}

/* Whether the column is set flush right. */
gboolean qiss_grid_is_numeric(const QissGrid *grid, guint column);
