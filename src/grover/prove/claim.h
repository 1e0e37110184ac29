/* A claim says that a word of signals is a sum of others. Claims are hints: each is checked against
 * the network before it is used. */
#pragma once

#include "grover/prove/xag.h"

#define QISS_MAX_CLAIM_DIGITS 62

/* @factor times the word of an earlier @claim; or, if that is -1, times @signal. */
typedef struct {
    int claim;
    QissSignal signal;
    gint64 factor;
} QissOperand;

/* The word is the sum of the operands and some constant, modulo 2 to the number of its digits. */
typedef struct {
    GArray *digits; /* signals, the lowest first */
    GArray *operands;
    GArray *top_column;  /* signals whose XOR is the top digit, where the adder drops its carries */
    gboolean is_operand; /* of a later claim, and so no word that a test reads */
} QissClaim;

#define QISS_DIGIT(claim, index) g_array_index((claim)->digits, QissSignal, index)

static inline const QissClaim *qiss_claim_at(const GArray *claims, int index)
{
    return &g_array_index(claims, QissClaim, index);
}

/* Whether all that the claims name exists, and no word is empty or too long. */
gboolean qiss_claims_are_well_formed(const GArray *claims, const QissXag *xag);

/* Whether claim number @index can be shown for all inputs. If so, gives its @constant. */
gboolean qiss_claim_check(const GArray *claims, int index, const QissXag *xag, guint64 *constant);
