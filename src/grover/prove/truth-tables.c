#include "grover/prove/truth-tables.h"

#include <string.h>

#define STAGE_NODE(truth, index) g_array_index((truth)->stage_nodes, guint, index)

void qiss_truth_init(QissTruthTables *truth, const QissXag *xag, QissSignal sign)
{
    gsize bytes = QISS_MAX_CASES / 8;
    *truth =
        (QissTruthTables){.xag = xag,
                          .necessary = qiss_xag_necessary_values(xag, sign),
                          .tables = g_new0(guint64 *, xag->nodes->len),
                          .constants = {g_malloc0(bytes), memset(g_malloc(bytes), 0xff, bytes)},
                          .stage_nodes = g_array_new(FALSE, FALSE, sizeof(guint))};
    truth->tables[0] = truth->constants[0];
}

void qiss_truth_clear(QissTruthTables *truth)
{
    qiss_truth_begin_stage(truth, 1);
    g_array_unref(truth->stage_nodes);
    g_free(truth->necessary);
    g_free(truth->tables);
    g_free(truth->constants[0]);
    g_free(truth->constants[1]);
}

void qiss_truth_begin_stage(QissTruthTables *truth, gint64 cases)
{
    for (guint i = 0; i < truth->stage_nodes->len; i++)
        g_free(g_steal_pointer(&truth->tables[STAGE_NODE(truth, i)]));
    g_array_set_size(truth->stage_nodes, 0);
    truth->table_length = (cases + 63) / 64;
}

void qiss_truth_set_table(QissTruthTables *truth, guint node, guint64 *table)
{
    truth->tables[node] = table;
    g_array_append_val(truth->stage_nodes, node);
}

static const guint64 *table_of(const QissTruthTables *truth, QissSignal signal)
{
    return truth->tables[qiss_signal_node(signal)];
}

static guint64 chunk_of(const QissTruthTables *truth, QissSignal signal, gint64 chunk)
{
    return table_of(truth, signal)[chunk] ^ -(signal & 1);
}

/* Adds up the weights in 64 cases at once, with one word for each binary place. */
static guint64 evaluate_readout(const QissTruthTables *truth, const QissPolynomial *polynomial,
                                gint64 chunk)
{
    guint64 places[64] = {0};
    for (guint i = 0; i < polynomial->len; i++) {
        QissPolynomialTerm term = QISS_TERM(polynomial, i);
        guint64 is_set = chunk_of(truth, term.signal, chunk);
        guint64 carry = 0;
        for (int place = 64 - qiss_angle_bits(term.weight); place < 64; place++) {
            guint64 added = term.weight >> place & 1 ? is_set : 0;
            guint64 before = places[place];
            places[place] ^= added ^ carry;
            carry = (before & added) | (carry & (before ^ added));
        }
    }
    return places[63];
}

void qiss_truth_evaluate(QissTruthTables *truth, guint node)
{
    const QissNode *own = qiss_xag_node(truth->xag, node);
    const QissSignal *pair = own->operands;
    gboolean can = !truth->tables[node] && own->kind != QISS_NODE_INPUT &&
                   table_of(truth, pair[0]) && table_of(truth, pair[1]);
    for (guint i = 0; can && own->angle && i < own->angle->len; i++)
        can = table_of(truth, QISS_TERM(own->angle, i).signal) != NULL;
    if (!can)
        return;
    guint64 *table = qiss_truth_new_table(truth);
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++) {
        guint64 a = chunk_of(truth, pair[0], chunk);
        guint64 b = chunk_of(truth, pair[1], chunk);
        table[chunk] = own->angle                   ? evaluate_readout(truth, own->angle, chunk)
                       : own->kind == QISS_NODE_AND ? a & b
                                                    : a ^ b;
    }
    qiss_truth_set_table(truth, node, table);
}

gint64 qiss_truth_find_case(const QissTruthTables *truth, const guint64 *cases, gboolean may_mark)
{
    g_autofree guint64 *unmarked = qiss_truth_new_table(truth);
    for (guint i = 0; truth->necessary && i < truth->stage_nodes->len; i++) {
        gint8 value = truth->necessary[STAGE_NODE(truth, i)];
        for (gint64 chunk = 0; value >= 0 && chunk < truth->table_length; chunk++)
            unmarked[chunk] |= truth->tables[STAGE_NODE(truth, i)][chunk] ^ -(guint64)value;
    }
    for (gint64 chunk = 0; chunk < truth->table_length; chunk++) {
        guint64 open = truth->necessary ? ~unmarked[chunk] : 0;
        guint64 found = cases[chunk] & (may_mark ? open : ~open);
        if (found)
            return 64 * chunk + __builtin_ctzl(found);
    }
    return -1;
}

void qiss_truth_assume(QissTruthTables *truth, const guint64 *cases)
{
    for (guint i = truth->stage_nodes->len; i-- > 0;) {
        guint node = STAGE_NODE(truth, i);
        guint64 ones = 0;
        guint64 zeros = 0;
        for (gint64 chunk = 0; chunk < truth->table_length && !(ones && zeros); chunk++) {
            ones |= cases[chunk] & truth->tables[node][chunk];
            zeros |= cases[chunk] & ~truth->tables[node][chunk];
        }
        if (ones && zeros)
            continue;
        g_free(truth->tables[node]);
        truth->tables[node] = truth->constants[ones != 0];
        g_array_remove_index_fast(truth->stage_nodes, i);
        if (truth->necessary && truth->necessary[node] == !ones)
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
