/* Turns one shift's decision qubits into the numbers that they select, as AND and XOR logic: the
 * units that a shop can make, or its cost. `toffoli` and `narrow` both use this.
 *
 * In this logic (quantum/arith/logic.h) a QissBit is an XOR of qubits, so only an AND takes a
 * Toffoli and a fresh qubit. A QissWord is a binary number of such bits, and a QissSum collects
 * words until it is finished into one.
 *
 * There are two steps. First, each shop gets the bits of its option number. In the plain encoding
 * these are decision qubits. With another encoding they are looked up in its tables.
 *
 * Second, any function of the option number is written in algebraic normal form: each of its bits
 * is an XOR of monomials, where a monomial is the AND of some of the option bits. A monomial is
 * computed once, and serves all functions of that shop. So a shop with k option bits takes at most
 * 2^k - k - 1 ANDs, however many and however wide the numbers are. Four options take one AND. */
#pragma once

#include "plant/encoding/encoding.h"
#include "quantum/arith/words.h"

#define QISS_MAX_OPTION_BITS 6

/* One shop's option in this shift. */
typedef struct {
    /* The option number, with its least significant bit first. */
    QissBit bits[QISS_MAX_OPTION_BITS];
    /* The monomials that have been computed, by the mask of the bits that they multiply. */
    QissBit monomials[QISS_MAX_OPTIONS];
} QissOptionBits;

typedef struct {
    QissLogic *logic; /* All gates are added here. */
    const QissModel *model;
    QissOptionBits *shops;
} QissOptionLogic;

/* Finds the option bits of all shops, which adds the gates of any lookups to @logic. The logic's
 * block must start with the shift's decision qubits. The guided encoding also reads the buffers'
 * levels: level i must start @level_at[i] qubits after the end of the decision qubits. */
void qiss_option_logic_init(QissOptionLogic *options, QissLogic *logic, const QissProblem *problem,
                            const int *level_at);
void qiss_option_logic_clear(QissOptionLogic *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissOptionLogic, qiss_option_logic_clear)

/* Returns the AND of the option bits of @shop that are in @mask. The empty mask gives one. */
QissBit qiss_option_logic_monomial(QissOptionLogic *options, int shop, int mask);

/* Returns @sign times @values[option of @shop], modulo 2^@width. For an unused code the result is
 * arbitrary, which is harmless because such a schedule is rejected. */
QissWord qiss_option_logic_select(QissOptionLogic *options, int shop, const gint64 *values,
                                  int sign, int width);

/* Adds to @sum @sign times the units that the hours of the shops in @group allow them to make. */
void qiss_option_logic_add_output(QissOptionLogic *options, QissSum *sum, QissShopGroup group,
                                  int sign);
