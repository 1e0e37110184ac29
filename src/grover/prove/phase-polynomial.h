/* A phase polynomial is an angle that depends on the searched qubits:
 *
 *     constant + weight_1 * signal_1 + weight_2 * signal_2 + ...
 *
 * Each signal counts as 0 or 1. Angles are QissAngles, in which 2^64 is a whole turn, so unsigned
 * arithmetic adds them exactly and modulo a turn. If every weight is half a turn, the polynomial is
 * half a turn times the XOR of its signals, and so it can stand for a bit as well.
 *
 * The terms are kept in a normal order. So adding a term and later its negative restores the
 * polynomial exactly, which is how the prover sees that a gate has been undone. */
#pragma once

#include "grover/prove/xag-signal.h"
#include "quantum/circuit/gate.h"

typedef struct {
    QissSignal signal;
    QissAngle weight;
} QissPolynomialTerm;

/* An array of terms. Term 0 is the constant, whose signal is QISS_SIGNAL_TRUE. The others are in
 * ascending order of their signals, none of which is negated, and no weight of theirs is zero. */
typedef GArray QissPolynomial;

#define QISS_TERM(polynomial, index) g_array_index(polynomial, QissPolynomialTerm, index)
#define QISS_CONSTANT_TERM(polynomial) QISS_TERM(polynomial, 0).weight

/* Returns the polynomial zero, to be freed with g_array_unref. */
QissPolynomial *qiss_polynomial_new(void);

/* Adds @weight times @signal, in time that is at most linear in the number of terms. Returns the
 * index of the first term after the constant that changed, or the length if none did. */
guint qiss_polynomial_add(QissPolynomial *polynomial, QissSignal signal, QissAngle weight);

/* Whether the two have the same terms. If they do not, they may still be the same function. */
gboolean qiss_polynomial_equal(gconstpointer polynomial, gconstpointer other);

static inline QissSignal qiss_polynomial_last_signal(const QissPolynomial *polynomial)
{
    return QISS_TERM(polynomial, polynomial->len - 1).signal;
}
