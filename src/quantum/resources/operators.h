/* The table of operators, which is the QISS paper's Table 4: the gates of one use of each building
 * block, such as a QFT or an adder.
 *
 * An operator is a block that has an operator_name. Blocks that agree in that name, in their number
 * of arguments and in their gates of each kind share a row, as adders of different constants do. */
#pragma once

#include "quantum/resources/gate-counts.h"

typedef struct {
    const char *name;    /* It is a static text, so the row may outlive the DAG. */
    gboolean decomposed; /* The counts are those after QISS_RULES_DECOMPOSE. */
    gint64 qubits;       /* The arguments that it acts on. */
    QissGateCounts counts;
} QissOperator;

/* Returns the QissOperators of @program. Each is listed whole, and then decomposed if that differs.
 * It adds blocks to the DAG. */
GArray *qiss_operators_list(const QissProgram *program);
