#include "quantum/resources/gate-counts.h"

/* Undoing a temporary AND takes an H, a measurement, and a CZ that depends on the outcome. */
#define CLIFFORDS_IN_UNAND 2

/* Both arrays are indexed by the block's id. */
struct QissCounter {
    guint n_blocks;
    QissGateCounts *by_block;
    gboolean *known; /* Whether the block has been counted. */
};

void qiss_gate_counts_add(QissGateCounts *sum, const QissGateCounts *part, gint64 times,
                          gboolean inverted)
{
    if (!inverted) {
        for (int i = 0; i < QISS_N_COUNT_ENTRIES; i++)
            sum->of[i] += times * part->of[i];
        return;
    }
    for (int gate = 0; gate < QISS_N_GATES; gate++)
        sum->of[qiss_gates[gate].inverse] += times * part->of[gate];
    /* Negating an angle leaves a T gate a T gate, and an arbitrary rotation arbitrary. */
    for (int i = QISS_N_GATES; i < QISS_N_COUNT_ENTRIES; i++)
        sum->of[i] += times * part->of[i];
}

gint64 qiss_gate_counts_total(const QissGateCounts *counts)
{
    gint64 count = 0;
    for (int gate = 0; gate < QISS_N_GATES; gate++)
        count += counts->of[gate];
    return count;
}

gint64 qiss_gate_counts_column(const QissGateCounts *counts, QissColumn column)
{
    gint64 count = 0;
    for (int gate = 0; gate < QISS_N_GATES; gate++)
        if (qiss_gates[gate].column == column)
            count += counts->of[gate];
    return count;
}

static gint64 count_cliffords(const QissGateCounts *counts)
{
    const gint64 *of = counts->of;
    gint64 with_angle = of[QISS_GATE_PHASE] + of[QISS_GATE_RX] + of[QISS_GATE_RY];
    gint64 with_clifford_angle = with_angle - of[QISS_COUNT_T] - of[QISS_COUNT_ARBITRARY_ROTATION];
    return of[QISS_GATE_H] + of[QISS_GATE_X] + of[QISS_GATE_CNOT] + with_clifford_angle +
           CLIFFORDS_IN_UNAND * of[QISS_GATE_UNAND];
}

gint64 qiss_gate_counts_logical(const QissGateCounts *counts, QissLogicalOp op)
{
    const gint64 *of = counts->of;
    switch (op) {
    case QISS_LOGICAL_T:
        return of[QISS_COUNT_T];
    case QISS_LOGICAL_TOFFOLI:
        return of[QISS_GATE_CCNOT] + of[QISS_GATE_AND];
    case QISS_LOGICAL_ROTATION:
        return of[QISS_COUNT_ARBITRARY_ROTATION];
    case QISS_LOGICAL_MEASUREMENT:
        return of[QISS_GATE_MEASURE] + of[QISS_GATE_UNAND];
    default:
        g_assert(op == QISS_LOGICAL_CLIFFORD);
        return count_cliffords(counts);
    }
}

QissCounter *qiss_counter_new(const QissDag *dag)
{
    QissCounter *counter = g_new(QissCounter, 1);
    counter->n_blocks = qiss_dag_n_blocks(dag);
    counter->by_block = g_new0(QissGateCounts, counter->n_blocks);
    counter->known = g_new0(gboolean, counter->n_blocks);
    return counter;
}

void qiss_counter_free(QissCounter *counter)
{
    g_free(counter->by_block);
    g_free(counter->known);
    g_free(counter);
}

/* Adds to @counts the gates of so many repeats of @op. */
static void add_op(QissCounter *counter, QissGateCounts *counts, const QissOp *op, gint64 times)
{
    if (op->call) {
        qiss_gate_counts_add(counts, qiss_counter_block(counter, op->call->callee), times,
                             op->call->inverted);
        return;
    }
    counts->of[op->gate] += times;
    if (!qiss_gate_is_rotation(op->gate))
        return;
    int entry = qiss_count_entry_of_angle(op->angle);
    if (entry >= 0)
        counts->of[entry] += times;
}

const QissGateCounts *qiss_counter_block(QissCounter *counter, const QissBlock *block)
{
    g_assert(block->id < counter->n_blocks);
    QissGateCounts *counts = &counter->by_block[block->id];
    if (counter->known[block->id])
        return counts;
    *counts = (QissGateCounts){0};
    for (guint i = 0; i < block->n_ops; i++)
        add_op(counter, counts, &block->ops[i], block->ops[i].repeat.value);
    counter->known[block->id] = TRUE;
    return counts;
}

/* Returns the gates that one more day adds to @block. It assumes that no repeat that grows with the
 * days lies inside another, so that the counts are linear in the days. */
static QissGateCounts count_growth(QissCounter *counter, const QissBlock *block)
{
    QissGateCounts growth = {0};
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->repeat.per_day != 0) {
            add_op(counter, &growth, op, op->repeat.per_day);
        } else if (op->call) {
            QissGateCounts inner = count_growth(counter, op->call->callee);
            qiss_gate_counts_add(&growth, &inner, op->repeat.value, op->call->inverted);
        }
    }
    return growth;
}

static QissGateCounts count_gates(QissCounter *counter, const QissBlock *block)
{
    return *qiss_counter_block(counter, block);
}

/* Either count_gates or count_growth. */
typedef QissGateCounts (*CountFunc)(QissCounter *counter, const QissBlock *block);

static QissSearchGateCounts count_search(QissCounter *counter, const QissProgram *program,
                                         QissAccounting accounting, CountFunc count)
{
    QissBlock *const *roots = program->roots;
    QissSearchGateCounts search = {.once = count(counter, roots[QISS_ROOT_MEASURE])};
    if (accounting == QISS_AS_TABLED) {
        search.per_rotation = count(counter, roots[QISS_ROOT_TABLE]);
    } else {
        QissGateCounts preparation = count(counter, roots[QISS_ROOT_PREPARE]);
        qiss_gate_counts_add(&search.once, &preparation, 1, FALSE);
        search.per_rotation = count(counter, roots[QISS_ROOT_ROTATION]);
    }
    return search;
}

QissSearchGateCounts qiss_counter_search(QissCounter *counter, const QissProgram *program,
                                         QissAccounting accounting)
{
    return count_search(counter, program, accounting, count_gates);
}

QissSearchGateCounts qiss_counter_search_growth(QissCounter *counter, const QissProgram *program,
                                                QissAccounting accounting)
{
    return count_search(counter, program, accounting, count_growth);
}

void qiss_count_whole_search(mpz_t total, gint64 once, gint64 per_rotation, const mpz_t rotations)
{
    QISS_BIG(fixed);
    mpz_set_si(fixed, once);
    mpz_mul_si(total, rotations, per_rotation);
    mpz_add(total, total, fixed);
}

gint64 qiss_gates_per_grover_rotation(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    return qiss_gate_counts_total(qiss_counter_block(counter, program->roots[QISS_ROOT_ROTATION]));
}
