/* Works out truth tables from signals in the middle of the graph, such as the digits of a total.
 *
 * Evaluating forwards from those signals is not enough. A digit is an XOR of several nodes, and the
 * comparison that reads it may XOR the same nodes in another order, or mix those of two digits. Its
 * nodes are then not built from the digit's own node, though the digits determine them.
 *
 * So what is known is kept as linear equations over GF(2), each of which says that a parity has a
 * certain table. They are kept in echelon form by Gaussian elimination: no two have the same last
 * node. A node that reduces to a constant by these equations gets a table. An XOR of true equations
 * is true, so all tables that are derived meet the invariant of truth-tables.h. */
#pragma once

#include "grover/prove/truth-tables.h"

typedef struct {
    QissTruthTables truth;    /* The tables that follow from the equations alone. */
    GHashTable *by_last_node; /* From a node to the equation that ends in it. */
    /* The set of cases in which the equations contradict each other, so that no schedule falls into
     * them. If a word's lowest digit is the constant zero, these include all that make it odd. */
    guint64 *impossible;
} QissParityEquations;

/* Starts with no equation, and with tables over so many @cases. */
void qiss_equations_init(QissParityEquations *equations, const QissXag *xag, QissSignal marked,
                         gint64 cases);
void qiss_equations_clear(QissParityEquations *equations);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissParityEquations, qiss_equations_clear)

/* Adds the equation that @signal has the values of @table, and takes the table over. Returns the
 * last node of the equation once it is reduced, or 0 if it reduced to a constant. */
guint qiss_equations_add(QissParityEquations *equations, QissSignal signal, guint64 *table);

/* Gives @node a table if its operands' tables or the equations determine it. It is to be called for
 * the nodes in ascending order. */
void qiss_equations_evaluate(QissParityEquations *equations, guint node);
