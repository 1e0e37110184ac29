/* Measures Grover's search at any threshold and number of rotations. The oracle's gates run once
 * for each threshold. The state then stays in the plane of the marked and the unmarked schedules.
 */
#pragma once

#include "base/progress.h"
#include "grover/oracle/oracle.h"

typedef struct QissSampler QissSampler;

/* If the problem has a pool, its first @sample words stand in for all, and the diffuser is left for
 * the caller to check. */
QissSampler *qiss_sampler_new(const QissProblem *problem, gint64 sample,
                              QissConstruction construction, QissRules rules,
                              const QissProgress *progress, GError **error);
void qiss_sampler_free(QissSampler *sampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSampler, qiss_sampler_free)

gboolean qiss_sampler_measure(QissSampler *sampler, gint64 threshold, gint64 rotations,
                              GRand *random, guint64 *index, GError **error);

/* The warning of the first circuit that had one, or NULL. */
const char *qiss_sampler_warning(const QissSampler *sampler);
