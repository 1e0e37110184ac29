/* Counting: a memoised fold over the DAG. Gate kinds are tallied first and priced later. */
#pragma once

#include "base/number.h"
#include "quantum/circuit/program.h"

/* The first entries count the gates, by QissGate. Rotations of one qubit are also counted by their
 * angle. */
enum {
    QISS_TALLY_T = QISS_N_GATES,
    QISS_TALLY_ROTATION,
    QISS_TALLY_SIZE,
};

/* The limits on days, shifts, shops and options keep one rotation far below 2^63 gates. */
typedef struct {
    gint64 of[QISS_TALLY_SIZE];
} QissTally;

/* The entry for a phase gate of @angle, or -1 if it is a Clifford gate. */
static inline int qiss_tally_angle_entry(QissAngle angle)
{
    if (angle % QISS_EIGHTH_TURN != 0)
        return QISS_TALLY_ROTATION;
    return angle & QISS_EIGHTH_TURN ? QISS_TALLY_T : -1;
}

void qiss_tally_add(QissTally *sum, const QissTally *part, gint64 times, gboolean inverted);
gint64 qiss_tally_gates(const QissTally *tally);
gint64 qiss_tally_column(const QissTally *tally, QissColumn column);

/* The columns of a circuit that was lowered by QISS_RULES_CLIFFORD_T. */
typedef enum {
    QISS_PRICE_CLIFFORD,
    QISS_PRICE_T,
    QISS_PRICE_TOFFOLI,
    QISS_PRICE_ROTATION,
    QISS_PRICE_MEASUREMENT,
    QISS_N_PRICES,
} QissPrice;

gint64 qiss_tally_price(const QissTally *tally, QissPrice price);

/* Remembers the tallies of a DAG's blocks. The DAG must not grow meanwhile. */
typedef struct QissCounter QissCounter;

QissCounter *qiss_counter_new(const QissDag *dag);
void qiss_counter_free(QissCounter *counter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissCounter, qiss_counter_free)

const QissTally *qiss_counter_tally(QissCounter *counter, const QissBlock *block);

/* A search of J rotations has the gates of @once, and J times those of @each. */
typedef struct {
    QissTally once, per_rotation;
} QissSearchTally;

typedef enum {
    QISS_AS_TABLED,
    QISS_AS_EXECUTED,
} QissAccounting;

QissSearchTally qiss_counter_search(QissCounter *counter, const QissProgram *program,
                                    QissAccounting accounting);

/* How much each further day adds to that, for as long as no register's width changes. */
QissSearchTally qiss_counter_search_growth(QissCounter *counter, const QissProgram *program,
                                           QissAccounting accounting);

/* Sets @total to @once + @rotations * @each. */
void qiss_count_over(mpz_t total, gint64 once, gint64 each, const mpz_t rotations);

/* All gates of one rotation, as it runs. */
gint64 qiss_rotation_gates(const QissProgram *program);
