/* Builds one shift of the line with adders in the Fourier basis. These are the paper's Circuits 7,
 * 8 and 14, extended to any line. fourier.c calls the block for every shift, and explains the whole
 * oracle.
 *
 * Levels, volumes and the cost stay in the Fourier basis, where adding a constant is one phase gate
 * on each qubit. A shop's output is added by one such adder for each option, controlled by the
 * shop's code. A sign can only be read in the computational basis, so each clamp and each test lies
 * between an inverse QFT and a QFT. On the paper's line, a shift does this to the level B:
 *
 *     +S1  -S2  IQFT MAX(0,B) QFT  -(B_max+1)  IQFT c1 QFT  +(B_max+1)
 *
 * S1 and S2 are what the two shops are able to make, B_max is the capacity, and c1 copies the sign
 * to a condition qubit. A clamp such as MAX(0,B) is not reversible by itself, so it moves what it
 * removes into fresh ancillas. Longer lines read those ancillas as a number: what MAX(0,B) removed
 * is the next stage's shortfall, the units that it had no parts for.
 *
 * In general a shift takes these steps, which plant/model/schedule.c states classically:
 *
 *   1. For each buffer in order, update each product's level, pass on spare quota (`draw = fill`),
 *      and test the capacity (`overflow = invalid`).
 *   2. Subtract the last stage's output from the volume, if that has a register of its own.
 *   3. For each buffer from the last to the first, hold back what does not fit (`overflow = idle`).
 *   4. Test for codes that stand for no option.
 *
 * A shop's cost is added along with its output. On w qubits, a shop takes w controlled phase gates
 * for each option and adder, and each QFT takes w (w - 1) / 2. */
#pragma once

#include "grover/oracle/fourier-widths.h"
#include "grover/oracle/grover.h"
#include "quantum/arith/draper.h"

/* A block that several calls share, and the label that they all have. */
typedef struct {
    QissBlock *block; /* This is NULL until the block is first needed. */
    const char *label;
} QissLabelledBlock;

/* The blocks that one shop's code controls. The arrays have one for each product. */
typedef struct {
    /* Adds the shop's units to the buffer after it. In the last stage, which has no such buffer,
     * it subtracts them from the volume. */
    QissLabelledBlock supply[QISS_MAX_PRODUCTS];
    /* Subtracts them from the buffer before it. */
    QissLabelledBlock demand[QISS_MAX_PRODUCTS];
    /* Subtracts them from the buffer after it. */
    QissLabelledBlock undo_supply[QISS_MAX_PRODUCTS];
    /* Adds its cost. */
    QissLabelledBlock cost;
    /* Sets a condition qubit if its code stands for an option. */
    QissLabelledBlock code_test;
} QissShopBlocks;

/* What fourier.c and the shifts share. "The sums" are the level and volume registers together. */
typedef struct {
    const QissProblem *problem;
    QissFourierWidths widths;
    QissDraper draper;
    QissShopBlocks *shops;
    /* Where each level starts within the sums, and where the last one ends. The level of product p
     * in buffer b has the index b * n_products + p. */
    int level_at[QISS_MAX_SHOPS + 1];
    /* Where the first volume starts within the sums. It is 0 if the volume reuses the level. */
    int volume_at;
    /* The qubits of all the sums. */
    int sum_qubits;
    /* The condition qubits that one shift sets: first for capacities, then for unused codes. */
    int shift_conditions;
} QissFourierContext;

/* Returns a label such as "S1" or "-C2" for @shop. Unless the line has two shops, as the paper's
 * does, the shop's name follows. */
const char *qiss_fourier_shop_label(QissFourierContext *context, const char *prefix, int shop);

/* Returns the ancillas that the clamps of one shift fill. The @first shift may need fewer. */
int qiss_fourier_shift_ancillas(const QissFourierContext *context, gboolean first);

/* Builds a shift, which may be the @first, the @last, both or neither. Its arguments are:
 *
 *     | the shift's codes | the sums | the cost | the shift's ancillas | its conditions |
 *
 * The sums and the cost enter and leave in the Fourier basis. The ancillas and the conditions must
 * be zero, and are left set. If the volume reuses the level's register, the last shift leaves that
 * ready for the volume test of fourier.c. */
QissBlock *qiss_fourier_shift(QissFourierContext *context, gboolean first, gboolean last);
