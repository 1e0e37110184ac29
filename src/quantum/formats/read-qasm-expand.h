/* Turns each use of a gate in an OpenQASM file into operations of the DAG.
 *
 * A built-in gate becomes one or a few gates in place. A gate that the file defines becomes a call.
 * A block has no parameters, so there is one block for each pair of a definition and the values of
 * its parameters. These blocks are memoized: the body is expanded at the first use, and later uses
 * share it. So the DAG stays small even where nested definitions unroll to exponentially many
 * gates.
 *
 * A file can still make the pairs grow exponentially, so the expander also holds the memory budget
 * of the whole reader. And it adds up, for each block, the error of the angles that were rounded.
 */
#pragma once

#include "quantum/circuit/dag.h"
#include "quantum/formats/read-qasm-definition.h"

typedef struct QissExpander QissExpander;

/* New blocks join @dag, and errors go to @lexer. */
QissExpander *qiss_expander_new(QissDag *dag, QissLexer *lexer);
void qiss_expander_free(QissExpander *expander);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissExpander, qiss_expander_free)

/* The radians by which the angles of all gates in @block, its callees' included, may together be
 * off from those in the file. It is 0 only if every angle is exact. */
double qiss_expander_angle_error(QissExpander *expander, const QissBlock *block);

/* Charges so many @bytes to the reader's budget, and fails if they do not fit. */
gboolean qiss_expander_charge(QissExpander *expander, double bytes);

/* Charges for evaluating so many postfix @items. That takes time rather than memory, but charging
 * it makes the limit on memory bound the time too. */
gboolean qiss_expander_charge_evaluation(QissExpander *expander, double items);

/* Makes room in @block for @count more operations and charges for it, or fails. */
gboolean qiss_expander_reserve(QissExpander *expander, QissBlock *block, gint64 count);

/* Appends to @block one use of @definition on @qubits, which must be distinct. The @n_postfix items
 * of @postfix give its parameters. They may refer to @caller_values, the parameters of the
 * enclosing definition, which is NULL at the top level of the file. */
void qiss_expand(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                 const QissPostfixItem *postfix, guint n_postfix,
                 const QissQasmNumber *caller_values, const gint64 *qubits);
