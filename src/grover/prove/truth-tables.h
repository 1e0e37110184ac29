/* Truth tables of nodes, over the cases of one stage of the proof. Some cases break a rule, and the
 * sign must be shown to be zero there. Later stages assume the other cases, so a node that is
 * constant on those stays known. */
#pragma once

#include "grover/prove/xag.h"

#define QISS_MAX_CASE_BITS 20
#define QISS_MAX_CASES (1L << QISS_MAX_CASE_BITS)

typedef struct {
    const QissXag *xag;
    gint8 *necessary; /* of the sign; NULL once it is known to be zero */
    guint64 **tables; /* by node; NULL if it is not known */
    guint64 *constants[2];
    gint64 table_length;
    GArray *stage_nodes; /* the nodes that this stage has given a table */
} QissTruthTables;

void qiss_truth_init(QissTruthTables *truth, const QissXag *xag, QissSignal marked);
void qiss_truth_clear(QissTruthTables *truth);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissTruthTables, qiss_truth_clear)

static inline gboolean qiss_case_in(const guint64 *table, guint64 which)
{
    return (table[which / 64] >> which % 64 & 1) != 0;
}

static inline void qiss_case_set(guint64 *table, guint64 which, gboolean value)
{
    table[which / 64] |= (guint64)value << which % 64;
}

/* Forgets all but the constants. */
void qiss_truth_begin_stage(QissTruthTables *truth, gint64 cases);

static inline guint64 *qiss_truth_new_table(const QissTruthTables *truth)
{
    return g_new0(guint64, truth->table_length);
}

/* Takes @table, for a node that has none. */
void qiss_truth_set_table(QissTruthTables *truth, guint node, guint64 *table);

/* Gives @node a table if it has none and all its operands have. */
void qiss_truth_evaluate(QissTruthTables *truth, guint node);

/* The first of the @cases in which the tables let the sign be one, or -1. If not @may_mark, the
 * first in which they do not. */
gint64 qiss_truth_find_case(const QissTruthTables *truth, const guint64 *cases, gboolean may_mark);

/* From here on, only these @cases occur. There must be one. */
void qiss_truth_assume(QissTruthTables *truth, const guint64 *cases);

/* Whether the constants alone make @signal one. It begins a stage. */
gboolean qiss_truth_constants_imply(QissTruthTables *truth, QissSignal signal);
