/* Arithmetic in the Fourier basis (Draper, arXiv:quant-ph/0008033), as the QISS paper uses it.
 *
 * After a quantum Fourier transform (QFT) of the number x, qubit i of a register is in the state
 * |0> + e^(i pi x / 2^i) |1>. Adding a constant is then one phase gate on each qubit, with no carry
 * and no ancilla. The price is that most of those phases are arbitrary rotations, and that reading
 * any bit, even the sign, takes an inverse transform back to the computational basis.
 *
 * A register has @width qubits, least significant first, and holds two's complement modulo
 * 2^@width. Each function returns a block, and "Registers" lists its arguments in order. Names such
 * as U(X) are the paper's, and are also the rows of the table of operators. */
#pragma once

#include "quantum/circuit/dag.h"

/* Angles are exact to 64 binary places, and a register must be narrower than that. */
#define QISS_DRAPER_WIDTH_LIMIT 64

/* Keeps the transforms, so that all their calls share one block for each width. Set @dag, and leave
 * the rest zero. */
typedef struct {
    QissDag *dag;
    QissBlock *qfts[QISS_DRAPER_WIDTH_LIMIT];
    QissBlock *inverse_qfts[QISS_DRAPER_WIDTH_LIMIT];
} QissDraper;

/* The QFT and its inverse, without the swaps that would reverse the order of the qubits.
 *
 * Registers: the register.
 * Cost: @width H and @width (@width - 1) / 2 CPhase.
 * Source: the textbook circuit. */
QissBlock *qiss_draper_qft(QissDraper *draper, int width);
QissBlock *qiss_draper_iqft(QissDraper *draper, int width);

/* Adds the constant @amount.
 *
 * Registers: the register, in the Fourier basis.
 * Cost: @width phase gates. As in the paper, a phase of zero still counts as a gate.
 * Source: Draper; the paper's U(X). */
QissBlock *qiss_draper_add(QissDraper *draper, int width, gint64 amount);

/* Adds @sign * @amounts[code], or nothing if the code is not below @count.
 *
 * Registers: the code, on as many qubits as @count - 1 has bits; the register, in the Fourier
 * basis.
 * Cost: for each of the @count amounts, @width phase gates with the code's qubits as controls, and
 * the X gates that select it. From three code qubits on, each amount takes 2 MCX and @width CPhase
 * instead, and the block has one scratch qubit.
 * Source: the paper's S(X). */
QissBlock *qiss_draper_add_selected(QissDraper *draper, int width, const gint64 *amounts, int count,
                                    int sign);

/* Adds @sign times a number that other qubits hold. It is in two's complement if @is_signed.
 *
 * Registers: the number, on @bits qubits in the computational basis; the register, in the Fourier
 * basis.
 * Cost: @width - j CPhase for bit j of the number.
 * Source: Draper. */
QissBlock *qiss_draper_add_number(QissDraper *draper, int width, int bits, gboolean is_signed,
                                  int sign);

/* Replaces a value B by max(0, B). A negative B must fit in @bits bits. To be reversible, the block
 * leaves what it took away, min(0, B), in the ancillas as a signed number.
 *
 * Registers: the register, in the computational basis; @bits ancillas, which must be zero.
 * Cost: @bits - 1 Toffolis and @width + 1 CNOT.
 * Source: the paper's MAX(0,B). */
QissBlock *qiss_draper_max_zero(QissDraper *draper, int width, int bits);

/* Replaces a value B by min(0, B), and leaves max(0, B) in the ancillas as an unsigned number.
 *
 * Registers: the register, in the computational basis; @width - 1 ancillas, which must be zero.
 * Cost: @width - 1 Toffolis, as many CNOT, and 2 X.
 * Source: the paper's MAX(0,B), with the opposite sign. */
QissBlock *qiss_draper_min_zero(QissDraper *draper, int width);

typedef enum {
    QISS_TEST_NEGATIVE_THEN_QFT, /* Flags a negative value, and returns to the Fourier basis. */
    QISS_TEST_NEGATIVE,          /* Flags a negative value, and stays in the computational basis. */
    QISS_TEST_NOT_NEGATIVE,      /* Flags any other value, and stays in the computational basis. */
} QissSignTest;

/* Leaves the Fourier basis, and copies the sign bit to a flag. A comparison with a constant is a
 * subtraction and then this.
 *
 * Registers: the register, in the Fourier basis; the flag, which must be zero.
 * Cost: an inverse QFT and one CNOT, and then a QFT or an X if @test asks for it.
 * Source: the paper's tests of its constraints. */
QissBlock *qiss_draper_test_sign(QissDraper *draper, int width, QissSignTest test);

/* Sets a flag if a code is below @count. This rejects unused codes where @count is no power of two.
 *
 * Registers: the code, on as many qubits as @count - 1 has bits; the flag, which must be zero.
 * Cost: one Toffoli or MCX for each zero bit of @count - 1, and X gates.
 * Source: the textbook comparison with a constant, by the highest bit that differs. */
QissBlock *qiss_draper_test_code(QissDraper *draper, int count);
