/* Shows that a word of the circuit holds a volume or the cost (step 4b in proof.h).
 *
 * The word's claim makes it a sum of operands, which have claims of their own. Substituting those
 * in turn unfolds the word into a weighted sum of local signals, each of which is determined by the
 * step of a single shift (stages.h). So the word is a sum, over the shifts, of a gain that depends
 * only on the step. The machine's totals are such sums too, and the two are compared by induction
 * over the shifts. That takes one pass over a shift's legal steps for each of its signals.
 *
 * It assumes that the stages of the shifts have run, and that there is a legal schedule. */
#pragma once

#include "grover/prove/stages.h"

/* Remembers which claims have been checked, so that none is checked twice. */
typedef struct QissWordSums QissWordSums;

QissWordSums *qiss_word_sums_new(const QissStages *stages);
void qiss_word_sums_free(QissWordSums *sums);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissWordSums, qiss_word_sums_free)

/* Whether it can be shown that in every legal schedule, the word of @claim is
 *
 *     @sign * @total + @offset,   modulo 2 to the number of its digits.
 *
 * @sign is 1 or -1, and the offset is found here. A failure may be noted as the proof's gap. */
gboolean qiss_word_sums_match_total(QissWordSums *sums, int claim, int total, int sign,
                                    guint64 *offset);
