/* A signal names a Boolean function of the searched qubits: a node of the XOR-AND graph (xag.h), or
 * its negation. Logic synthesis calls this a literal. */
#pragma once

#include <glib.h>

/* Bit 0 says whether the node is negated, so signal ^ 1 is the negation. Bits 1 to 31 are the
 * node's number. The upper 32 bits are the node's shift: the last shift of the schedule whose
 * qubits it is built from. So sorting signals as integers groups them by shift. */
typedef guint64 QissSignal;

/* Node 0 is the constant zero. These two sort before all other signals. */
#define QISS_SIGNAL_FALSE ((QissSignal)0)
#define QISS_SIGNAL_TRUE ((QissSignal)1)

static inline QissSignal qiss_signal_of_node(guint node, guint shift)
{
    return (QissSignal)shift << 32 | node << 1;
}

static inline guint qiss_signal_node(QissSignal signal)
{
    return (guint32)signal >> 1;
}

static inline guint qiss_signal_shift(QissSignal signal)
{
    return signal >> 32;
}

static inline gboolean qiss_signal_is_negated(QissSignal signal)
{
    return (signal & 1) != 0;
}

static inline QissSignal qiss_signal_negate_if(QissSignal signal, gboolean condition)
{
    return condition ? signal ^ 1 : signal;
}

static inline QissSignal qiss_signal_without_negation(QissSignal signal)
{
    return signal & ~(QissSignal)1;
}
