/* The stages of the totals (step 4b in proof.h): no legal schedule is marked if one of its volumes
 * is outside its corridor, or if its cost is not below the threshold.
 *
 * The cases of such a stage are the values that the total can take (total-bounds.h). The stage
 * looks among the claims for a word that holds the total (word-sums.h). The case then gives that
 * word's digits, and those give the nodes of the circuit's comparison (parity-equations.h). So the
 * comparison is run on every value, and nothing is assumed about how it is built.
 *
 * Each word that is found costs a pass over the graph, with tables of at most 2^20 cases. */
#pragma once

#include "grover/prove/word-sums.h"

/* Runs the stage of @total. After that, the schedules under consideration have an allowed value of
 * it. The stages of the shifts must have run, and those of all volumes before that of the cost. */
gboolean qiss_stages_check_total(QissStages *stages, QissWordSums *sums, int total, GError **error);
