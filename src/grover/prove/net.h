/* Boolean functions of the searched qubits, as a network in which no node is made twice. So equal
 * signals are equal functions. Unequal signals may be too. */
#pragma once

#include "quantum/circuit/gate.h"

/* From the top: the last shift that it depends on, its node, and a bit that negates it. */
typedef guint64 QissSignal;

#define QISS_NEVER ((QissSignal)0)
#define QISS_ALWAYS ((QissSignal)1)

static inline guint qiss_signal_node(QissSignal signal)
{
    return (guint32)signal >> 1;
}

typedef struct {
    QissSignal signal;
    QissAngle weight;
} QissFormTerm;

/* A form is a sum of terms, modulo a whole turn: first one of QISS_ALWAYS, and then signals that
 * are not negated, in ascending order. */
typedef GArray QissForm;

#define QISS_TERM(form, index) g_array_index(form, QissFormTerm, index)

QissForm *qiss_form_new(void);

/* Returns the index of the first term that changed, not counting the constant. */
guint qiss_form_add(QissForm *form, QissSignal signal, QissAngle weight);
gboolean qiss_form_equal(gconstpointer form, gconstpointer other);

typedef enum {
    QISS_NODE_ZERO,
    QISS_NODE_INPUT,
    QISS_NODE_AND,
    QISS_NODE_XOR,   /* of signals that are not negated */
    QISS_NODE_DIGIT, /* whether a form, which is always zero or half a turn, is half a turn */
} QissNodeKind;

typedef struct {
    QissNodeKind kind;
    guint shift;
    guint newest_leaf; /* the node itself; or, for an XOR, the greater of its operands' */
    QissSignal operands[2];
    QissForm *angle;
} QissNode;

/* Node 0 is zero, and node 1 + i is searched qubit i. Operands come before their node. */
typedef struct {
    GArray *nodes;
    GHashTable *gates, *readouts;
} QissNet;

void qiss_net_init(QissNet *net, gint64 shifts, int shift_bits);
void qiss_net_clear(QissNet *net);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissNet, qiss_net_clear)

static inline const QissNode *qiss_net_node(const QissNet *net, guint node)
{
    return &g_array_index(net->nodes, QissNode, node);
}

static inline QissSignal qiss_net_signal(const QissNet *net, guint node)
{
    return (QissSignal)qiss_net_node(net, node)->shift << 32 | node << 1;
}

static inline guint qiss_net_newest(const QissNet *net, QissSignal signal)
{
    return qiss_net_node(net, qiss_signal_node(signal))->newest_leaf;
}

QissSignal qiss_net_and(QissNet *net, QissSignal a, QissSignal b);
QissSignal qiss_net_xor(QissNet *net, QissSignal a, QissSignal b);
QissSignal qiss_net_digit(QissNet *net, const QissForm *form);

/* For each node, -1 or a value that it must have for @signal to be one. NULL if it never is. */
gint8 *qiss_net_demands(const QissNet *net, QissSignal signal);
