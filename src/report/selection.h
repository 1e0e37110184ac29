/* Reads the list of --columns, and restricts a record's output to those figures, in that order.
 *
 * The names are those of the CSV. A CSV file then has just those columns. People see each list that
 * has one of them, with just those columns, and then the named facts together in one table. They
 * can also name the columns of a list that the CSV has no room for. No figure is removed from the
 * record, so the library's callers still find them all. */
#pragma once

#include "report/record.h"

/* Applies the column_list of @record, if it has one. It fails on a name that is unknown, with the
 * names that there are, or on one that is repeated. For people it also fails if none of the figures
 * has a value. */
gboolean qiss_record_select(QissRecord *record, GError **error);
