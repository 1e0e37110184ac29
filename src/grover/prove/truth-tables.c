#include "grover/prove/truth-tables.h"

#include <string.h>

#define STAGE_NODE(truth, index) g_array_index((truth)->stage_nodes, guint, index)

void qiss_truth_init(QissTruthTables *truth, const QissXag *xag, QissSignal marked)
{
    /* The constant tables are long enough for any stage. */
    gsize bytes = QISS_MAX_CASES / 8;
    *truth = (QissTruthTables){.xag = xag,
                               .necessary = qiss_xag_necessary_values(xag, marked),
                               .tables = g_new0(guint64 *, xag->nodes->len),
                               .constants = {g_malloc0(bytes), g_malloc(bytes)},
                               .stage_nodes = g_array_new(FALSE, FALSE, sizeof(guint))};
    memset(truth->constants[1], 0xff, bytes);
    truth->tables[0] = truth->constants[0];
}

static void forget_stage_tables(QissTruthTables *truth)
{
    for (guint i = 0; i < truth->stage_nodes->len; i++)
        g_clear_pointer(&truth->tables[STAGE_NODE(truth, i)], g_free);
    g_array_set_size(truth->stage_nodes, 0);
}

void qiss_truth_clear(QissTruthTables *truth)
{
    forget_stage_tables(truth);
    g_array_unref(truth->stage_nodes);
    g_free(truth->necessary);
    g_free(truth->tables);
    g_free(truth->constants[0]);
    g_free(truth->constants[1]);
}

void qiss_truth_begin_stage(QissTruthTables *truth, gint64 cases)
{
    g_assert(cases > 0 && cases <= QISS_MAX_CASES);
    forget_stage_tables(truth);
    truth->table_length = (cases + 63) / 64;
}

void qiss_truth_set_table(QissTruthTables *truth, guint node, guint64 *table)
{
    g_assert(!truth->tables[node]);
    truth->tables[node] = table;
    g_array_append_val(truth->stage_nodes, node);
}

static const guint64 *table_of(const QissTruthTables *truth, QissSignal signal)
{
    return truth->tables[qiss_signal_node(signal)];
}

/* The values of @signal in a chunk of 64 cases. */
static guint64 chunk_of(const QissTruthTables *truth, QissSignal signal, gint64 chunk)
{
    guint64 negation = qiss_signal_is_negated(signal) ? G_MAXUINT64 : 0;
    return table_of(truth, signal)[chunk] ^ negation;
}

/* Adds up the terms of @angle in 64 cases at once, with a bit-sliced ripple-carry adder: places[k]
 * holds bit k of the sum for each case. A readout's angle is zero or half a turn, so the top bit of
 * the sum is the readout's value. */
static guint64 evaluate_readout(const QissTruthTables *truth, const QissPolynomial *angle,
                                gint64 chunk)
{
    guint64 places[64] = {0};
    for (guint i = 0; i < angle->len; i++) {
        QissPolynomialTerm term = QISS_TERM(angle, i);
        guint64 is_set = chunk_of(truth, term.signal, chunk);
        guint64 carry = 0;
        for (int place = 64 - qiss_angle_bits(term.weight); place < 64; place++) {
            guint64 added = ((term.weight >> place) & 1) ? is_set : 0;
            guint64 before = places[place];
            places[place] ^= added ^ carry;
            carry = (before & added) | (carry & (before ^ added));
        }
    }
    return places[63];
}

static gboolean can_evaluate(const QissTruthTables *truth, const QissNode *node)
{
    if (node->kind == QISS_NODE_INPUT)
        return FALSE;
    if (node->kind != QISS_NODE_READOUT)
        return table_of(truth, node->operands[0]) && table_of(truth, node->operands[1]);
    for (guint i = 0; i < node->angle->len; i++)
        if (!table_of(truth, QISS_TERM(node->angle, i).signal))
            return FALSE;
    return TRUE;
}

static guint64 evaluate_chunk(const QissTruthTables *truth, const QissNode *node, gint64 chunk)
{
    if (node->kind == QISS_NODE_READOUT)
        return evaluate_readout(truth, node->angle, chunk);
    guint64 a = chunk_of(truth, node->operands[0], chunk);
    guint64 b = chunk_of(truth, node->operands[1], chunk);
    return node->kind == QISS_NODE_AND ? a & b : a ^ b;
}

/* A node is a function of its operands, so if their tables meet the invariant, so does its own. */
void qiss_truth_evaluate(QissTruthTables *truth, guint node)
{
    const QissNode *own = qiss_xag_node(truth->xag, node);
    if (truth->tables[node] || !can_evaluate(truth, own))
        return;
    guint64 *table = qiss_truth_new_table(truth);
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++)
        table[chunk] = evaluate_chunk(truth, own, chunk);
    qiss_truth_set_table(truth, node, table);
}

/* Returns the set of cases that are surely unmarked. */
static guint64 *find_unmarked_cases(const QissTruthTables *truth)
{
    if (!truth->necessary)
        return g_memdup2(truth->constants[1], truth->table_length * sizeof(guint64));
    guint64 *unmarked = qiss_truth_new_table(truth);
    for (guint i = 0; i < truth->stage_nodes->len; i++) {
        guint node = STAGE_NODE(truth, i);
        if (truth->necessary[node] == QISS_NO_NECESSARY_VALUE)
            continue;
        guint64 needed = truth->necessary[node] ? G_MAXUINT64 : 0;
        for (gint64 chunk = 0; chunk < truth->table_length; chunk++)
            unmarked[chunk] |= truth->tables[node][chunk] ^ needed;
    }
    return unmarked;
}

gint64 qiss_truth_find_case(const QissTruthTables *truth, const guint64 *cases, gboolean may_mark)
{
    g_autofree guint64 *unmarked = find_unmarked_cases(truth);
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++) {
        guint64 found = cases[chunk] & (may_mark ? ~unmarked[chunk] : unmarked[chunk]);
        if (found)
            return 64 * chunk + __builtin_ctzl(found);
    }
    return -1;
}

/* Whether @table has a single @value on the set @cases. */
static gboolean is_constant_on(const QissTruthTables *truth, const guint64 *table,
                               const guint64 *cases, int *value)
{
    guint64 ones = 0;
    guint64 zeros = 0;
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++) {
        ones |= cases[chunk] & table[chunk];
        zeros |= cases[chunk] & ~table[chunk];
        if (ones && zeros)
            return FALSE;
    }
    g_assert(ones || zeros);
    *value = ones ? 1 : 0;
    return TRUE;
}

void qiss_truth_assume(QissTruthTables *truth, const guint64 *cases)
{
    for (guint i = truth->stage_nodes->len; i-- > 0;) {
        guint node = STAGE_NODE(truth, i);
        int value = 0;
        if (!is_constant_on(truth, truth->tables[node], cases, &value))
            continue;
        g_free(truth->tables[node]);
        truth->tables[node] = truth->constants[value];
        g_array_remove_index_fast(truth->stage_nodes, i);
        /* A node that always lacks its necessary value leaves no remaining schedule marked. */
        if (truth->necessary && truth->necessary[node] == !value)
            g_clear_pointer(&truth->necessary, g_free);
    }
}

gboolean qiss_truth_constants_imply(QissTruthTables *truth, QissSignal signal)
{
    qiss_truth_begin_stage(truth, 1);
    for (guint node = 0; node <= qiss_signal_node(signal); node++)
        qiss_truth_evaluate(truth, node);
    return table_of(truth, signal) && (chunk_of(truth, signal, 0) & 1);
}
