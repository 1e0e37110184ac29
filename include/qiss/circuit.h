/* Circuits: the counts of one rotation, without a report. */
#pragma once

#include <qiss/model.h>

G_BEGIN_DECLS

/* One rotation of Grover's search for a line and a number of days, built and counted. */
typedef struct QissCircuit QissCircuit;

typedef enum {
    QISS_CIRCUIT_DEFAULT = 0,
    QISS_CIRCUIT_DECOMPOSE = 1 << 0, /* rewrite CCPhase and Toffoli gates */
    QISS_CIRCUIT_NO_COST = 1 << 1,   /* leave out the cost test */
} QissCircuitFlags;

/* The six columns of the paper's gate tables. */
typedef enum {
    QISS_COLUMN_ONE_QUBIT,
    QISS_COLUMN_MULTI_CONTROLLED,
    QISS_COLUMN_CCPHASE,
    QISS_COLUMN_CPHASE,
    QISS_COLUMN_TOFFOLI,
    QISS_COLUMN_CNOT,
} QissColumn;

/** Builds the circuit called @name ("fourier", "published", "toffoli" or "narrow") for @days days
 * of @model. The circuit does not refer to @model afterwards. Returns NULL on error. */
QISS_PUBLIC QissCircuit *qiss_circuit_new(const QissModel *model, const char *name, gint64 days,
                                          QissCircuitFlags flags, GError **error);

/** Frees @circuit, which may be NULL. */
QISS_PUBLIC void qiss_circuit_free(QissCircuit *circuit);

/** Returns the number of qubits, with multi-controlled gates left whole. */
QISS_PUBLIC guint64 qiss_circuit_get_qubits(const QissCircuit *circuit);

/** Returns the gates of @column in the accounting of the paper's Table 5, which counts the
 * preparation in the oracle and again in its inverse. */
QISS_PUBLIC guint64 qiss_circuit_get_total(const QissCircuit *circuit, QissColumn column);

/** Returns the gates of @column in the circuit that runs: preparation, rotation, measurement. */
QISS_PUBLIC guint64 qiss_circuit_get_executed(const QissCircuit *circuit, QissColumn column);

/** Returns why the circuit can mark wrong schedules, or NULL if it cannot. Only "published" can.
 * The text belongs to @circuit. */
QISS_PUBLIC const char *qiss_circuit_get_warning(const QissCircuit *circuit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissCircuit, qiss_circuit_free)

G_END_DECLS
