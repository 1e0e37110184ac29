/* Counting: a memoised fold over the DAG. Gate kinds are tallied first and priced later. */
#pragma once

#include "base/number.h"
#include "quantum/circuit/program.h"

/* The first entries count the gates, by QissGate. Rotations of one qubit are also counted by their
 * angle. */
enum {
    QISS_COUNT_T = QISS_N_GATES,
    QISS_COUNT_ARBITRARY_ROTATION,
    QISS_N_COUNT_ENTRIES,
};

/* The limits on days, shifts, shops and options keep one rotation far below 2^63 gates. */
typedef struct {
    gint64 of[QISS_N_COUNT_ENTRIES];
} QissGateCounts;

/* The entry for a phase gate of @angle, or -1 if it is a Clifford gate. */
static inline int qiss_count_entry_of_angle(QissAngle angle)
{
    if (angle % QISS_EIGHTH_TURN != 0)
        return QISS_COUNT_ARBITRARY_ROTATION;
    return angle & QISS_EIGHTH_TURN ? QISS_COUNT_T : -1;
}

void qiss_gate_counts_add(QissGateCounts *sum, const QissGateCounts *part, gint64 times,
                          gboolean inverted);
gint64 qiss_gate_counts_total(const QissGateCounts *counts);
gint64 qiss_gate_counts_column(const QissGateCounts *counts, QissColumn column);

/* The columns of a circuit that was lowered by QISS_RULES_CLIFFORD_T. */
typedef enum {
    QISS_LOGICAL_CLIFFORD,
    QISS_LOGICAL_T,
    QISS_LOGICAL_TOFFOLI,
    QISS_LOGICAL_ROTATION,
    QISS_LOGICAL_MEASUREMENT,
    QISS_N_LOGICAL_OPS,
} QissLogicalOp;

gint64 qiss_gate_counts_logical(const QissGateCounts *counts, QissLogicalOp op);

/* Remembers the tallies of a DAG's blocks. The DAG must not grow meanwhile. */
typedef struct QissCounter QissCounter;

QissCounter *qiss_counter_new(const QissDag *dag);
void qiss_counter_free(QissCounter *counter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissCounter, qiss_counter_free)

const QissGateCounts *qiss_counter_block(QissCounter *counter, const QissBlock *block);

/* A search of J rotations has the gates of @once, and J times those of @per_rotation. */
typedef struct {
    QissGateCounts once, per_rotation;
} QissSearchGateCounts;

typedef enum {
    QISS_AS_TABLED,
    QISS_AS_EXECUTED,
} QissAccounting;

QissSearchGateCounts qiss_counter_search(QissCounter *counter, const QissProgram *program,
                                         QissAccounting accounting);

/* How much each further day adds to that, for as long as no register's width changes. */
QissSearchGateCounts qiss_counter_search_growth(QissCounter *counter, const QissProgram *program,
                                                QissAccounting accounting);

/* Sets @total to @once + @rotations * @per_rotation. */
void qiss_count_whole_search(mpz_t total, gint64 once, gint64 per_rotation, const mpz_t rotations);

/* All gates of one rotation, as it runs. */
gint64 qiss_gates_per_grover_rotation(const QissProgram *program);
