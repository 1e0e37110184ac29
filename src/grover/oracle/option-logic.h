/* One shift's options as logic bits, and what follows from them. */
#pragma once

#include "plant/encoding/encoding.h"
#include "quantum/arith/words.h"

typedef struct {
    QissBit bits[6];                     /* of the option's number */
    QissBit monomials[QISS_MAX_OPTIONS]; /* by the set of those bits */
} QissOptionBits;

typedef struct {
    QissLogic *logic;
    const QissModel *model;
    QissOptionBits *shops;
} QissOptionLogic;

/* The shift's searched qubits are the first of the logic's block. An encoding's tables are looked
 * up here. A guided one sees the levels, of which number i starts @level_at[i] past those. */
void qiss_option_logic_init(QissOptionLogic *options, QissLogic *logic, const QissProblem *problem,
                            const int *level_at);
void qiss_option_logic_clear(QissOptionLogic *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissOptionLogic, qiss_option_logic_clear)

/* The AND of those bits of a shop's code that @set names. */
QissBit qiss_option_logic_monomial(QissOptionLogic *options, int shop, int set);

/* @sign times the value that a shop's code selects, modulo 2^@width. */
QissWord qiss_option_logic_select(QissOptionLogic *options, int shop, const gint64 *values,
                                  int sign, int width);

/* Adds @sign times what @crew is able to make. */
void qiss_option_logic_add_output(QissOptionLogic *options, QissSum *sum, QissShopGroup group,
                                  int sign);
