#include "search/grover.h"
#include "base/memory.h"
#include "circuit/walk.h"
#include "sim/amplitudes.h"
#include "sim/fates.h"

#include <math.h>
#include <string.h>

/* An amplitude, and a share of the tables of signs. */
#define BYTES_PER_STATE 12

/* Rotations times states, where a rotation counts as at least 2^12 states. */
#define MAX_WORK_LOG2 37

/* Hadamard gates on @count qubits from @first, or else a table of signs. */
typedef struct {
    int first, count;
    guint64 *signs;
} Pass;

struct QissSearch {
    int bits;
    double *amplitudes;
    GArray *diffuser;
};

gboolean qiss_search_check_size(const QissProblem *problem, double rotations, GError **error)
{
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *work =
        g_strdup_printf("simulating %s (2^%ld schedules)", days, problem->decision_bits);
    if (!qiss_memory_check((double)problem->decision_bits + log2(BYTES_PER_STATE), work, error))
        return FALSE;
    if ((double)MAX(problem->decision_bits, 12) + log2(rotations) <= MAX_WORK_LOG2)
        return TRUE;
    g_autofree char *most =
        qiss_format_count(1L << MAX(0, MAX_WORK_LOG2 - MAX(problem->decision_bits, 12)));
    return QISS_FAIL(error, LIMIT, "%s is limited to %s rotations", work, most);
}

static void pass_clear(gpointer data)
{
    g_free(((Pass *)data)->signs);
}

typedef struct {
    int bits;
    guint64 spread; /* the decision qubits that get a Hadamard gate */
    gboolean foreign;
} Preparation;

/* Gates on work qubits make the marker's |->, which the oracle's root makes for itself. */
static void read_preparing_gate(const QissFlatGate *gate, gpointer data)
{
    Preparation *preparation = data;
    if (gate->target >= preparation->bits)
        return;
    preparation->foreign |= gate->gate != QISS_GATE_H;
    preparation->spread ^= 1UL << gate->target;
}

static gboolean read_preparation(QissSearch *search, const QissBlock *block, GError **error)
{
    Preparation preparation = {search->bits, 0, FALSE};
    qiss_walk(block, read_preparing_gate, &preparation);
    if (preparation.foreign || preparation.spread != (1UL << search->bits) - 1)
        return QISS_FAIL(error, FAILED, "the preparation is not one H on each decision qubit");
    return TRUE;
}

static gboolean read_diffuser(QissSearch *search, const QissBlock *diffuser,
                              const QissProgress *progress, GError **error)
{
    for (const QissOp *op = diffuser->ops; op < diffuser->ops + diffuser->n_ops; op++) {
        Pass pass = {(int)op->qubits[0], (int)op->repeat.value, NULL};
        if (op->call || op->gate != QISS_GATE_H || pass.first + pass.count > search->bits) {
            QissBlock *alone = qiss_block_new(diffuser->dag, "part", diffuser->width);
            qiss_block_copy_op(alone, op, op->call ? op->call->callee : NULL);
            pass.signs = qiss_signs_find(alone, search->bits, progress, error);
            if (!pass.signs)
                return FALSE;
        }
        g_array_append_val(search->diffuser, pass);
    }
    return TRUE;
}

QissSearch *qiss_search_new(const QissProgram *program, const QissProgress *progress,
                            GError **error)
{
    g_autoptr(QissSearch) search = g_new(QissSearch, 1);
    int bits = (int)program->decision.value;
    *search =
        (QissSearch){bits, g_new(double, 1L << bits), g_array_new(FALSE, FALSE, sizeof(Pass))};
    g_array_set_clear_func(search->diffuser, pass_clear);
    if (!read_preparation(search, program->roots[QISS_ROOT_PREPARE], error) ||
        !read_diffuser(search, program->roots[QISS_ROOT_DIFFUSER], progress, error))
        return NULL;
    return g_steal_pointer(&search);
}

void qiss_search_free(QissSearch *search)
{
    g_array_unref(search->diffuser);
    g_free(search->amplitudes);
    g_free(search);
}

guint64 *qiss_search_run_oracle(const QissProgram *program, const QissProgress *progress,
                                GError **error)
{
    return qiss_signs_find(program->roots[QISS_ROOT_ORACLE], (int)program->decision.value, progress,
                           error);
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
    for (guint i = 0; i < search->diffuser->len; i++) {
        const Pass *pass = &g_array_index(search->diffuser, Pass, i);
        if (pass->signs)
            qiss_amplitudes_negate(search->amplitudes, search->bits, pass->signs);
        else
            qiss_amplitudes_hadamard(search->amplitudes, search->bits, pass->first, pass->count);
    }
}

const double *qiss_search_amplitudes(const QissSearch *search)
{
    return search->amplitudes;
}
