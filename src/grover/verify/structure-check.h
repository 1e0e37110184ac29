/* Checks the parts of a search that stand around the oracle. There are three checks:
 *
 *  1. The preparation, the Grover rotation and the measurement have the structure of Grover's
 *     search (quantum/circuit/grover-parts.h). This is read from the gates.
 *  2. The reflection inside the diffuser negates the all-zero state and no other. This is
 *     simulated, on every basis state or on a sample.
 *  3. The block that is counted for the paper's Table 5 has the gate counts of what really runs. */
#pragma once

#include "base/progress.h"
#include "quantum/circuit/grover-parts.h"

typedef struct {
    gint64 checked;          /* How many basis states ran through the reflection. */
    gint64 mismatches;       /* How many of those were wrong, or 1 if another check failed. */
    gboolean used_tolerance; /* Some state ran in floating point. */
    char *fault;             /* The first fault in words, or NULL. The caller frees it. */
    QissBlock *oracle;       /* The oracle, or NULL if the first check failed. */
} QissStructureCheck;

/* Checks @program as a search on its first @bits qubits. If @samples is 0, every state runs through
 * the reflection. Otherwise the all-zero state does, then the states with a single one (at least a
 * few thousand, if there are so many), and then @samples random ones.
 *
 * A wrong circuit is a fault in @structure. FALSE means that the check could not be run. */
gboolean qiss_check_structure(QissStructureCheck *structure, const QissProgram *program,
                              gint64 bits, gint64 samples, guint64 seed,
                              const QissProgress *progress, GError **error);
