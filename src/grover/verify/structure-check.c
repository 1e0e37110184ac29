#include "grover/verify/structure-check.h"
#include "base/memory.h"
#include "base/random.h"
#include "quantum/resources/gate-counts.h"
#include "quantum/sim/basis-results.h"

#include <string.h>

/* However small the sample, up to so many states with a single one are run. */
#define MIN_SINGLE_ONES (8 * QISS_BATCH_STATES)

/* A random state has ones in 2 to MAX_FEW_ONES random places, except that one state in every
 * DENSE_STATE_PERIOD has them in as many random places as there are qubits. */
#define MAX_FEW_ONES 4
#define DENSE_STATE_PERIOD 16

static const char *explain_wrong_result(QissBasisResult result, gboolean is_all_zero)
{
    if (result != QISS_BASIS_KEPT && result != QISS_BASIS_NEGATED)
        return qiss_basis_result_explain(result);
    return is_all_zero ? "the all-zero state is not negated"
                       : "a state that is not all zero is negated";
}

/* Counts the @results of the next @count states. The first state of all is the all-zero one. */
static void record_results(QissStructureCheck *structure, const guint8 *results, gint64 count)
{
    for (gint64 i = 0; i < count; i++) {
        gboolean is_all_zero = structure->checked + i == 0;
        if (results[i] == (is_all_zero ? QISS_BASIS_NEGATED : QISS_BASIS_KEPT))
            continue;
        if (structure->mismatches == 0)
            structure->fault = g_strdup_printf("in the diffuser's reflection, %s",
                                               explain_wrong_result(results[i], is_all_zero));
        structure->mismatches++;
    }
    structure->checked += count;
}

static void set_bit(guint64 *row, gint64 bit)
{
    row[bit / 64] |= 1UL << (bit % 64);
}

/* Writes state @number of the sample into @row, which starts at zero. State 0 has no one. The next
 * @singles have a single one, in evenly spaced places. The rest are random. Most stay near the
 * all-zero state, because a control that the reflection lacks shows only where all others are
 * met. */
static void choose_state(gint64 number, gint64 singles, gint64 bits, GRand *random, guint64 *row)
{
    if (number == 0)
        return;
    if (number <= singles) {
        set_bit(row, singles > 1 ? (number - 1) * (bits - 1) / (singles - 1) : 0);
        return;
    }
    gint64 ones = number % DENSE_STATE_PERIOD == 0 ? bits : 2 + number % (MAX_FEW_ONES - 1);
    for (gint64 i = 0; i < ones; i++)
        set_bit(row, qiss_random_below(random, bits));
}

static gint64 count_states(gint64 bits, gint64 singles, gint64 samples)
{
    /* With no searched qubit there is nothing to reflect. */
    if (bits == 0)
        return 0;
    return samples ? 1 + singles + samples : 1L << bits;
}

static gboolean run_reflection(QissStructureCheck *structure, QissBlock *reflection, gint64 bits,
                               gint64 samples, guint64 seed, const QissProgress *progress,
                               GError **error)
{
    gint64 singles = MIN(bits, MAX(samples, MIN_SINGLE_ONES));
    gint64 states = count_states(bits, singles, samples);
    gint64 chunk = qiss_basis_chunk_size(reflection, states);
    /* Without rows of bits, the simulator takes consecutive basis states. */
    gint64 row_words = samples ? qiss_row_words(bits) : 0;
    double bytes_per_state = (double)row_words * sizeof(guint64) + sizeof(guint8);
    if (!qiss_memory_check((double)chunk * bytes_per_state, "checking the diffuser", error))
        return FALSE;
    g_autoptr(GRand) random = qiss_random_new(seed, 1);
    g_autofree guint8 *results = g_new(guint8, chunk);
    while (structure->checked < states) {
        gint64 count = MIN(chunk, states - structure->checked);
        g_autofree guint64 *rows = g_new0(guint64, count * row_words);
        if (rows)
            for (gint64 i = 0; i < count; i++)
                choose_state(structure->checked + i, singles, bits, random, rows + i * row_words);
        QissBasisStates inputs = {bits, count, rows, structure->checked};
        if (!qiss_basis_results_find(reflection, &inputs, results, &structure->used_tolerance, NULL,
                                     0, error))
            return FALSE;
        record_results(structure, results, count);
        qiss_progress_report(progress, "checking the diffuser", (double)structure->checked,
                             (double)states);
    }
    return TRUE;
}

/* The block for Table 5 is counted but never run, so no simulation would find a fault in it. It
 * must have the gates of the Grover rotation, of the preparation, and of the preparation's
 * inverse. */
static gboolean table_matches_rotation(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    QissBlock *const *roots = program->roots;
    QissGateCounts expected = *qiss_counter_block(counter, roots[QISS_ROOT_ROTATION]);
    const QissGateCounts *preparation = qiss_counter_block(counter, roots[QISS_ROOT_PREPARE]);
    qiss_gate_counts_add(&expected, preparation, 1, FALSE);
    qiss_gate_counts_add(&expected, preparation, 1, TRUE);
    const QissGateCounts *table = qiss_counter_block(counter, roots[QISS_ROOT_TABLE]);
    return memcmp(&expected, table, sizeof expected) == 0;
}

gboolean qiss_check_structure(QissStructureCheck *structure, const QissProgram *program,
                              gint64 bits, gint64 samples, guint64 seed,
                              const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    g_autoptr(GError) cause = NULL;
    if (!qiss_grover_parts_read(&parts, program, bits, &cause)) {
        /* Only this code says that the circuit is wrong. Any other is an error of the check. */
        if (cause->code != QISS_ERROR_FAILED) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        }
        *structure = (QissStructureCheck){.mismatches = 1, .fault = g_strdup(cause->message)};
        return TRUE;
    }
    *structure = (QissStructureCheck){.oracle = parts.oracle};
    if (!run_reflection(structure, parts.reflection, bits, samples, seed, progress, error))
        return FALSE;
    if (!structure->fault && !table_matches_rotation(program)) {
        structure->mismatches = 1;
        structure->fault = g_strdup("the rotation that Table 5 counts is not the one that runs");
    }
    return TRUE;
}
