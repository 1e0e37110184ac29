/* From definitions to the DAG. A definition becomes one block for each set of parameters. */
#pragma once

#include "quantum/circuit/dag.h"
#include "quantum/formats/read-qasm-definition.h"

typedef struct QissExpander QissExpander;

/* Faults go to @lexer. */
QissExpander *qiss_expander_new(QissDag *dag, QissLexer *lexer);
void qiss_expander_free(QissExpander *expander);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissExpander, qiss_expander_free)

/* The radians by which the angles of all gates in @block, its callees' included, may together be
 * off from those in the file. It is 0 only if every angle is exact. */
double qiss_expander_angle_error(QissExpander *expander, const QissBlock *block);

/* Counts @bytes more, and fails if they do not fit. */
gboolean qiss_expander_charge(QissExpander *expander, double bytes);

/* Makes room in @block for @count more operations, or fails. */
gboolean qiss_expander_reserve(QissExpander *expander, QissBlock *block, gint64 count);

/* Adds @definition on @qubits to @block. @postfix give its parameters, from those of the caller. */
void qiss_expand(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                 const QissPostfixItem *postfix, guint n_postfix, const QissQasmNumber *callers,
                 const gint64 *qubits);
