#include "grover/search/amplify.h"
#include "base/memory.h"
#include "quantum/circuit/anatomy.h"
#include "quantum/sim/amplitudes.h"
#include "quantum/sim/fates.h"

#include <math.h>
#include <string.h>

/* An amplitude, and a share of the tables of signs. */
#define BYTES_PER_STATE 12

/* Rotations times states, where a rotation counts as at least 2^12 states. */
#define MAX_WORK_LOG2 37

struct QissSearch {
    int bits;
    double *amplitudes;
    guint64 *reflected; /* the states that the diffuser negates between its layers of H */
};

gboolean qiss_search_check_size(const QissProblem *problem, double rotations, GError **error)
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

QissSearch *qiss_search_new(const QissProgram *program, int bits, const QissProgress *progress,
                            GError **error)
{
    QissAnatomy anatomy;
    g_autofree guint64 *reflected = qiss_anatomy_read(&anatomy, program, bits, error)
                                        ? qiss_signs_find(anatomy.reflection, bits, progress, error)
                                        : NULL;
    double *amplitudes =
        reflected ? QISS_TRY_NEW0(double, 1L << bits, "the amplitudes", error) : NULL;
    if (!amplitudes)
        return NULL;
    QissSearch *search = g_new(QissSearch, 1);
    *search = (QissSearch){bits, amplitudes, g_steal_pointer(&reflected)};
    return search;
}

void qiss_search_free(QissSearch *search)
{
    g_free(search->reflected);
    g_free(search->amplitudes);
    g_free(search);
}

guint64 *qiss_search_run_oracle(const QissProgram *program, int bits, const QissProgress *progress,
                                GError **error)
{
    QissAnatomy anatomy;
    if (!qiss_anatomy_read(&anatomy, program, bits, error))
        return NULL;
    return qiss_signs_find(anatomy.oracle, bits, progress, error);
}

void qiss_search_prepare(QissSearch *search)
{
    memset(search->amplitudes, 0, sizeof(double) << search->bits);
    search->amplitudes[0] = 1;
    qiss_amplitudes_hadamard(search->amplitudes, search->bits, 0, search->bits);
}

void qiss_search_rotate(QissSearch *search, const guint64 *marked)
{
    qiss_amplitudes_negate(search->amplitudes, search->bits, marked);
    qiss_amplitudes_hadamard(search->amplitudes, search->bits, 0, search->bits);
    qiss_amplitudes_negate(search->amplitudes, search->bits, search->reflected);
    qiss_amplitudes_hadamard(search->amplitudes, search->bits, 0, search->bits);
}

const double *qiss_search_amplitudes(const QissSearch *search)
{
    return search->amplitudes;
}
