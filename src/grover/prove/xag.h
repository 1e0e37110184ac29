/* An XOR-AND graph (XAG): Boolean functions of the searched qubits, as a network of ANDs and XORs
 * with two operands each. One more kind of node stands for a bit that is read out of the Fourier
 * basis.
 *
 * The graph uses structural hashing: asking for a node that exists returns that node, in constant
 * expected time. So a circuit that computes a value twice, as it does to uncompute it, gets the
 * same signal both times. Equal signals are always equal functions. Unequal signals may be equal
 * functions too, so the prover never concludes anything from a difference. */
#pragma once

#include "grover/prove/phase-polynomial.h"

typedef enum {
    QISS_NODE_ZERO,
    QISS_NODE_INPUT, /* The value with which a searched qubit starts. */
    QISS_NODE_AND,
    QISS_NODE_XOR, /* Its operands are never negated; the signal that names it is instead. */
    /* It is one where its angle is half a turn. That angle is known to be zero everywhere else. */
    QISS_NODE_READOUT,
} QissNodeKind;

typedef struct {
    QissNodeKind kind;
    guint shift; /* The last shift whose qubits it is built from. */
    /* An XOR is the root of a tree of XORs, whose leaves are nodes of other kinds. This is the
     * highest number among those leaves. Any other node is its own leaf. parity.h sorts by it. */
    guint newest_leaf;
    QissSignal operands[2]; /* Those of an AND or an XOR. Otherwise both are QISS_SIGNAL_FALSE. */
    QissPolynomial *angle;  /* That of a readout. Otherwise it is NULL. */
} QissNode;

typedef struct {
    /* The QissNodes, by number. Node 0 is zero, and node 1 + i is searched qubit i. A node comes
     * after all that it is built from, and it never changes. */
    GArray *nodes;
    GHashTable *gates;    /* From a pair of operands to the number of their AND or XOR. */
    GHashTable *readouts; /* From an angle, which it owns, to the number of its readout. */
} QissXag;

/* Starts a graph with @shift_bits inputs for each of @shifts. */
void qiss_xag_init(QissXag *xag, gint64 shifts, int shift_bits);
void qiss_xag_clear(QissXag *xag);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissXag, qiss_xag_clear)

/* The pointer is good until the next node is added. */
static inline const QissNode *qiss_xag_node(const QissXag *xag, guint node)
{
    return &g_array_index(xag->nodes, QissNode, node);
}

/* The signal of @node, not negated. */
static inline QissSignal qiss_xag_signal(const QissXag *xag, guint node)
{
    return qiss_signal_of_node(node, qiss_xag_node(xag, node)->shift);
}

static inline guint qiss_xag_newest_leaf(const QissXag *xag, QissSignal signal)
{
    return qiss_xag_node(xag, qiss_signal_node(signal))->newest_leaf;
}

/* These two make no node if an operand is constant, or if both operands are of one node. */
QissSignal qiss_xag_and(QissXag *xag, QissSignal a, QissSignal b);
QissSignal qiss_xag_xor(QissXag *xag, QissSignal a, QissSignal b);

/* The signal that is one where @angle is half a turn. The caller must have shown that @angle is
 * zero or half a turn for all inputs, because the check of claims relies on that. */
QissSignal qiss_xag_readout(QissXag *xag, const QissPolynomial *angle);

#define QISS_NO_NECESSARY_VALUE (-1)

/* Finds values that nodes must have for @signal to be one, by propagating implications from it
 * towards the inputs. For example, (a AND NOT b) needs a = 1 and b = 0. It may miss some, but each
 * that it finds is truly necessary. Returns a new array that has 0, 1 or QISS_NO_NECESSARY_VALUE
 * for each node; or NULL if a node would need both values, so that @signal is never one. */
gint8 *qiss_xag_necessary_values(const QissXag *xag, QissSignal signal);
