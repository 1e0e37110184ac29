#include "grover/prove/truth-tables.h"

#include <string.h>

#define FILLED(truth, index) g_array_index((truth)->stage_nodes, guint, index)

void qiss_truth_init(QissTruthTables *truth, const QissXag *net, QissSignal sign)
{
    gsize bytes = QISS_MAX_CASES / 8;
    *truth =
        (QissTruthTables){.xag = net,
                          .necessary = qiss_xag_necessary_values(net, sign),
                          .tables = g_new0(guint64 *, net->nodes->len),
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
        g_free(g_steal_pointer(&truth->tables[FILLED(truth, i)]));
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

static guint64 word_of(const QissTruthTables *truth, QissSignal signal, gint64 word)
{
    return table_of(truth, signal)[word] ^ -(signal & 1);
}

/* Adds up the weights in 64 cases at once, with one word for each binary place. */
static guint64 digit_of(const QissTruthTables *truth, const QissPolynomial *form, gint64 word)
{
    guint64 places[64] = {0};
    for (guint i = 0; i < form->len; i++) {
        QissPolynomialTerm term = QISS_TERM(form, i);
        guint64 is_set = word_of(truth, term.signal, word);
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
    for (gint64 word = 0; word < truth->table_length; word++) {
        guint64 a = word_of(truth, pair[0], word);
        guint64 b = word_of(truth, pair[1], word);
        table[word] = own->angle                   ? digit_of(truth, own->angle, word)
                      : own->kind == QISS_NODE_AND ? a & b
                                                   : a ^ b;
    }
    qiss_truth_set_table(truth, node, table);
}

gint64 qiss_truth_find_case(const QissTruthTables *truth, const guint64 *cases, gboolean may_mark)
{
    g_autofree guint64 *unmarked = qiss_truth_new_table(truth);
    for (guint i = 0; truth->necessary && i < truth->stage_nodes->len; i++) {
        gint8 demand = truth->necessary[FILLED(truth, i)];
        for (gint64 word = 0; demand >= 0 && word < truth->table_length; word++)
            unmarked[word] |= truth->tables[FILLED(truth, i)][word] ^ -(guint64)demand;
    }
    for (gint64 word = 0; word < truth->table_length; word++) {
        guint64 open = truth->necessary ? ~unmarked[word] : 0;
        guint64 found = cases[word] & (may_mark ? open : ~open);
        if (found)
            return 64 * word + __builtin_ctzl(found);
    }
    return -1;
}

void qiss_truth_assume(QissTruthTables *truth, const guint64 *cases)
{
    for (guint i = truth->stage_nodes->len; i-- > 0;) {
        guint node = FILLED(truth, i);
        guint64 ones = 0;
        guint64 zeros = 0;
        for (gint64 word = 0; word < truth->table_length && !(ones && zeros); word++) {
            ones |= cases[word] & truth->tables[node][word];
            zeros |= cases[word] & ~truth->tables[node][word];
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
    return table_of(truth, signal) && (word_of(truth, signal, 0) & 1);
}
