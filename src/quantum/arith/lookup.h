/* Reads bits from a table, with few ANDs.
 *
 * A table's bit is a sum of products of a function of the row and a function of the column. Those
 * functions are XORs of monomials, which all bits share, and the products are as few as the rank of
 * the bit's matrix. Rows that never occur take no monomial. */
#pragma once

#include "quantum/arith/words.h"

#define QISS_LOOKUP_MAX_ROWS 256
#define QISS_LOOKUP_MAX_COLUMN_BITS 6

typedef struct QissLookup QissLookup;

/* @row has one of the @count values in @rows. */
QissLookup *qiss_lookup_new(QissLogic *logic, const QissWord *row, const int *rows, int count,
                            const QissWord *column);
void qiss_lookup_free(QissLookup *lookup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLookup, qiss_lookup_free)

/* For each of the rows, @table has a bit for each column. */
QissBit qiss_lookup_bit(QissLookup *lookup, const guint64 *table);
