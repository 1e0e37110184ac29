/* The fault-tolerant cost of a whole search at the logical level, before any hardware is chosen. It
 * follows Beverland et al., arXiv:2211.07629, as Microsoft's estimator (QDK) applies it.
 *
 * What is expensive on such a machine is the non-Clifford gates, which consume distilled T states.
 * A T gate takes one, and a Toffoli takes four. An arbitrary rotation is approximated (synthesised)
 * by a sequence of T and Clifford gates, which is longer the more precise it must be. The sum of
 * all those is the T total.
 *
 * The error budget is the probability with which the whole search may fail. It is divided equally
 * among the sources of error that the circuit has: the logical qubits, distillation, and synthesis.
 *
 * Call qiss_logical_count first, and then qiss_logical_count_t_total. */
#pragma once

#include "quantum/resources/gate-counts.h"

/* The most days for which the depths of a built circuit are measured, which takes time for each
 * gate. QISS_DEPTH_LIMIT_TEXT tells users of this limit and of QISS_MAX_DEPTH_GATES. */
#define QISS_MAX_DEPTH_DAYS 20000
#define QISS_DEPTH_LIMIT_TEXT "depth is measured up to 20,000 days and 500 million gates"

typedef struct {
    gint64 qubits;
    mpz_t counts[QISS_N_LOGICAL_OPS]; /* The operations of the whole search, by QissLogicalOp. */
    gboolean has_depth;               /* It is FALSE past the limits, and the depths are then 0. */
    gboolean depth_is_bound; /* The depths are upper bounds, since Grover rotations may overlap. */
    mpz_t depth;             /* depth.h defines these three. */
    mpz_t non_clifford_depth;
    mpz_t rotation_depth;

    /* qiss_logical_count_t_total sets the rest. */
    double error_budget;
    gint64 t_per_rotation; /* The T gates for one arbitrary rotation, or 0 if there is none. */
    mpz_t t_total;
} QissLogical;

QissLogical *qiss_logical_new(void);
void qiss_logical_free(QissLogical *logical);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissLogical, qiss_logical_free)

/* Fills in the qubits, counts and depths of a search with so many Grover @rotations, as it runs.
 * @program must have been lowered by QISS_RULES_CLIFFORD_T. @days serves only for the limit on
 * depths. It fails only for lack of memory. */
gboolean qiss_logical_count(QissLogical *logical, const QissProgram *program, gint64 days,
                            const mpz_t rotations, GError **error);

/* Fills in the T total that the counts take within @error_budget. The length of a synthesised
 * rotation comes from a fitted formula, so the total is an estimate if there are any. */
void qiss_logical_count_t_total(QissLogical *logical, double error_budget);

/* Sets @t_total to what the gates in @counts add to the T total of @logical, which must have been
 * counted. An arbitrary rotation costs the same in every part of the run. */
void qiss_logical_t_total_of(mpz_t t_total, const QissLogical *logical,
                             const QissGateCounts *counts);

/* Returns the part of the error budget that each source of error gets. */
double qiss_logical_budget_share(const QissLogical *logical);

/* Fails if the circuit has arbitrary rotations, but was too large for their depth to be measured.
 * The run time depends on that depth. */
gboolean qiss_logical_require_depth(const QissLogical *logical, GError **error);
