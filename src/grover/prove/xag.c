#include "grover/prove/xag.h"
#include "base/random.h"

#include <string.h>

QissPolynomial *qiss_polynomial_new(void)
{
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(QissPolynomialTerm)),
                               &(QissPolynomialTerm){QISS_SIGNAL_TRUE, 0}, 1);
}

guint qiss_polynomial_add(QissPolynomial *polynomial, QissSignal signal, QissAngle weight)
{
    if (signal & 1) {
        QISS_TERM(polynomial, 0).weight += weight;
        return qiss_polynomial_add(polynomial, signal ^ 1, -weight);
    }
    if (signal == QISS_SIGNAL_FALSE || weight == 0)
        return polynomial->len;
    guint at = 1;
    for (guint end = polynomial->len; at < end;) {
        guint middle = (at + end) / 2;
        if (QISS_TERM(polynomial, middle).signal < signal)
            at = middle + 1;
        else
            end = middle;
    }
    if (at == polynomial->len || QISS_TERM(polynomial, at).signal != signal)
        g_array_insert_vals(polynomial, at, &(QissPolynomialTerm){signal, weight}, 1);
    else if ((QISS_TERM(polynomial, at).weight += weight) == 0)
        g_array_remove_index(polynomial, at);
    return at;
}

gboolean qiss_polynomial_equal(gconstpointer polynomial, gconstpointer other)
{
    const QissPolynomial *a = polynomial;
    const QissPolynomial *b = other;
    return a->len == b->len && memcmp(a->data, b->data, a->len * sizeof(QissPolynomialTerm)) == 0;
}

/* Near the later node's number, so that one shift's gates share the processor's cache. */
static guint hash_operands(gconstpointer key)
{
    guint64 pair = GPOINTER_TO_SIZE(key);
    guint later = MAX(pair >> 32, (guint32)pair);
    return later + qiss_random_next(&pair) % 4096;
}

static guint hash_angle(gconstpointer key)
{
    const QissPolynomial *polynomial = key;
    return qiss_signal_node(QISS_TERM(polynomial, polynomial->len - 1).signal);
}

static guint add_node(QissXag *xag, QissNode node)
{
    node.newest_leaf = node.kind != QISS_NODE_XOR
                           ? xag->nodes->len
                           : MAX(qiss_xag_newest_leaf(xag, node.operands[0]),
                                 qiss_xag_newest_leaf(xag, node.operands[1]));
    return g_array_append_val(xag->nodes, node)->len - 1;
}

void qiss_xag_init(QissXag *xag, gint64 shifts, int shift_bits)
{
    *xag = (QissXag){g_array_new(FALSE, FALSE, sizeof(QissNode)),
                     g_hash_table_new(hash_operands, NULL),
                     g_hash_table_new_full(hash_angle, qiss_polynomial_equal,
                                           (GDestroyNotify)g_array_unref, NULL)};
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

/* @a is below @b, for both kinds. So the order within the key tells an AND from an XOR. */
static QissSignal find_or_add_gate(QissXag *xag, QissNodeKind kind, QissSignal a, QissSignal b)
{
    gpointer key =
        GSIZE_TO_POINTER(kind == QISS_NODE_AND ? a << 32 | (guint32)b : b << 32 | (guint32)a);
    guint node = GPOINTER_TO_UINT(g_hash_table_lookup(xag->gates, key));
    if (node == 0) {
        node = add_node(xag, (QissNode){.kind = kind, .shift = b >> 32, .operands = {a, b}});
        g_hash_table_insert(xag->gates, key, GUINT_TO_POINTER(node));
    }
    return b >> 32 << 32 | node << 1;
}

QissSignal qiss_xag_and(QissXag *xag, QissSignal a, QissSignal b)
{
    if (a > b)
        return qiss_xag_and(xag, b, a);
    if (a == QISS_SIGNAL_FALSE || a == (b ^ 1))
        return QISS_SIGNAL_FALSE;
    return a == QISS_SIGNAL_TRUE || a == b ? b : find_or_add_gate(xag, QISS_NODE_AND, a, b);
}

QissSignal qiss_xag_xor(QissXag *xag, QissSignal a, QissSignal b)
{
    if (a > b)
        return qiss_xag_xor(xag, b, a);
    if (a <= QISS_SIGNAL_TRUE || a >> 1 == b >> 1)
        return a ^ b;
    return find_or_add_gate(xag, QISS_NODE_XOR, a & ~1UL, b & ~1UL) ^ ((a ^ b) & 1);
}

QissSignal qiss_xag_readout(QissXag *xag, const QissPolynomial *polynomial)
{
    guint node = GPOINTER_TO_UINT(g_hash_table_lookup(xag->readouts, polynomial));
    if (node == 0) {
        QissPolynomial *copy = g_array_copy((QissPolynomial *)polynomial);
        guint shift = QISS_TERM(polynomial, polynomial->len - 1).signal >> 32;
        node = add_node(xag, (QissNode){.kind = QISS_NODE_READOUT, .shift = shift, .angle = copy});
        g_hash_table_insert(xag->readouts, copy, GUINT_TO_POINTER(node));
    }
    return qiss_xag_signal(xag, node);
}

/* Notes that the signals of @ones are one, and so their ANDs' operands. Adds the XORs to @xors. */
static gboolean propagate_through_ands(const QissXag *xag, gint8 *necessary, GArray *ones,
                                       GArray *xors)
{
    for (guint i = 0; i < ones->len; i++) {
        QissSignal signal = g_array_index(ones, QissSignal, i);
        guint node = qiss_signal_node(signal);
        gint8 value = (gint8)(~signal & 1);
        if (necessary[node] == !value)
            return FALSE;
        if (necessary[node] < 0 && qiss_xag_node(xag, node)->kind == QISS_NODE_XOR)
            g_array_append_val(xors, node);
        if (necessary[node] < 0 && qiss_xag_node(xag, node)->kind == QISS_NODE_AND && value)
            g_array_append_vals(ones, qiss_xag_node(xag, node)->operands, 2);
        necessary[node] = value;
    }
    g_array_set_size(ones, 0);
    return TRUE;
}

gint8 *qiss_xag_necessary_values(const QissXag *xag, QissSignal signal)
{
    g_autofree gint8 *necessary = memset(g_malloc(xag->nodes->len), -1, xag->nodes->len);
    necessary[0] = 0;
    g_autoptr(GArray) ones = g_array_new(FALSE, FALSE, sizeof signal);
    g_autoptr(GArray) xors = g_array_new(FALSE, FALSE, sizeof(guint));
    for (g_array_append_val(ones, signal); ones->len > 0;) {
        if (!propagate_through_ands(xag, necessary, ones, xors))
            return NULL;
        /* One operand of an XOR gives the other. That climbs a ladder, rung by rung. */
        for (guint i = xors->len; i-- > 0;) {
            guint node = g_array_index(xors, guint, i);
            const QissSignal *pair = qiss_xag_node(xag, node)->operands;
            int known = necessary[qiss_signal_node(pair[1])] >= 0;
            gint8 value = necessary[qiss_signal_node(pair[known])];
            if (value < 0)
                continue;
            g_array_append_vals(ones, &(QissSignal){pair[!known] ^ (value == necessary[node])}, 1);
            g_array_remove_index_fast(xors, i);
        }
    }
    return g_steal_pointer(&necessary);
}
