/* Truth tables of the graph's nodes, over the cases of one stage of the proof.
 *
 * A stage sorts the schedules that are still under consideration into cases, such as by the value
 * of their volume. The invariant is that a node's table, at the case of any such schedule, gives
 * the node's true value for that schedule. A node that the case is not known to determine has no
 * table. A table has one bit for each case, so 64 cases are evaluated at a time.
 *
 * A stage gives tables to some nodes, evaluates the nodes that are built from those, and then makes
 * two moves:
 *
 *   - It refutes. In each case that breaks its rule, some node must lack the value that is
 *     necessary for a schedule to be marked (qiss_truth_find_case).
 *   - It assumes. Only the other cases remain under consideration, so a node that is constant on
 *     them is known in all later stages (qiss_truth_assume). */
#pragma once

#include "grover/prove/xag.h"

/* The most cases that a stage may have. */
#define QISS_MAX_CASE_BITS 20
#define QISS_MAX_CASES (1L << QISS_MAX_CASE_BITS)

typedef struct {
    const QissXag *xag; /* It must get no more nodes. */
    /* By node, the value that it must have in a marked schedule, as qiss_xag_necessary_values gives
     * it. It is NULL once no schedule under consideration can be marked. */
    gint8 *necessary;
    guint64 **tables; /* By node, its table or NULL. */
    /* The tables of all zeros and of all ones. A node whose table is one of these two is a known
     * constant, and keeps that table from stage to stage. */
    guint64 *constants[2];
    gint64 table_length; /* How many guint64 a table of this stage has. */
    GArray *stage_nodes; /* The nodes that have a table of their own, for this stage only. */
} QissTruthTables;

/* Starts with all schedules under consideration, and with no node known but node 0. */
void qiss_truth_init(QissTruthTables *truth, const QissXag *xag, QissSignal marked);
void qiss_truth_clear(QissTruthTables *truth);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissTruthTables, qiss_truth_clear)

/* The bit of case number @which. A table also serves as a set of cases. */
static inline gboolean qiss_case_in(const guint64 *table, guint64 which)
{
    return ((table[which / 64] >> (which % 64)) & 1) != 0;
}

/* Sets that bit to @value. It must have been zero. */
static inline void qiss_case_set(guint64 *table, guint64 which, gboolean value)
{
    table[which / 64] |= (guint64)value << (which % 64);
}

/* Begins a stage with so many @cases, and forgets every table but the known constants. */
void qiss_truth_begin_stage(QissTruthTables *truth, gint64 cases);

/* Returns a table of zeros, to be freed with g_free. */
static inline guint64 *qiss_truth_new_table(const QissTruthTables *truth)
{
    return g_new0(guint64, truth->table_length);
}

/* Gives @table to a @node that has none, and takes it over. The caller vouches for the
 * invariant. */
void qiss_truth_set_table(QissTruthTables *truth, guint node, guint64 *table);

/* Computes the table of @node, if it has none and all that it is built from have one. */
void qiss_truth_evaluate(QissTruthTables *truth, guint node);

/* A case is surely unmarked if one of this stage's tables lacks its necessary value there. Any
 * other case may be marked. Returns the first of the set @cases that may be marked or, if @may_mark
 * is FALSE, the first that is surely unmarked. Returns -1 if there is none. */
gint64 qiss_truth_find_case(const QissTruthTables *truth, const guint64 *cases, gboolean may_mark);

/* Drops from consideration all schedules outside the set @cases, which must not be empty. The nodes
 * that are constant on that set become known constants. */
void qiss_truth_assume(QissTruthTables *truth, const guint64 *cases);

/* Whether the known constants alone make @signal one, so that it is one in every schedule under
 * consideration. This begins a new stage, with a single case. */
gboolean qiss_truth_constants_imply(QissTruthTables *truth, QissSignal signal);
