/* Checks that an adder adds. A word is a list of signals, its digits, read as a binary number. A
 * claim says that a word is a sum of other words and signals. Claims come from the circuit's
 * builder and are not trusted: each is checked against the graph before it is used.
 *
 * The method is backward rewriting, as in the algebraic verification of arithmetic circuits. The
 * word minus its operands is written as a sum of parities (parity.h) with integer factors. The AND
 * node that was made last, p & q, is then removed from it, again and again. That uses this
 * identity, which holds for all bits, with c as the rest of the parity:
 *
 *     2 * ((p & q) ^ c) = (p ^ c) + (q ^ c) + c - (p ^ q ^ c).
 *
 * With c = 0 it is the half adder: 2 * carry + sum = p + q. With p = x ^ c and q = y ^ c it is the
 * full adder: 2 * carry + sum = x + y + c. So the terms of an adder cancel, however it is wired,
 * and the work follows the size of the adder and not the number of its inputs' values. Each
 * replacement keeps the value of the sum. So if just a constant is left, the claim holds for all
 * inputs. */
#pragma once

#include "grover/prove/xag.h"

/* The longest word. It leaves room to shift a 64-bit integer by a word's length. */
#define QISS_MAX_CLAIM_DIGITS 62

/* One term of a sum: a factor times either a word or a single signal. */
typedef struct {
    int claim;         /* The number of the earlier claim whose word it is, or -1 for a signal. */
    QissSignal signal; /* That signal. For a word it is QISS_SIGNAL_FALSE. */
    gint64 factor;
} QissOperand;

/* Says that word = operands + some constant, modulo 2 to the number of the word's digits. */
typedef struct {
    GArray *digits;   /* The word's signals, the lowest first. */
    GArray *operands; /* The QissOperands. */
    /* Where an adder drops the carries out of its top digit, these are the signals that it XORs
     * into that digit. They help the check to succeed, and are no part of what is claimed. */
    GArray *top_column;
    /* A later claim has this word as an operand. It is then a partial sum, and is not tried as the
     * word that holds a total. */
    gboolean is_operand;
} QissClaim;

#define QISS_DIGIT(claim, index) g_array_index((claim)->digits, QissSignal, index)
#define QISS_OPERAND(claim, index) g_array_index((claim)->operands, QissOperand, index)

static inline const QissClaim *qiss_claim_at(const GArray *claims, int index)
{
    return &g_array_index(claims, QissClaim, index);
}

/* Whether @value is a multiple of 2^@bits, for 1 to 64 bits. */
static inline gboolean qiss_is_zero_modulo(guint64 value, int bits)
{
    return value << (64 - bits) == 0;
}

/* Whether each claim names only signals of @xag and earlier claims, and no word is empty or too
 * long. All other code that reads claims assumes this. */
gboolean qiss_claims_are_well_formed(const GArray *claims, const QissXag *xag);

/* Whether claim number @index can be shown for all inputs. If so, gives its @constant. */
gboolean qiss_claim_check(const GArray *claims, int index, const QissXag *xag, guint64 *constant);
