#include "grover/search/grover-search.h"
#include "base/memory.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/sim/basis-results.h"
#include "quantum/sim/state-vector.h"

#include <math.h>
#include <string.h>

/* An amplitude, and a share of the tables of signs. */
#define BYTES_PER_STATE 12

/* Rotations times states, where a rotation counts as at least 2^12 states. */
#define MAX_WORK_LOG2 37

struct QissGroverSearch {
    int bits;
    double *amplitudes;
    guint64 *reflected; /* the states that the diffuser negates between its layers of H */
};

gboolean qiss_grover_search_check_size(const QissProblem *problem, double rotations, GError **error)
{
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *work = g_strdup_printf("simulating %s (2^%" G_GINT64_FORMAT " schedules)",
                                            days, problem->decision_bits);
    if (!qiss_memory_check_power(problem->decision_bits, BYTES_PER_STATE, work, error) ||
        !qiss_memory_check(2.0 * (double)qiss_schedule_size(problem), work, error))
        return FALSE;
    if ((double)MAX(problem->decision_bits, 12) + log2(rotations) <= MAX_WORK_LOG2)
        return TRUE;
    g_autofree char *most =
        qiss_format_count(1L << MAX(0, MAX_WORK_LOG2 - MAX(problem->decision_bits, 12)));
    return QISS_FAIL(error, LIMIT, "%s is limited to %s rotations", work, most);
}

QissGroverSearch *qiss_grover_search_new(const QissProgram *program, int bits,
                                         const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    g_autofree guint64 *reflected = qiss_grover_parts_read(&parts, program, bits, error)
                                        ? qiss_signs_of_all(parts.reflection, bits, progress, error)
                                        : NULL;
    double *amplitudes =
        reflected ? QISS_TRY_NEW0(double, 1L << bits, "the amplitudes", error) : NULL;
    if (!amplitudes)
        return NULL;
    QissGroverSearch *search = g_new(QissGroverSearch, 1);
    *search = (QissGroverSearch){bits, amplitudes, g_steal_pointer(&reflected)};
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
