/* The component table: the gates of a search, broken down by the parts of the circuit.
 *
 * A builder names a part by giving a label to its call (QissCall). Calls without a label are looked
 * through. All the calls that have one label make one row, however often they run. If a call is
 * marked lists_parts, the labelled calls within it become rows below its own, so the table is a
 * tree, listed in preorder.
 *
 * The time is at most the size of the DAG for each row that lists its parts. */
#pragma once

#include "quantum/resources/gate-counts.h"

/* One row: all the calls that have one label, and their gates together. */
typedef struct {
    const char *name;  /* The label, which lives as long as the DAG. */
    int depth;         /* From 0. A row is a part of the nearest one above it that is less deep. */
    gboolean repeated; /* It is in every Grover rotation, and the figures are those of one. */
    gboolean is_uncompute; /* It is an earlier row, run backwards. */
    gboolean is_from_file; /* Its name comes from a user's file, and so is not set as a symbol. */
    gint64 calls;
    QissGateCounts counts;
} QissComponent;

/* Returns the QissComponents of a search, in the order in which they first run. The rows of the
 * Grover rotation are left out unless the search @has_rotations. */
GArray *qiss_components_list(QissCounter *counter, const QissProgram *program,
                             QissAccounting accounting, gboolean has_rotations);
