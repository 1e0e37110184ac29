#include "grover/prove/xag.h"
#include "base/random.h"

#include <string.h>

/* How far a gate's hash may lie from its newer operand. It changes only the time. */
#define HASH_SPREAD 4096

/* The hash stays near the operand with the higher number, so that the gates of one shift lie close
 * together in the table and share the processor's cache. The random generator is seeded with the
 * key, and so serves only to mix its bits. */
static guint hash_operands(gconstpointer key)
{
    guint64 pair = GPOINTER_TO_SIZE(key);
    guint newer = MAX(pair >> 32, (guint32)pair);
    return newer + qiss_random_next(&pair) % HASH_SPREAD;
}

static guint hash_angle(gconstpointer key)
{
    return qiss_signal_node(qiss_polynomial_last_signal(key));
}

/* Returns the new node's number. */
static guint add_node(QissXag *xag, QissNode node)
{
    guint number = xag->nodes->len;
    node.newest_leaf = number;
    if (node.kind == QISS_NODE_XOR)
        node.newest_leaf = MAX(qiss_xag_newest_leaf(xag, node.operands[0]),
                               qiss_xag_newest_leaf(xag, node.operands[1]));
    g_array_append_val(xag->nodes, node);
    return number;
}

void qiss_xag_init(QissXag *xag, gint64 shifts, int shift_bits)
{
    xag->nodes = g_array_new(FALSE, FALSE, sizeof(QissNode));
    xag->gates = g_hash_table_new(hash_operands, NULL);
    xag->readouts = g_hash_table_new_full(hash_angle, qiss_polynomial_equal,
                                          (GDestroyNotify)g_array_unref, NULL);
    add_node(xag, (QissNode){.kind = QISS_NODE_ZERO});
    for (gint64 i = 0; i < shifts * shift_bits; i++)
        add_node(xag, (QissNode){.kind = QISS_NODE_INPUT, .shift = i / shift_bits});
}

void qiss_xag_clear(QissXag *xag)
{
    g_array_unref(xag->nodes);
    g_hash_table_unref(xag->gates);
    g_hash_table_unref(xag->readouts);
}

/* A signal's lower half identifies it, so two of them fit in one key. */
static gpointer pair_key(QissSignal first, QissSignal second)
{
    return GSIZE_TO_POINTER(first << 32 | (guint32)second);
}

/* @a must be less than @b as an integer, so the gate's shift is that of @b. An AND's key has its
 * operands in ascending order and an XOR's in descending order, so the two never share a key. */
static QissSignal find_or_add_gate(QissXag *xag, QissNodeKind kind, QissSignal a, QissSignal b)
{
    gpointer key = kind == QISS_NODE_AND ? pair_key(a, b) : pair_key(b, a);
    guint shift = qiss_signal_shift(b);
    guint node = GPOINTER_TO_UINT(g_hash_table_lookup(xag->gates, key));
    if (node == 0) {
        g_assert(a < b);
        node = add_node(xag, (QissNode){.kind = kind, .shift = shift, .operands = {a, b}});
        g_hash_table_insert(xag->gates, key, GUINT_TO_POINTER(node));
    }
    return qiss_signal_of_node(node, shift);
}

QissSignal qiss_xag_and(QissXag *xag, QissSignal a, QissSignal b)
{
    /* In this order, a constant operand is @a. */
    if (a > b)
        return qiss_xag_and(xag, b, a);
    if (a == QISS_SIGNAL_FALSE || a == (b ^ 1))
        return QISS_SIGNAL_FALSE;
    if (a == QISS_SIGNAL_TRUE || a == b)
        return b;
    return find_or_add_gate(xag, QISS_NODE_AND, a, b);
}

QissSignal qiss_xag_xor(QissXag *xag, QissSignal a, QissSignal b)
{
    if (a > b)
        return qiss_xag_xor(xag, b, a);
    /* The negations move from the operands to the result. */
    gboolean is_negated = qiss_signal_is_negated(a) != qiss_signal_is_negated(b);
    a = qiss_signal_without_negation(a);
    b = qiss_signal_without_negation(b);
    if (a == QISS_SIGNAL_FALSE)
        return qiss_signal_negate_if(b, is_negated);
    if (a == b)
        return qiss_signal_negate_if(QISS_SIGNAL_FALSE, is_negated);
    return qiss_signal_negate_if(find_or_add_gate(xag, QISS_NODE_XOR, a, b), is_negated);
}

QissSignal qiss_xag_readout(QissXag *xag, const QissPolynomial *angle)
{
    guint node = GPOINTER_TO_UINT(g_hash_table_lookup(xag->readouts, angle));
    if (node == 0) {
        QissPolynomial *copy = g_array_copy((QissPolynomial *)angle);
        guint shift = qiss_signal_shift(qiss_polynomial_last_signal(angle));
        node = add_node(xag, (QissNode){.kind = QISS_NODE_READOUT, .shift = shift, .angle = copy});
        g_hash_table_insert(xag->readouts, copy, GUINT_TO_POINTER(node));
    }
    return qiss_xag_signal(xag, node);
}

/* Records that the signals in the work list @ones must be one, and empties it. An AND is one only
 * if both its operands are, so those join the list. An XOR's value alone says nothing about either
 * operand, so the node waits in @xors. Returns FALSE if a node needs both values. */
static gboolean propagate_through_ands(const QissXag *xag, gint8 *necessary, GArray *ones,
                                       GArray *xors)
{
    for (guint i = 0; i < ones->len; i++) {
        QissSignal signal = g_array_index(ones, QissSignal, i);
        guint number = qiss_signal_node(signal);
        gint8 value = qiss_signal_is_negated(signal) ? 0 : 1;
        if (necessary[number] == value)
            continue;
        if (necessary[number] != QISS_NO_NECESSARY_VALUE)
            return FALSE;
        necessary[number] = value;
        const QissNode *node = qiss_xag_node(xag, number);
        if (node->kind == QISS_NODE_XOR)
            g_array_append_val(xors, number);
        else if (node->kind == QISS_NODE_AND && value == 1)
            g_array_append_vals(ones, node->operands, 2);
    }
    g_array_set_size(ones, 0);
    return TRUE;
}

/* The value of an XOR and that of one operand give the other operand's. Takes each such node out of
 * @xors, and adds to @ones the signal that must then be one. */
static void propagate_through_xors(const QissXag *xag, const gint8 *necessary, GArray *ones,
                                   GArray *xors)
{
    for (guint i = xors->len; i-- > 0;) {
        guint node = g_array_index(xors, guint, i);
        const QissSignal *operands = qiss_xag_node(xag, node)->operands;
        QissSignal known = operands[1];
        QissSignal other = operands[0];
        if (necessary[qiss_signal_node(known)] == QISS_NO_NECESSARY_VALUE) {
            known = operands[0];
            other = operands[1];
        }
        if (necessary[qiss_signal_node(known)] == QISS_NO_NECESSARY_VALUE)
            continue;
        gboolean other_is_zero = necessary[qiss_signal_node(known)] == necessary[node];
        QissSignal one = qiss_signal_negate_if(other, other_is_zero);
        g_array_append_val(ones, one);
        g_array_remove_index_fast(xors, i);
    }
}

gint8 *qiss_xag_necessary_values(const QissXag *xag, QissSignal signal)
{
    g_autofree gint8 *necessary = g_new(gint8, xag->nodes->len);
    memset(necessary, QISS_NO_NECESSARY_VALUE, xag->nodes->len);
    necessary[0] = 0;
    g_autoptr(GArray) ones = g_array_new(FALSE, FALSE, sizeof(QissSignal));
    g_autoptr(GArray) xors = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_append_val(ones, signal);
    /* Each kind of step can enable the other, so they alternate until nothing is new. */
    while (ones->len > 0) {
        if (!propagate_through_ands(xag, necessary, ones, xors))
            return NULL;
        propagate_through_xors(xag, necessary, ones, xors);
    }
    return g_steal_pointer(&necessary);
}
