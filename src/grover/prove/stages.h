/* What the stages of an oracle's proof share. A stage here is the part of the proof that deals with
 * one rule (step 4 in proof.h), and has nothing to do with a stage of the production line.
 *
 * The schedules "under consideration" are those that meet the rules of all stages so far. All the
 * others have been shown to be unmarked. */
#pragma once

#include "grover/prove/proof.h"
#include "grover/prove/truth-tables.h"

typedef struct {
    const QissMachine *machine;
    const QissXag *xag;
    QissSignal marked;      /* It is one for the schedules that the oracle negates. */
    const GArray *claims;   /* The QissClaims, which are well formed but not yet checked. */
    QissTruthTables *truth; /* What is known of the nodes in the schedules under consideration. */
    /* A node is local if, in a legal schedule, the step in the node's own shift determines it. This
     * maps each node that a claim names, and that was found to be local, to its table over the
     * steps, as GBytes. The stages of the shifts fill it in for those of the totals. */
    GHashTable *local_tables;
    QissProofGap *gap;
    /* No schedule is left under consideration. Then none is valid and none is marked, so the oracle
     * is right and the proof is over. */
    gboolean none_is_valid;
} QissStages;
