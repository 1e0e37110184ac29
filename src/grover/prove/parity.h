/* A parity is a form in half turns, and so the XOR of its nodes. Here the nodes are ordered by the
 * newest one within them that is no XOR, so that opening the last shows what it truly rests on. */
#pragma once

#include "grover/prove/xag.h"

static inline QissPolynomial *qiss_parity_add(const QissXag *xag, QissPolynomial *parity,
                                              QissSignal signal)
{
    QissSignal newest = qiss_xag_newest_leaf(xag, signal);
    qiss_polynomial_add(parity, newest << 32 | (guint32)signal, QISS_HALF_TURN);
    return parity;
}

static inline QissPolynomial *qiss_parity_merge(QissPolynomial *parity, const QissPolynomial *other)
{
    for (guint i = other->len; i-- > 0;)
        qiss_polynomial_add(parity, QISS_TERM(other, i).signal, QISS_TERM(other, i).weight);
    return parity;
}

/* Its last node, or 0 if it is constant. */
static inline guint qiss_parity_last(const QissPolynomial *parity)
{
    return qiss_signal_node(QISS_TERM(parity, parity->len - 1).signal);
}

/* If its last node is an XOR, puts the operands in its place. */
static inline gboolean qiss_parity_expand_last(const QissXag *xag, QissPolynomial *parity)
{
    const QissNode *last = qiss_xag_node(xag, qiss_parity_last(parity));
    if (last->kind != QISS_NODE_XOR)
        return FALSE;
    g_array_set_size(parity, parity->len - 1);
    qiss_parity_add(xag, qiss_parity_add(xag, parity, last->operands[0]), last->operands[1]);
    return TRUE;
}
