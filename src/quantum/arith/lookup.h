/* Reads a classical table at an address that logic bits hold, with few ANDs.
 *
 * The address has two parts, a row and a column. Each output bit is then a matrix over GF(2), the
 * field of two elements, and can be written as an XOR of products:
 *
 *     f(row, column) = g0(row) XOR h0(column) XOR g1(row) h1(column) XOR g2(row) h2(column) ...
 *
 * Gaussian elimination finds such a form, with no more products than the rank of the matrix. Each g
 * and h is in algebraic normal form: an XOR of monomials, where a monomial is the AND of some of
 * the address bits. XORs are free in logic.h, and all output bits share the monomials. Rows that
 * never occur are "don't care" cases, which need no monomial.
 *
 * Registers: the bits of the row and of the column, which are unchanged; a fresh qubit for each
 * AND, and at most one more for each output bit.
 * Cost: fewer ANDs than there are rows that occur, and fewer than there are columns, for the
 * monomials of all output bits together. Then, for each output bit, at most its rank.
 * Source: the textbook algebraic normal form and rank factorisation. */
#pragma once

#include "quantum/arith/words.h"

/* The largest table. One row of an output bit must fit in a 64-bit word. */
#define QISS_LOOKUP_MAX_ROWS 256
#define QISS_LOOKUP_MAX_COLUMN_BITS 6

/* An address, with the monomials that were made of it so far. */
typedef struct QissLookup QissLookup;

/* Prepares to read tables at @row and @column. It adds no gate yet. @rows lists the @count distinct
 * values that @row can have. At any other value, the output bits are unspecified. */
QissLookup *qiss_lookup_new(QissLogic *logic, const QissWord *row, const int *rows, int count,
                            const QissWord *column);
void qiss_lookup_free(QissLookup *lookup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLookup, qiss_lookup_free)

/* Computes one output bit. At the row @rows[i] and the column c, its value is bit c
 * of @table[i]. */
QissBit qiss_lookup_bit(QissLookup *lookup, const guint64 *table);
