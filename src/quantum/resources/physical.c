#include "quantum/resources/physical.h"
#include "base/error.h"

#include <math.h>

#define CYCLES_PER_TOFFOLI 3

/* The search for a distance at which some T factory works gives up after so many. */
#define MAX_DISTANCES_TRIED 1000

/* Times are multiplied by 2^this before they become integers, to keep fractions of a nanosecond. */
#define TIME_SCALE_BITS 64

void qiss_physical_free(QissPhysical *physical)
{
    mpz_clears(physical->cycles, physical->factories, physical->algorithm_qubits,
               physical->factory_qubits, physical->qubits, NULL);
    g_free(physical);
}

/* Returns the patches for so many logical @qubits, with room to route operations among them. */
static gint64 count_layout_qubits(gint64 qubits)
{
    return 2 * qubits + (gint64)ceil(sqrt(8.0 * (double)qubits)) + 1;
}

/* A measurement, a T gate and an arbitrary rotation each take one cycle, and a Toffoli takes three.
 * The arbitrary rotations of one layer are synthesised side by side, so each such layer adds the T
 * gates of just one. A circuit takes at least one cycle. */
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

/* Looks for a factory at the present distance, for T states of error 2^@t_error_log2. That distance
 * keeps the algorithm within its budget for up to 2^@max_cycles_log2 cycles.
 *
 * The first choice is a factory that completes a run within the algorithm's own time. If there is
 * none, as for a very short circuit, the algorithm waits for a slower one, and so takes more
 * cycles. */
static gboolean choose_factory(QissPhysical *physical, const QissHardware *hardware,
                               double t_error_log2, double max_cycles_log2)
{
    double cycle_ns = qiss_patch_cycle_ns(hardware, physical->distance);
    QissFactoryRequirements required = {
        .error_log2 = t_error_log2,
        .max_distance = physical->distance,
        .max_duration_ns = qiss_real_value(qiss_real_of_big(physical->cycles)) * cycle_ns};
    physical->factory = qiss_factory_design(hardware, required);
    if (isfinite(physical->factory.qubits))
        return TRUE;

    required.max_duration_ns = floor(exp2(max_cycles_log2)) * cycle_ns;
    physical->factory = qiss_factory_design(hardware, required);
    if (!isfinite(physical->factory.qubits))
        return FALSE;
    mpz_set_d(physical->cycles, ceil(physical->factory.duration_ns / cycle_ns));
    return TRUE;
}

/* Sets the distance and the factory, and may add cycles. Returns FALSE if no factory works. */
static gboolean choose_distance_and_factory(QissPhysical *physical, const QissLogical *logical,
                                            const QissHardware *hardware)
{
    /* One share of the budget is spread over all patches and cycles, and one over all T states. */
    double share_log2 = log2(qiss_logical_budget_share(logical));
    double per_patch_log2 = share_log2 - log2((double)physical->layout_qubits);
    physical->distance =
        qiss_patch_distance(hardware, per_patch_log2 - qiss_big_log2(physical->cycles));
    if (mpz_sgn(logical->t_total) == 0)
        return TRUE;
    double t_error_log2 = share_log2 - qiss_big_log2(logical->t_total);

    for (int tries = 0; tries < MAX_DISTANCES_TRIED; tries++) {
        double max_cycles_log2 =
            per_patch_log2 - qiss_patch_error_log2(hardware, physical->distance);
        if (choose_factory(physical, hardware, t_error_log2, max_cycles_log2))
            return TRUE;
        /* No factory may have a greater distance than the algorithm. So the algorithm is slowed
         * down to the most cycles that this distance allows, and takes the next. */
        qiss_big_set_ceiling(physical->cycles, qiss_real_of_log2(max_cycles_log2));
        physical->distance += 2;
    }
    return FALSE;
}

/* Each factory gives one T state for each whole run that fits in the algorithm's time. */
static void count_factories(QissPhysical *physical, const QissLogical *logical,
                            const QissHardware *hardware)
{
    QISS_BIG(algorithm_time);
    QISS_BIG(factory_time);
    double cycle_ns = qiss_patch_cycle_ns(hardware, physical->distance);
    mpz_set_d(algorithm_time, ldexp(cycle_ns, TIME_SCALE_BITS));
    mpz_mul(algorithm_time, algorithm_time, physical->cycles);
    mpz_set_d(factory_time, ldexp(physical->factory.duration_ns, TIME_SCALE_BITS));

    QISS_BIG(runs);
    mpz_fdiv_q(runs, algorithm_time, factory_time);
    mpz_cdiv_q(physical->factories, logical->t_total, runs);
}

static void count_qubits(QissPhysical *physical)
{
    /* This is qiss_patch_qubits, 2 d^2, in exact integers. */
    mpz_set_si(physical->algorithm_qubits, 2 * physical->distance);
    mpz_mul_si(physical->algorithm_qubits, physical->algorithm_qubits, physical->distance);
    mpz_mul_si(physical->algorithm_qubits, physical->algorithm_qubits, physical->layout_qubits);

    mpz_set_d(physical->factory_qubits, physical->factory.qubits);
    mpz_mul(physical->factory_qubits, physical->factory_qubits, physical->factories);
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
    physical->layout_qubits = count_layout_qubits(logical->qubits);
    count_cycles(logical, physical->cycles);

    if (!choose_distance_and_factory(physical, logical, hardware))
        return QISS_FAIL_NULL(error, INPUT, "no T factory works with these error rates");
    if (mpz_sgn(logical->t_total) > 0)
        count_factories(physical, logical, hardware);
    count_qubits(physical);
    physical->seconds = qiss_real_times(qiss_real_of_big(physical->cycles),
                                        qiss_patch_cycle_ns(hardware, physical->distance) / 1e9);
    return g_steal_pointer(&physical);
}
