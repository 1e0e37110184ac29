#include "grover/verify/structure-check.h"
#include "base/memory.h"
#include "base/random.h"
#include "quantum/resources/gate-counts.h"
#include "quantum/sim/basis-results.h"

#include <string.h>

#define MIN_SINGLE_ONES (8 * QISS_BATCH_STATES)
#define MAX_FEW_ONES 4

static void record_results(QissStructureCheck *structure, const guint8 *results, gint64 count)
{
    for (gint64 i = 0; i < count; i++, structure->checked++) {
        gboolean is_zero = structure->checked == 0;
        if (results[i] == (is_zero ? QISS_BASIS_NEGATED : QISS_BASIS_KEPT) ||
            structure->mismatches++ > 0)
            continue;
        structure->fault =
            g_strdup_printf("in the diffuser's reflection, %s",
                            results[i] > QISS_BASIS_NEGATED ? qiss_basis_result_explain(results[i])
                            : is_zero                       ? "the all-zero state is not negated"
                                      : "a state that is not all zero is negated");
    }
}

/* No one; then a single one, in each of @singles places; then a few ones, or any. A control that
 * the reflection lacks shows only where all the others are met. */
static void choose_state(gint64 number, gint64 singles, gint64 bits, GRand *random, guint64 *row)
{
    if (number > 0 && number <= singles) {
        gint64 bit = singles > 1 ? (number - 1) * (bits - 1) / (singles - 1) : 0;
        row[bit / 64] |= 1UL << bit % 64;
    } else if (number > 0) {
        for (gint64 ones = number % 16 ? 2 + number % (MAX_FEW_ONES - 1) : bits; ones > 0; ones--) {
            gint64 bit = qiss_random_below(random, bits);
            row[bit / 64] |= 1UL << bit % 64;
        }
    }
}

static gboolean run_reflection(QissStructureCheck *structure, QissBlock *reflection, gint64 bits,
                               gint64 samples, guint64 seed, const QissProgress *progress,
                               GError **error)
{
    gint64 singles = MIN(bits, MAX(samples, MIN_SINGLE_ONES));
    /* With no decision qubit there is nothing to reflect. */
    gint64 states = bits == 0 ? 0 : samples ? 1 + singles + samples : 1L << bits;
    gint64 chunk = qiss_basis_chunk_size(reflection, states);
    gint64 words = samples ? qiss_row_words(bits) : 0;
    if (!qiss_memory_check((double)chunk * (double)(8 * words + 1), "checking the diffuser", error))
        return FALSE;
    g_autoptr(GRand) random = qiss_random_new(seed, 1);
    g_autofree guint8 *results = g_new(guint8, chunk);
    while (structure->checked < states) {
        gint64 count = MIN(chunk, states - structure->checked);
        g_autofree guint64 *rows = g_new0(guint64, count * words);
        for (gint64 i = 0; rows && i < count; i++)
            choose_state(structure->checked + i, singles, bits, random, rows + i * words);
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

/* Table 5's rotation never runs, so it is held against the one that does. */
static gboolean table_matches_rotation(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    QissBlock *const *roots = program->roots;
    QissGateCounts expected = *qiss_counter_block(counter, roots[QISS_ROOT_ROTATION]);
    for (int inverted = 0; inverted < 2; inverted++)
        qiss_gate_counts_add(&expected, qiss_counter_block(counter, roots[QISS_ROOT_PREPARE]), 1,
                             inverted);
    return memcmp(&expected, qiss_counter_block(counter, roots[QISS_ROOT_TABLE]),
                  sizeof expected) == 0;
}

gboolean qiss_check_structure(QissStructureCheck *structure, const QissProgram *program,
                              gint64 bits, gint64 samples, guint64 seed,
                              const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    g_autoptr(GError) cause = NULL;
    if (!qiss_grover_parts_read(&parts, program, bits, &cause)) {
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
