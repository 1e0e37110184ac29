/* Settles what people see of a record: which tables, in which order, and with which columns and
 * notes. Text, Markdown and LaTeX share this step, and grid.h reads its result.
 *
 * A column without any value is left out, unless --columns names it. So is a table that then has
 * nothing but the names of its rows. A note on figures may state an assumption, so it outlives its
 * table and moves to another. Advice stays only in text, and a note about certain figures only
 * where one of them is seen. The time is linear in the cells. */
#pragma once

#include "report/record.h"

/* Sets the shown_tables of @record and their shown_columns. Afterwards each note that is left
 * has one of those tables. A warning is always left, unless it is advice. */
void qiss_record_arrange(QissRecord *record);
