/* Boolean functions of the searched qubits, as a network in which no node is made twice. So equal
 * signals are equal functions. Unequal signals may be too. */
#pragma once

#include "quantum/circuit/gate.h"

/* From the top: the last shift that it depends on, its node, and a bit that negates it. */
typedef guint64 QissSignal;

#define QISS_SIGNAL_FALSE ((QissSignal)0)
#define QISS_SIGNAL_TRUE ((QissSignal)1)

static inline guint qiss_signal_node(QissSignal signal)
{
    return (guint32)signal >> 1;
}

typedef struct {
    QissSignal signal;
    QissAngle weight;
} QissPolynomialTerm;

/* A form is a sum of terms, modulo a whole turn: first one of QISS_SIGNAL_TRUE, and then signals
 * that are not negated, in ascending order. */
typedef GArray QissPolynomial;

#define QISS_TERM(polynomial, index) g_array_index(polynomial, QissPolynomialTerm, index)

QissPolynomial *qiss_polynomial_new(void);

/* Returns the index of the first term that changed, not counting the constant. */
guint qiss_polynomial_add(QissPolynomial *polynomial, QissSignal signal, QissAngle weight);
gboolean qiss_polynomial_equal(gconstpointer polynomial, gconstpointer other);

typedef enum {
    QISS_NODE_ZERO,
    QISS_NODE_INPUT,
    QISS_NODE_AND,
    QISS_NODE_XOR,     /* of signals that are not negated */
    QISS_NODE_READOUT, /* whether a form, which is always zero or half a turn, is half a turn */
} QissNodeKind;

typedef struct {
    QissNodeKind kind;
    guint shift;
    guint newest_leaf; /* the node itself; or, for an XOR, the greater of its operands' */
    QissSignal operands[2];
    QissPolynomial *angle;
} QissNode;

/* Node 0 is zero, and node 1 + i is searched qubit i. Operands come before their node. */
typedef struct {
    GArray *nodes;
    GHashTable *gates, *readouts;
} QissXag;

void qiss_xag_init(QissXag *xag, gint64 shifts, int shift_bits);
void qiss_xag_clear(QissXag *xag);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissXag, qiss_xag_clear)

static inline const QissNode *qiss_xag_node(const QissXag *xag, guint node)
{
    return &g_array_index(xag->nodes, QissNode, node);
}

static inline QissSignal qiss_xag_signal(const QissXag *xag, guint node)
{
    return (QissSignal)qiss_xag_node(xag, node)->shift << 32 | node << 1;
}

static inline guint qiss_xag_newest_leaf(const QissXag *xag, QissSignal signal)
{
    return qiss_xag_node(xag, qiss_signal_node(signal))->newest_leaf;
}

QissSignal qiss_xag_and(QissXag *xag, QissSignal a, QissSignal b);
QissSignal qiss_xag_xor(QissXag *xag, QissSignal a, QissSignal b);
QissSignal qiss_xag_readout(QissXag *xag, const QissPolynomial *polynomial);

/* For each node, -1 or a value that it must have for @signal to be one. NULL if it never is. */
gint8 *qiss_xag_necessary_values(const QissXag *xag, QissSignal signal);
