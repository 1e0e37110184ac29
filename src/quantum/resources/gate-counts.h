/* Counts the gates of a circuit exactly, from its DAG.
 *
 * A block's counts are those of its own gates, plus those of each callee times its repeats. They
 * are memoised, so the time follows the size of the DAG and not that of the circuit. Gates are
 * counted by kind, and the kinds are grouped only afterwards: into the columns of the QISS paper's
 * tables, or into the operations of a fault-tolerant machine.
 *
 * The rest of this folder builds on these counts. components.h and operators.h break them down.
 * logical.h adds the depths (depth.h) and the T total of a whole search. physical.h turns that into
 * physical qubits and run time, from models of the hardware (hardware.h), the error-correcting code
 * (surface-code.h) and the T factories (factory.h).
 *
 * "Rotation" has two meanings here. A Grover rotation is one oracle and one diffuser. An arbitrary
 * rotation is a one-qubit gate whose angle is no multiple of pi / 4. */
#pragma once

#include "base/number.h"
#include "quantum/circuit/program.h"

/* The indices of QissGateCounts. The first are the QissGates. A PHASE, RX or RY gate that is no
 * Clifford gate is counted a second time, by its angle, in one of the two that follow. */
enum {
    QISS_COUNT_T = QISS_N_GATES,   /* The angle is an odd multiple of pi / 4. */
    QISS_COUNT_ARBITRARY_ROTATION, /* The angle is no multiple of pi / 4. */
    QISS_N_COUNT_ENTRIES,
};

/* The limits on days, shifts, shops and options keep one Grover rotation far below 2^63 gates. Only
 * the counts of a whole search need big integers. */
typedef struct {
    gint64 of[QISS_N_COUNT_ENTRIES];
} QissGateCounts;

/* Returns the second entry in which a rotation by @angle counts, or -1 if it is a Clifford gate. */
static inline int qiss_count_entry_of_angle(QissAngle angle)
{
    if (angle % QISS_EIGHTH_TURN != 0)
        return QISS_COUNT_ARBITRARY_ROTATION;
    return angle & QISS_EIGHTH_TURN ? QISS_COUNT_T : -1;
}

/* Adds @times * @part to @sum. If @inverted, each gate of @part counts as its inverse, so that an
 * AND becomes an UNAND. @times may be negative. */
void qiss_gate_counts_add(QissGateCounts *sum, const QissGateCounts *part, gint64 times,
                          gboolean inverted);

/* Returns the number of gates of all kinds. */
gint64 qiss_gate_counts_total(const QissGateCounts *counts);

/* Returns the number of gates in one @column of the paper's tables. */
gint64 qiss_gate_counts_column(const QissGateCounts *counts, QissColumn column);

/* The kinds of operation that a fault-tolerant estimate tells apart. */
typedef enum {
    QISS_LOGICAL_CLIFFORD,
    QISS_LOGICAL_T,
    QISS_LOGICAL_TOFFOLI,     /* A CCNOT, or a temporary AND. */
    QISS_LOGICAL_ROTATION,    /* An arbitrary rotation. */
    QISS_LOGICAL_MEASUREMENT, /* Undoing a temporary AND takes one too. */
    QISS_N_LOGICAL_OPS,
} QissLogicalOp;

/* Returns the number of operations of one kind. The circuit must have been lowered by
 * QISS_RULES_CLIFFORD_T, since other gates are not counted. */
gint64 qiss_gate_counts_logical(const QissGateCounts *counts, QissLogicalOp op);

/* Remembers the counts of a DAG's blocks. It knows only the blocks that existed when it was made,
 * and those must not change while it is in use. */
typedef struct QissCounter QissCounter;

QissCounter *qiss_counter_new(const QissDag *dag);
void qiss_counter_free(QissCounter *counter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissCounter, qiss_counter_free)

/* Returns the counts of one run of @block, with all that it calls. They belong to @counter. */
const QissGateCounts *qiss_counter_block(QissCounter *counter, const QissBlock *block);

/* A search of J Grover rotations has the gates of @once, and J times those of @per_rotation. */
typedef struct {
    QissGateCounts once;
    QissGateCounts per_rotation;
} QissSearchGateCounts;

/* Where the preparation of the initial state is counted. */
typedef enum {
    /* As in the paper's Table 5: in each oracle, and again in its inverse. */
    QISS_AS_TABLED,
    /* As the circuit runs: once, before the first Grover rotation. */
    QISS_AS_EXECUTED,
} QissAccounting;

QissSearchGateCounts qiss_counter_search(QissCounter *counter, const QissProgram *program,
                                         QissAccounting accounting);

/* Returns how much each further day adds to the counts of qiss_counter_search. That holds for as
 * long as no register's width changes, which gives a linear formula in the days. */
QissSearchGateCounts qiss_counter_search_growth(QissCounter *counter, const QissProgram *program,
                                                QissAccounting accounting);

/* Sets @total to @once + @rotations * @per_rotation, for so many Grover rotations. */
void qiss_count_whole_search(mpz_t total, gint64 once, gint64 per_rotation, const mpz_t rotations);

/* Returns the number of gates in one Grover rotation, as it runs. */
gint64 qiss_gates_per_grover_rotation(const QissProgram *program);
