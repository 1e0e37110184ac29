/* A table of a record as people see it: a title, a rectangle of texts, and notes.
 *
 * This is the step that text, Markdown and LaTeX share. It takes the columns that people see
 * (arrangement.h), turns values into their display texts, and turns the one row of a table of facts
 * into the two columns "Figure" and "Value". The writers (plain.c, latex.c) then only lay out and
 * escape. */
#pragma once

#include "report/writers.h"

/* The start of a note that is a warning. */
#define QISS_WARNING_PREFIX "Warning: "

typedef struct {
    /* It holds a number or a formula. */
    gboolean is_numeric;
    /* It holds notation, as a QISS_VALUE_SYMBOL does. */
    gboolean is_symbol;
    /* The display text, not yet escaped. */
    char *text;
    /* For LaTeX, a formula, a power or a range as it is to be written. It is NULL for any other
     * cell. */
    char *latex;
} QissCell;

typedef struct {
    const QissTable *table;
    const char *title;
    /* It is the first of the record's tables that people see. */
    gboolean is_first;
    /* The texts that stand under it. */
    GPtrArray *notes;
    /* The number of rows, without the headers. */
    guint rows;
    guint columns;
    /* So many of those, at the left, identify a row. At least one column follows them. */
    guint key_columns;
    /* The decimals of every amount of money. */
    int money_decimals;
    /* The QissCells row by row, starting with the headers. */
    GArray *cells;
} QissGrid;

/* Makes the grid of one of a record's shown_tables. */
QissGrid qiss_grid(const QissTable *table, const QissStyle *style);
void qiss_grid_clear(QissGrid *grid);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissGrid, qiss_grid_clear)

static inline const QissCell *qiss_grid_header(const QissGrid *grid, guint column)
{
    return &g_array_index(grid->cells, QissCell, column);
}

static inline const QissCell *qiss_grid_cell(const QissGrid *grid, guint row, guint column)
{
    return &g_array_index(grid->cells, QissCell, ((gsize)row + 1) * grid->columns + column);
}

/* Returns the table's row that the grid's @row comes from, which has its depth and its rule. */
static inline const QissRow *qiss_grid_row(const QissGrid *grid, guint row)
{
    return qiss_table_row_at(grid->table, grid->table->is_facts ? 0 : row);
}

/* The steps by which a cell is indented. Only the column that names the rows shows their depth. */
static inline int qiss_grid_indent(const QissGrid *grid, guint row, guint column)
{
    if (grid->table->is_facts || qiss_table_shown_column(grid->table, column) != 0)
        return 0;
    return qiss_grid_row(grid, row)->depth;
}

/* Whether any cell of the column is numeric. The whole column is then set flush right. */
gboolean qiss_grid_is_numeric(const QissGrid *grid, guint column);
