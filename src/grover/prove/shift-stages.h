/* The stages of the shifts (step 4a in proof.h): no schedule with an illegal step is marked.
 *
 * This is an induction over the shifts. The cases of a shift's stage are the machine's steps, and
 * the schedules under consideration are those whose earlier steps were legal. The step gives the
 * shift's own qubits directly. What the circuit needs from earlier shifts is the buffers' levels,
 * and nobody tells the prover which nodes hold those. It finds them: any node whose value is
 * determined by the state after a shift has a table in the next shift too.
 *
 * Evaluating a node takes one pass over a table of the steps, and so does carrying it over. */
#pragma once

#include "grover/prove/stages.h"

/* Runs the stage of every shift, and fills in the local tables. After that, the schedules under
 * consideration are the legal ones. */
gboolean qiss_stages_check_shifts(QissStages *stages, const QissProgress *progress, GError **error);
