/* Integer arithmetic in the computational basis, on the logic bits of logic.h.
 *
 * A word is a number whose binary digits are logic bits. Costs are given in temporary ANDs, each of
 * which is one Toffoli and one fresh qubit. They are upper bounds, since an AND with a constant bit
 * is free. Except in qiss_word_add_to, the operands are unchanged, and the fresh qubits stay set
 * until the caller uncomputes them. */
#pragma once

#include "base/number.h"
#include "quantum/arith/logic.h"

/* Constants are 64-bit integers, so no word is wider. */
#define QISS_MAX_WORD_WIDTH 64

/* Whether a word is unsigned or in two's complement is up to the function that reads it. */
typedef struct {
    int width;
    QissBit bits[QISS_MAX_WORD_WIDTH]; /* The least significant bit comes first. */
} QissWord;

/* Returns the word that @width qubits from @first_qubit hold. It adds no gate. */
QissWord qiss_word_of(QissLogic *logic, gint64 first_qubit, int width);

/* A constant plus multiples of words, modulo 2^width. Terms are only listed as they are added, and
 * qiss_sum_finish makes the gates for all of them at once. */
typedef struct {
    int width;
    guint64 constant;
    GArray *operands; /* The width and the factor of each term. */
    GArray *bits;     /* The QissBits of all terms, end to end. */
} QissSum;

QissSum qiss_sum_new(int width, gint64 constant);

/* Adds @factor, which may be negative, times an unsigned @word. */
void qiss_sum_add_word(QissSum *sum, const QissWord *word, gint64 factor);

/* Adds @sign, which is 1 or -1, times a @word in two's complement. */
void qiss_sum_add_signed(QissSum *sum, const QissWord *word, int sign);

/* Computes @sum and frees it. The bits of all terms are sorted into columns by their weight. From
 * the lowest column up, full and half adders then reduce each column to one bit, and put their
 * carries into the next.
 *
 * Registers: the terms; fresh qubits for the carries, and for any long XOR (qiss_bit_shorten).
 * Cost: n / 2 ANDs for a column of n bits, carries included, and none for the top column.
 * Source: the textbook column compression, with the one-AND adder of Gidney, arXiv:1709.06648. */
QissWord qiss_sum_finish(QissLogic *logic, QissSum *sum);

/* Splits a @word in two's complement, which is never below @min, into two. @positive is
 * max(0, word), unsigned and of @width bits. @negative is min(0, word), in two's complement.
 *
 * Registers: the word; a fresh qubit for each AND.
 * Cost: one AND for each bit that @min needs besides its sign, and none if @min is not negative.
 * Source: the QISS paper's MAX(0,B), computed out of place. */
void qiss_word_split_by_sign(QissLogic *logic, const QissWord *word, gint64 min, int width,
                             QissWord *positive, QissWord *negative);

/* Returns whether an unsigned @word, which is never above @max, is above the constant @limit. The
 * limit is not negative.
 *
 * Registers: the word; a fresh qubit for each AND.
 * Cost: at most one AND for each bit but the lowest.
 * Source: the textbook ripple comparator. */
QissBit qiss_word_exceeds(QissLogic *logic, const QissWord *word, gint64 max, gint64 limit);

/* Adds @word to a register in place, modulo 2^width. No section of @logic may be open.
 *
 * Registers: the word, which is unchanged; the register, which is as many qubits from @first as the
 * word has bits, and shares no qubit with it; scratch qubits for the carries, which are given back.
 * Cost: width - 1 ANDs, which are undone without a Toffoli.
 * Source: Gidney's ripple-carry adder, arXiv:1709.06648. */
void qiss_word_add_to(QissLogic *logic, const QissWord *word, gint64 first);
