/* Chooses the columns that people see of a sweep, unless --columns names them.
 *
 * The table has a row for each run. Its keys always stay. The results are taken in this order, each
 * if the table then still fits the terminal: the headline figures, the other usual ones, the ratios
 * of the headline figures, the details all together, and usual figures that are zero in every run.
 * A spec's sweep_role says which it is. The width is that of the text format, so that Markdown and
 * LaTeX have the same columns. Each cell is formatted once to measure it. */
#pragma once

#include "report/record.h"

/* A result's column, and the column of its ratios or else 0. */
typedef struct {
    const QissFigureSpec *spec;
    guint column;
    guint ratio_column;
} QissSweepResult;

/* Sets the shown_columns of @table, which has these QissSweepResults. It shows those that fit in
 * @max_width columns of a terminal, and always at least one if any has a value. Returns whether
 * all but the ratios and the details fit. */
gboolean qiss_sweep_show_defaults(QissTable *table, const GArray *results, int max_width);

/* The width of a list with all its columns, as text. */
int qiss_sweep_table_width(const QissTable *table);
