/* The rows of the component and operator tables, read from the DAG's labels. */
#pragma once

#include "quantum/resources/gate-counts.h"

/* All the calls that have one label, and their gates together. */
typedef struct {
    const char *name;
    int depth;             /* a row is a part of the nearest one above it that is less deep */
    gboolean repeated;     /* it is in every rotation, and the figures are those of one */
    gboolean is_uncompute; /* it is an earlier row, backwards */
    gboolean is_from_file; /* its name is from a file, and so is no symbol */
    gint64 calls;
    QissGateCounts counts;
} QissComponent;

/* The QissComponents of a search, in the order in which they first run. */
GArray *qiss_components_list(QissCounter *counter, const QissProgram *program,
                             QissAccounting accounting, gboolean has_rotations);

typedef struct {
    const char *name;
    gboolean decomposed;
    gint64 qubits;
    QissGateCounts counts;
} QissOperator;

/* As in the paper's Table 4: each kind and size of operator whole, and then decomposed if that
 * differs. Adds blocks to the DAG. The QissOperators may outlive it. */
GArray *qiss_operators_list(const QissProgram *program);
