#include "quantum/resources/physical.h"
#include "base/error.h"

#include <math.h>

#define CYCLES_PER_TOFFOLI 3
#define MAX_DISTANCES_TRIED 1000

void qiss_physical_free(QissPhysical *physical)
{
    mpz_clears(physical->cycles, physical->factories, physical->algorithm_qubits,
               physical->factory_qubits, physical->qubits, NULL);
    g_free(physical);
}

static void count_cycles(const QissLogical *logical, mpz_t cycles)
{
    mpz_add(cycles, logical->counts[QISS_LOGICAL_MEASUREMENT],
            logical->counts[QISS_LOGICAL_ROTATION]);
    mpz_add(cycles, cycles, logical->counts[QISS_LOGICAL_T]);
    mpz_addmul_ui(cycles, logical->counts[QISS_LOGICAL_TOFFOLI], CYCLES_PER_TOFFOLI);
    mpz_addmul_ui(cycles, logical->rotation_depth, logical->t_per_rotation);
    if (mpz_sgn(cycles) == 0)
        mpz_set_ui(cycles, 1);
}

/* Sets the distance and the factory. A very short circuit waits for its factories' first run, and
 * one whose factories need a greater distance than its own is stretched until it has that too. */
static gboolean choose_distance_and_factory(QissPhysical *physical, const QissLogical *logical,
                                            const QissHardware *hardware)
{
    double share_log2 = log2(qiss_logical_budget_share(logical));
    double per_patch_log2 = share_log2 - log2((double)physical->layout_qubits);
    physical->distance =
        qiss_patch_distance(hardware, per_patch_log2 - qiss_big_log2(physical->cycles));
    if (mpz_sgn(logical->t_total) == 0)
        return TRUE;
    for (int tries = 0; tries < MAX_DISTANCES_TRIED; tries++, physical->distance += 2) {
        double cycle_ns = qiss_patch_cycle_ns(hardware, physical->distance);
        double max_cycles_log2 =
            per_patch_log2 - qiss_patch_error_log2(hardware, physical->distance);
        QissFactoryRequirements required = {
            share_log2 - qiss_big_log2(logical->t_total), physical->distance,
            qiss_real_value(qiss_real_of_big(physical->cycles)) * cycle_ns};
        physical->factory = qiss_factory_design(hardware, required);
        if (isfinite(physical->factory.qubits))
            return TRUE;
        required.max_duration_ns = floor(exp2(max_cycles_log2)) * cycle_ns;
        physical->factory = qiss_factory_design(hardware, required);
        if (isfinite(physical->factory.qubits)) {
            mpz_set_d(physical->cycles, ceil(physical->factory.duration_ns / cycle_ns));
            return TRUE;
        }
        qiss_big_set_ceiling(physical->cycles, qiss_real_of_log2(max_cycles_log2));
    }
    return FALSE;
}

static void count_qubits(QissPhysical *physical, const QissLogical *logical,
                         const QissHardware *hardware)
{
    mpz_set_si(physical->algorithm_qubits, 2 * physical->distance);
    mpz_mul_si(physical->algorithm_qubits, physical->algorithm_qubits, physical->distance);
    mpz_mul_si(physical->algorithm_qubits, physical->algorithm_qubits, physical->layout_qubits);
    if (mpz_sgn(logical->t_total) > 0) {
        /* Both times are scaled alike, so that a fraction of a nanosecond survives. */
        QISS_BIG(runs);
        QISS_BIG(factor);
        mpz_set_d(factor, ldexp(qiss_patch_cycle_ns(hardware, physical->distance), 64));
        mpz_mul(runs, physical->cycles, factor);
        mpz_set_d(factor, ldexp(physical->factory.duration_ns, 64));
        mpz_fdiv_q(runs, runs, factor);
        mpz_cdiv_q(physical->factories, logical->t_total, runs);
        mpz_set_d(factor, physical->factory.qubits);
        mpz_mul(physical->factory_qubits, physical->factories, factor);
    }
    mpz_add(physical->qubits, physical->algorithm_qubits, physical->factory_qubits);
}

QissPhysical *qiss_physical_estimate(const QissLogical *logical, const QissHardware *hardware,
                                     GError **error)
{
    if (!qiss_logical_require_depth(logical, error))
        return NULL;
    g_autoptr(QissPhysical) physical = g_new0(QissPhysical, 1);
    mpz_inits(physical->cycles, physical->factories, physical->algorithm_qubits,
              physical->factory_qubits, physical->qubits, NULL);
    physical->layout_qubits =
        2 * logical->qubits + (gint64)ceil(sqrt(8.0 * (double)logical->qubits)) + 1;
    count_cycles(logical, physical->cycles);

    if (!choose_distance_and_factory(physical, logical, hardware))
        return QISS_FAIL_NULL(error, INPUT, "no T factory works with these error rates");
    count_qubits(physical, logical, hardware);
    physical->seconds = qiss_real_times(qiss_real_of_big(physical->cycles),
                                        qiss_patch_cycle_ns(hardware, physical->distance) / 1e9);
    return g_steal_pointer(&physical);
}
