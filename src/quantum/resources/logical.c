#include "quantum/resources/logical.h"
#include "base/error.h"
#include "quantum/resources/depth.h"

#include <math.h>

/* The T states that one Toffoli consumes. */
#define T_PER_TOFFOLI 4

/* Synthesising an arbitrary rotation to within the error e takes 0.53 log2(1 / e) + 4.86
 * T gates. */
#define SYNTHESIS_SLOPE 0.53
#define SYNTHESIS_OFFSET 4.86

QissLogical *qiss_logical_new(void)
{
    QissLogical *logical = g_new0(QissLogical, 1);
    for (int i = 0; i < QISS_N_LOGICAL_OPS; i++)
        mpz_init(logical->counts[i]);
    mpz_inits(logical->depth, logical->non_clifford_depth, logical->rotation_depth,
              logical->t_total, NULL);
    return logical;
}

void qiss_logical_free(QissLogical *logical)
{
    for (int i = 0; i < QISS_N_LOGICAL_OPS; i++)
        mpz_clear(logical->counts[i]);
    mpz_clears(logical->depth, logical->non_clifford_depth, logical->rotation_depth,
               logical->t_total, NULL);
    g_free(logical);
}

gboolean qiss_logical_count(QissLogical *logical, const QissProgram *program, gint64 days,
                            const mpz_t rotations, GError **error)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    QissSearchGateCounts search = qiss_counter_search(counter, program, QISS_AS_EXECUTED);
    logical->qubits = qiss_program_width(program);
    for (int i = 0; i < QISS_N_LOGICAL_OPS; i++)
        qiss_count_whole_search(logical->counts[i], qiss_gate_counts_logical(&search.once, i),
                                qiss_gate_counts_logical(&search.per_rotation, i), rotations);

    /* A walk through a user's file may spend more on its calls than on its gates. */
    double walk_steps =
        fmax((double)qiss_gate_counts_total(&search.per_rotation), program->walk_steps);
    gboolean within_days = program->file || days <= QISS_MAX_DEPTH_DAYS;
    logical->has_depth = within_days && walk_steps <= QISS_MAX_DEPTH_GATES;
    logical->depth_is_bound = logical->has_depth && mpz_cmp_ui(rotations, 1) > 0;
    if (!logical->has_depth)
        return TRUE;
    return qiss_depth_measure(program, rotations, logical->depth, logical->non_clifford_depth,
                              logical->rotation_depth, error);
}

static gboolean has_any(const QissLogical *logical, QissLogicalOp op)
{
    return mpz_sgn(logical->counts[op]) > 0;
}

/* The logical qubits can always fail. Any non-Clifford gate adds distillation as a second source of
 * error, and an arbitrary rotation adds synthesis as a third. */
double qiss_logical_budget_share(const QissLogical *logical)
{
    if (has_any(logical, QISS_LOGICAL_ROTATION))
        return logical->error_budget / 3;
    if (has_any(logical, QISS_LOGICAL_T) || has_any(logical, QISS_LOGICAL_TOFFOLI))
        return logical->error_budget / 2;
    return logical->error_budget;
}

/* Sets @t_total to the T gates that so many @t gates, @toffolis and arbitrary @rotations take. */
static void sum_t_total(mpz_t t_total, const QissLogical *logical, const mpz_t t,
                        const mpz_t toffolis, const mpz_t rotations)
{
    mpz_set(t_total, t);
    mpz_addmul_ui(t_total, toffolis, T_PER_TOFFOLI);
    mpz_addmul_ui(t_total, rotations, logical->t_per_rotation);
}

void qiss_logical_count_t_total(QissLogical *logical, double error_budget)
{
    logical->error_budget = error_budget;
    logical->t_per_rotation = 0;
    if (has_any(logical, QISS_LOGICAL_ROTATION)) {
        /* All arbitrary rotations share the budget of synthesis equally. This is log2(1 / e). */
        double precision = qiss_big_log2(logical->counts[QISS_LOGICAL_ROTATION]) -
                           log2(qiss_logical_budget_share(logical));
        logical->t_per_rotation = (gint64)ceil(SYNTHESIS_SLOPE * precision + SYNTHESIS_OFFSET);
    }
    sum_t_total(logical->t_total, logical, logical->counts[QISS_LOGICAL_T],
                logical->counts[QISS_LOGICAL_TOFFOLI], logical->counts[QISS_LOGICAL_ROTATION]);
}

void qiss_logical_t_total_of(mpz_t t_total, const QissLogical *logical,
                             const QissGateCounts *counts)
{
    QISS_BIG(t);
    QISS_BIG(toffolis);
    QISS_BIG(rotations);
    mpz_set_si(t, qiss_gate_counts_logical(counts, QISS_LOGICAL_T));
    mpz_set_si(toffolis, qiss_gate_counts_logical(counts, QISS_LOGICAL_TOFFOLI));
    mpz_set_si(rotations, qiss_gate_counts_logical(counts, QISS_LOGICAL_ROTATION));
    sum_t_total(t_total, logical, t, toffolis, rotations);
}

gboolean qiss_logical_require_depth(const QissLogical *logical, GError **error)
{
    if (logical->has_depth || !has_any(logical, QISS_LOGICAL_ROTATION))
        return TRUE;
    return QISS_FAIL(error, LIMIT, "the rotation depth is needed, but " QISS_DEPTH_LIMIT_TEXT);
}
