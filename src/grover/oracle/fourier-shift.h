/* What the two halves of the Fourier construction share: the whole oracle, and one shift of it. */
#pragma once

#include "grover/oracle/fourier-widths.h"
#include "grover/oracle/grover.h"
#include "quantum/arith/draper.h"

/* A shared block and its row in the component table. */
typedef struct {
    QissBlock *block;
    const char *label;
} QissLabelledBlock;

typedef struct {
    QissLabelledBlock supply[QISS_MAX_PRODUCTS], demand[QISS_MAX_PRODUCTS];
    QissLabelledBlock undo_supply[QISS_MAX_PRODUCTS]; /* takes the supply back */
    QissLabelledBlock cost, code_test;
} QissShopBlocks;

typedef struct {
    const QissProblem *problem;
    QissFourierWidths widths;
    QissDraper draper;
    QissShopBlocks *shops;            /* made when they are first needed */
    int level_at[QISS_MAX_SHOPS + 1]; /* within the sums: the levels, then the volumes */
    int volume_at, sum_qubits;
    int shift_conditions;
} QissFourierContext;

/* "S1" or "-C2", with the shop's name on lines that the paper does not have. */
const char *qiss_fourier_shop_label(QissFourierContext *context, const char *prefix, int shop);

int qiss_fourier_shift_ancillas(const QissFourierContext *context, gboolean first);

/* Arguments: the shift's codes, the sums, the cost, the shift's ancillas, its conditions. */
QissBlock *qiss_fourier_shift(QissFourierContext *context, gboolean first, gboolean last);
