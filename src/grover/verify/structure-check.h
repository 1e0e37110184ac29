/* Checks what stands around the oracle: the preparation, the diffuser and the measurement. */
#pragma once

#include "base/progress.h"
#include "quantum/circuit/grover-parts.h"

typedef struct {
    gint64 checked;          /* basis states that ran through the diffuser's reflection */
    gint64 mismatches;       /* among those; or 1 if the circuit does not have Grover's form */
    gboolean used_tolerance; /* some state ran in floating point */
    char *fault;             /* the first, or NULL */
    QissBlock *oracle;       /* NULL if it could not be told apart */
} QissStructureCheck;

/* The reflection must negate the all-zero state of the first @bits qubits alone. With @samples of 0
 * every state is run. Otherwise about so many are, and at least a few thousand, chosen near the
 * all-zero one. */
gboolean qiss_check_structure(QissStructureCheck *structure, const QissProgram *program,
                              gint64 bits, gint64 samples, guint64 seed,
                              const QissProgress *progress, GError **error);
