/* Arithmetic in the Fourier basis (Draper, arXiv:quant-ph/0008033), as the paper uses it.
 *
 * A register has @width qubits, least significant first, and holds two's complement. */
#pragma once

#include "quantum/circuit/dag.h"

/* Keeps the transforms, so that all their calls share one block for each width. */
typedef struct {
    QissDag *dag;
    QissBlock *transforms[2][64];
} QissDraper;

/* Arguments: the register. */
QissBlock *qiss_draper_qft(QissDraper *draper, int width);
QissBlock *qiss_draper_iqft(QissDraper *draper, int width);

/* The paper's U(a). Arguments: the register. */
QissBlock *qiss_draper_add(QissDraper *draper, int width, gint64 amount);

/* The paper's S(X): adds @sign times the amount that a code selects, or nothing if the code is not
 * below @count. Arguments: the code, the register. */
QissBlock *qiss_draper_add_selected(QissDraper *draper, int width, const gint64 *amounts, int count,
                                    int sign);

/* Adds @sign times a number of @bits in the computational basis, whose top bit is negative if
 * @is_signed. Arguments: the number, the register. */
QissBlock *qiss_draper_add_number(QissDraper *draper, int width, int bits, gboolean is_signed,
                                  int sign);

/* The paper's MAX(0,B), in the computational basis, for a value that fits @bits. What it takes
 * away stays in the ancillas, as a signed number. Arguments: the register, @bits ancillas. */
QissBlock *qiss_draper_max_zero(QissDraper *draper, int width, int bits);

/* MIN(0,B), likewise, with an unsigned number left over. Arguments: the register, @width - 1
 * ancillas. */
QissBlock *qiss_draper_min_zero(QissDraper *draper, int width);

typedef enum {
    QISS_TEST_NEGATIVE_THEN_QFT, /* flags a negative value, and returns to the Fourier basis */
    QISS_TEST_NEGATIVE,
    QISS_TEST_NOT_NEGATIVE,
} QissSignTest;

/* Arguments: the register, the flag. */
QissBlock *qiss_draper_test_sign(QissDraper *draper, int width, QissSignTest test);

/* Sets a flag if a code is below @count. Arguments: the code, the flag. */
QissBlock *qiss_draper_test_code(QissDraper *draper, int count);
