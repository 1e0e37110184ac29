/* A parity is an XOR of nodes and a constant. The graph can build one parity in many ways, such
 * as (a ^ b) ^ c and a ^ (b ^ c), and gives them different signals. This module finds them equal.
 *
 * Expanding every XOR node down to its leaves would decide equality, but a running total has very
 * many leaves. So the nodes are sorted by their newest leaf (see QissNode), and only the last is
 * ever expanded. An XOR sorts after each of its leaves. So once the last node is not an XOR, it is
 * hidden in no other term and cannot cancel: it is the newest leaf of the whole parity. If no node
 * is left instead, the parity is constant.
 *
 * A parity is stored as a QissPolynomial whose weights are half turns. To get that order, the upper
 * half of each signal holds its newest leaf in place of its shift. */
#pragma once

#include "grover/prove/xag.h"

typedef QissPolynomial QissParity;

/* XORs @signal into @parity. */
static inline void qiss_parity_add(const QissXag *xag, QissParity *parity, QissSignal signal)
{
    QissSignal newest_leaf = qiss_xag_newest_leaf(xag, signal);
    qiss_polynomial_add(parity, newest_leaf << 32 | (guint32)signal, QISS_HALF_TURN);
}

/* Returns the parity of just @signal, to be freed with g_array_unref. */
static inline QissParity *qiss_parity_new(const QissXag *xag, QissSignal signal)
{
    QissParity *parity = qiss_polynomial_new();
    qiss_parity_add(xag, parity, signal);
    return parity;
}

/* XORs @other into @parity. */
static inline void qiss_parity_merge(QissParity *parity, const QissParity *other)
{
    for (guint i = other->len; i-- > 0;)
        qiss_polynomial_add(parity, QISS_TERM(other, i).signal, QISS_TERM(other, i).weight);
}

/* The number of its last node, or 0 if it has only the constant. */
static inline guint qiss_parity_last(const QissParity *parity)
{
    return qiss_signal_node(qiss_polynomial_last_signal(parity));
}

/* Removes the last node, of which there must be one. */
static inline void qiss_parity_drop_last(QissParity *parity)
{
    g_array_set_size(parity, parity->len - 1);
}

/* If the last node is an XOR, puts its operands in its place and returns TRUE. The parity stays the
 * same function. */
static inline gboolean qiss_parity_expand_last(const QissXag *xag, QissParity *parity)
{
    const QissNode *last = qiss_xag_node(xag, qiss_parity_last(parity));
    if (last->kind != QISS_NODE_XOR)
        return FALSE;
    qiss_parity_drop_last(parity);
    qiss_parity_add(xag, parity, last->operands[0]);
    qiss_parity_add(xag, parity, last->operands[1]);
    return TRUE;
}

/* Expands until the last node is the parity's newest leaf, or no node is left. */
static inline void qiss_parity_expose_leaf(const QissXag *xag, QissParity *parity)
{
    while (qiss_parity_expand_last(xag, parity))
        continue;
}
