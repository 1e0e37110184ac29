/* Draws the result of measuring Grover's search, at any cost threshold and after any number of
 * Grover rotations, without a state vector. The adaptive search needs very many such measurements.
 *
 * Grover's search never leaves the plane that is spanned by the uniform superpositions of the
 * marked and of the unmarked states. If a share sin^2(theta) is marked, then after j Grover
 * rotations a marked state is measured with probability sin^2((2j + 1) theta), and the states of
 * each kind are equally likely. So all that is needed is the set of marked states. It is found by
 * building the oracle for the threshold and running its gates on every state, and is then cached. A
 * measurement at a cached threshold takes O(log states) time, whatever j is.
 *
 * This holds only if the diffuser is the reflection about the uniform superposition, so its gates
 * are checked first.
 *
 * Where the code words are too many to run them all, a random sample of them can stand in for the
 * whole. The share that is marked in the sample then serves as an estimate of the true one. */
#pragma once

#include "base/progress.h"
#include "grover/oracle/oracle.h"

typedef struct QissSampler QissSampler;

/* Oracles are built for @problem by @construction, and rewritten by @rules. Normally the states are
 * all values of the decision qubits, and @sample_size is ignored. If the problem was given to
 * qiss_problem_sample_words, they are the first @sample_size words of its sample, and the caller
 * must check the diffuser. */
QissSampler *qiss_sampler_new(const QissProblem *problem, gint64 sample_size,
                              QissConstruction construction, QissRules rules,
                              const QissProgress *progress, GError **error);
void qiss_sampler_free(QissSampler *sampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSampler, qiss_sampler_free)

/* Draws one measurement after so many Grover @rotations, with the oracle that marks valid schedules
 * whose cost is below @threshold. Sets @index to the number of the state, as qiss_word_from_index
 * takes it. Fails if that oracle cannot be built or run. */
gboolean qiss_sampler_measure(QissSampler *sampler, gint64 threshold, gint64 rotations,
                              GRand *random, guint64 *index, GError **error);

/* The first warning of any oracle that was run, which says why it can mark wrong schedules; or
 * NULL.
 */
const char *qiss_sampler_warning(const QissSampler *sampler);
