/* The fault-tolerant cost of a whole run at the logical level, by the rules of Beverland et al.,
 * arXiv:2211.07629, as Microsoft's estimator applies them. */
#pragma once

#include "quantum/resources/gate-counts.h"

#define QISS_MAX_DEPTH_DAYS 20000

typedef struct {
    gint64 qubits;
    mpz_t counts[QISS_N_LOGICAL_OPS];
    gboolean has_depth;      /* FALSE past the limit */
    gboolean depth_is_bound; /* of several rotations, which may overlap */
    mpz_t depth, non_clifford_depth, rotation_depth;
    double error_budget;
    gint64 t_per_rotation;
    mpz_t t_total;
} QissLogical;

QissLogical *qiss_logical_new(void);
void qiss_logical_free(QissLogical *logical);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLogical, qiss_logical_free)

/* Fills in the counts and depths. @program was lowered by QISS_RULES_CLIFFORD_T. */
gboolean qiss_logical_count(QissLogical *logical, const QissProgram *program, gint64 days,
                            const mpz_t rotations, GError **error);

/* Fills in the T gates that the counts take within @error_budget. */
void qiss_logical_count_t_total(QissLogical *logical, double error_budget);

/* The part of the error budget for each of logical errors, distillation and synthesis. */
double qiss_logical_budget_share(const QissLogical *logical);

/* Refuses to go on without the rotation depth, if it is both unknown and needed. */
gboolean qiss_logical_require_depth(const QissLogical *logical, GError **error);

#define QISS_DEPTH_LIMIT_TEXT "depth is measured up to 20,000 days and 500 million gates"
