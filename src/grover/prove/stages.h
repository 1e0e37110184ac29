/* What the stages of an oracle's proof share. */
#pragma once

#include "grover/prove/proof.h"
#include "grover/prove/truth-tables.h"

typedef struct {
    const QissMachine *machine;
    const QissXag *xag;
    QissSignal marked; /* is one where the oracle negates */
    const GArray *claims;
    QissTruthTables *truth;
    /* For the nodes that claims name: a table over the lawful steps of the node's shift, as GBytes,
     * if that step alone decides it. */
    GHashTable *local_tables;
    QissProofGap *gap;
    gboolean none_is_valid; /* and none is marked, which ends the proof */
} QissStages;

/* Shows that a schedule is not marked if one of its shifts breaks a rule. Fills in the locals. */
gboolean qiss_stages_check_shifts(QissStages *stages, const QissProgress *progress, GError **error);

typedef struct QissWordSums QissWordSums;

QissWordSums *qiss_word_sums_new(const QissStages *stages);
void qiss_word_sums_free(QissWordSums *sums);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissWordSums, qiss_word_sums_free)

/* Whether in every lawful schedule, the word of @claim is @sign times @total, plus some @offset,
 * modulo 2 to the number of its digits. */
gboolean qiss_word_sums_match_total(QissWordSums *sums, int claim, int total, int sign,
                                    guint64 *offset);

/* Shows that a schedule is not marked if @total is not allowed. */
gboolean qiss_stages_check_total(QissStages *stages, QissWordSums *sums, int total, GError **error);
