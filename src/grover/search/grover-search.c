#include "grover/search/grover-search.h"
#include "base/memory.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/sim/basis-results.h"
#include "quantum/sim/state-vector.h"

#include <math.h>
#include <string.h>

/* An amplitude of 8 bytes, and an allowance for the tables of signs. */
#define BYTES_PER_STATE 12

/* The limit on Grover rotations times states. Each Grover rotation has an overhead, so it counts as
 * at least 2^MIN_CHARGED_BITS states. */
#define MAX_WORK_LOG2 37
#define MIN_CHARGED_BITS 12

struct QissGroverSearch {
    int bits;
    double *amplitudes;
    guint64 *reflected; /* The table of signs of the reflection inside the diffuser. */
};

gboolean qiss_grover_search_check_size(const QissProblem *problem, double rotations, GError **error)
{
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *work = g_strdup_printf("simulating %s (2^%" G_GINT64_FORMAT " schedules)",
                                            days, problem->decision_bits);
    if (!qiss_memory_check_power(problem->decision_bits, BYTES_PER_STATE, work, error) ||
        !qiss_memory_check(2.0 * (double)qiss_schedule_size(problem), work, error))
        return FALSE;
    gint64 charged_bits = MAX(problem->decision_bits, MIN_CHARGED_BITS);
    if ((double)charged_bits + log2(rotations) <= MAX_WORK_LOG2)
        return TRUE;
    g_autofree char *max_rotations = qiss_format_count(1L << MAX(0, MAX_WORK_LOG2 - charged_bits));
    return QISS_FAIL(error, LIMIT, "%s is limited to %s rotations", work, max_rotations);
}

QissGroverSearch *qiss_grover_search_new(const QissProgram *program, int bits,
                                         const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    if (!qiss_grover_parts_read(&parts, program, bits, error))
        return NULL;
    g_autofree guint64 *reflected = qiss_signs_of_all(parts.reflection, bits, progress, error);
    if (!reflected)
        return NULL;
    double *amplitudes = QISS_TRY_NEW0(double, 1L << bits, "the amplitudes", error);
    if (!amplitudes)
        return NULL;
    QissGroverSearch *search = g_new(QissGroverSearch, 1);
    *search = (QissGroverSearch){
        .bits = bits, .amplitudes = amplitudes, .reflected = g_steal_pointer(&reflected)};
    return search;
}

void qiss_grover_search_free(QissGroverSearch *search)
{
    g_free(search->reflected);
    g_free(search->amplitudes);
    g_free(search);
}

guint64 *qiss_grover_search_run_oracle(const QissProgram *program, int bits,
                                       const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    if (!qiss_grover_parts_read(&parts, program, bits, error))
        return NULL;
    return qiss_signs_of_all(parts.oracle, bits, progress, error);
}

void qiss_grover_search_prepare(QissGroverSearch *search)
{
    memset(search->amplitudes, 0, sizeof(double) << search->bits);
    search->amplitudes[0] = 1;
    qiss_state_vector_hadamard(search->amplitudes, search->bits, 0, search->bits);
}

void qiss_grover_search_rotate(QissGroverSearch *search, const guint64 *marked)
{
    qiss_state_vector_negate(search->amplitudes, search->bits, marked);
    qiss_state_vector_hadamard(search->amplitudes, search->bits, 0, search->bits);
    qiss_state_vector_negate(search->amplitudes, search->bits, search->reflected);
    qiss_state_vector_hadamard(search->amplitudes, search->bits, 0, search->bits);
}

const double *qiss_grover_search_amplitudes(const QissGroverSearch *search)
{
    return search->amplitudes;
}
