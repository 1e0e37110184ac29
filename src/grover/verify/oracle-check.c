#include "grover/verify/oracle-check.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/encoding/code-word.h"
#include "quantum/resources/gate-counts.h"

#include <math.h>

/* Gates times schedules: some minutes of work. */
#define MAX_WORK 2e13
#define MAX_SIMULATED_QUBITS 2e9
#define MAX_GENERAL_STEPS 2e10
#define MAX_SCHEDULES_FOR_ONE_THREAD 4096
#define SAMPLE_CHUNK (16 * QISS_BATCH_STATES)

guint8 *qiss_verify_conditions(const QissProgram *program, const QissBasisStates *inputs)
{
    g_autoptr(QissBitSliced) sim =
        qiss_bit_sliced_run(program->roots[QISS_ROOT_COMPUTE], inputs, qiss_kernel(0), NULL, 0);
    guint count = program->conditions->len;
    guint8 *met = g_new0(guint8, inputs->count * count);
    for (gint64 i = 0; i < inputs->count * count; i++) {
        const QissCondition *condition =
            &g_array_index(program->conditions, QissCondition, i % count);
        QissAngle one = 0;
        met[i] = TRUE;
        for (gint64 j = 0; met[i] && j < condition->count; j++)
            met[i] = qiss_bit_sliced_read_qubit(sim, i / count,
                                                condition->first + j * condition->stride, &one) &&
                     one;
    }
    return met;
}

static const char *unmet_condition(const QissProgram *program, const QissProblem *problem,
                                   const guint8 *word)
{
    g_autofree guint64 *bits = g_new0(guint64, qiss_row_words(problem->decision_bits));
    qiss_word_to_bits(problem, word, bits);
    g_autofree guint8 *met =
        qiss_verify_conditions(program, &(QissBasisStates){problem->decision_bits, 1, bits, 0});
    for (guint i = 0; i < program->conditions->len; i++)
        if (!met[i])
            return g_array_index(program->conditions, QissCondition, i).constraint;
    return "marking";
}

static const char *disputed_constraint(const QissProgram *program,
                                       const QissCounterexample *example, const guint8 *word)
{
    static const char *const rules[] = {[QISS_RULE_CODE] = "option codes",
                                        [QISS_RULE_CAPACITY] = "buffer capacity",
                                        [QISS_RULE_VOLUME] = "volume corridor",
                                        [QISS_RULE_COST] = "cost threshold"};
    if (example->result == QISS_BASIS_NEGATED)
        return rules[example->verdict.broken_rule];
    if (example->result == QISS_BASIS_KEPT)
        return unmet_condition(program, &example->problem, word);
    return example->result == QISS_BASIS_OTHER_PHASE ? "phase" : "clean work qubits";
}

/* One circuit, run on all schedules or on a sample, a chunk at a time. */
typedef struct {
    const QissProblem *problem;
    const QissProgram *program;
    const GPtrArray *sample; /* or NULL */
    gint64 first;
    guint8 *results, *expected;
    QissAngle global_phase; /* the phase that a file gives every schedule */
} Run;

/* Code word number @i of the chunk, which is written to @room if it is not in a sample. */
static const guint8 *word_at(const Run *run, gint64 i, guint8 *room)
{
    if (run->sample)
        return g_bytes_get_data(run->sample->pdata[run->first + i], NULL);
    qiss_word_from_index(run->problem, run->first + i, room);
    return room;
}

static void find_expected_results(gint64 first, gint64 end, gpointer data)
{
    const Run *run = data;
    g_autofree guint8 *room = g_malloc(qiss_schedule_size(run->problem));
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(run->problem));
    for (gint64 i = first; i < end; i++) {
        qiss_word_decode(run->problem, word_at(run, i, room), schedule);
        gboolean valid =
            qiss_schedule_evaluate(run->problem, schedule).broken_rule == QISS_RULE_NONE;
        run->expected[i] = valid ? QISS_BASIS_NEGATED : QISS_BASIS_KEPT;
    }
}

/* Keeps the first counterexample. A schedule that is wrong in two circuits counts once. */
static void note_mismatch(QissVerification *verification, const Run *run, gint64 i, guint8 *counted)
{
    verification->mismatches += !counted || !counted[run->first + i]++;
    if (verification->counterexample.schedule)
        return;
    gsize size = qiss_schedule_size(run->problem);
    g_autofree guint8 *room = g_malloc(size);
    const guint8 *word = word_at(run, i, room);
    guint8 *schedule = g_malloc(size);
    qiss_word_decode(run->problem, word, schedule);
    verification->counterexample =
        (QissCounterexample){schedule, *run->problem,
                             qiss_schedule_evaluate(run->problem, schedule), run->results[i], NULL};
    verification->counterexample.constraint =
        g_strdup(disputed_constraint(run->program, &verification->counterexample, word));
}

/* The phase that is left by most schedules once their sign is taken off, by Boyer and Moore's vote.
 * So a wrong schedule does not set it, even if it comes first. */
static QissAngle majority_phase(const Run *run, const QissAngle *phases, gint64 count)
{
    QissAngle leader = 0;
    for (gint64 i = 0, lead = 0; i < count; i++) {
        QissAngle own = phases[i] - run->expected[i] * QISS_HALF_TURN;
        if (run->results[i] > QISS_BASIS_OTHER_PHASE)
            continue;
        leader = lead == 0 ? own : leader;
        lead += qiss_basis_result_of_phase(own - leader) == QISS_BASIS_KEPT ? 1 : -1;
    }
    return leader;
}

/* A file is a phase oracle as it stands, up to a global phase. */
static gboolean run_file(Run *run, const QissBasisStates *inputs, gint64 all,
                         gboolean *used_tolerance, GError **error)
{
    g_autofree QissAngle *phases = g_new(QissAngle, inputs->count);
    if (!qiss_basis_phases_find(run->program->roots[QISS_ROOT_ROTATION], inputs, run->results,
                                used_tolerance, phases,
                                MAX_GENERAL_STEPS * (double)inputs->count / (double)all, error)) {
        g_prefix_error(error, "%s: ", run->program->file);
        return FALSE;
    }
    if (run->first == 0)
        run->global_phase = majority_phase(run, phases, inputs->count);
    *used_tolerance |= run->program->angle_error > 0;
    for (gint64 i = 0; i < inputs->count; i++) {
        if (run->results[i] > QISS_BASIS_OTHER_PHASE)
            continue;
        QissAngle phase = phases[i] - run->global_phase;
        run->results[i] = qiss_basis_result_of_phase(phase);
        *used_tolerance |= run->results[i] != QISS_BASIS_OTHER_PHASE && phase % QISS_HALF_TURN != 0;
    }
    return TRUE;
}

/* Returns how many schedules the oracle marks, or -1. */
static gint64 run_oracle(QissVerification *verification, Run run, guint8 *counted,
                         const QissProgress *progress, GError **error)
{
    QissGroverParts parts = {0};
    gint64 bits = run.problem->decision_bits;
    if (!run.program->file && !qiss_grover_parts_read(&parts, run.program, bits, error))
        return -1;
    gint64 all = run.sample ? run.sample->len : verification->checked;
    gint64 words = run.sample ? qiss_row_words(bits) : 0;
    gint64 chunk =
        run.sample || run.program->file ? SAMPLE_CHUNK : qiss_basis_chunk_size(parts.oracle, all);
    g_autofree guint8 *results = run.results = g_new0(guint8, 2 * chunk);
    run.expected = results + chunk;
    gint64 marked = 0;
    for (; run.first < all; run.first += chunk) {
        gint64 count = MIN(chunk, all - run.first);
        g_autofree guint64 *rows = g_new0(guint64, count * words);
        for (gint64 i = 0; rows && i < count; i++)
            qiss_word_to_bits(run.problem, word_at(&run, i, NULL), rows + i * words);
        qiss_parallel_for(count, count > MAX_SCHEDULES_FOR_ONE_THREAD ? qiss_parallel_threads() : 1,
                          find_expected_results, &run);
        QissBasisStates inputs = {bits, count, rows, run.first};
        if (run.program->file ? !run_file(&run, &inputs, all, &verification->used_tolerance, error)
                              : !qiss_basis_results_find(
                                    parts.oracle, &inputs, results, &verification->used_tolerance,
                                    run.sample ? progress : NULL,
                                    qiss_gates_per_grover_rotation(run.program), error))
            return -1;
        for (gint64 i = 0; i < count; i++) {
            marked += results[i] == QISS_BASIS_NEGATED;
            if (results[i] != run.expected[i])
                note_mismatch(verification, &run, i, counted);
        }
        qiss_progress_report(progress, "checking schedules", (double)(run.first + count),
                             (double)all);
    }
    return marked;
}

static gboolean check_size(const QissProblem *problem, const QissProgram *program, double count,
                           gint64 together, gboolean stores, GError **error)
{
    QissBasisStates inputs = {problem->decision_bits, (gint64)fmin(count, (double)together), NULL,
                              0};
    const QissBlock *rotation = program->roots[QISS_ROOT_ROTATION];
    double bytes = qiss_bit_sliced_bytes(rotation, &inputs);
    if (stores)
        bytes += (count + 64) * (1.3 * (double)qiss_schedule_size(problem) + 160) +
                 (double)inputs.count * (double)inputs.bits / 8;
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *schedules = qiss_format_plural((gint64)count, "schedule");
    g_autofree char *work = g_strdup_printf("checking %s of %s", schedules, days);
    if (!qiss_memory_check(bytes, work, error))
        return FALSE;
    if (fmax(count, QISS_BATCH_STATES) *
                fmax((double)qiss_gates_per_grover_rotation(program), program->walk_steps) >
            MAX_WORK ||
        (double)(rotation->width + inputs.bits) > MAX_SIMULATED_QUBITS)
        return QISS_FAIL(error, LIMIT, "%s is past the limit of 2e+13 for gates times schedules",
                         work);
    return TRUE;
}

static QissVerification *begin_verification(const QissProblem *problem, const QissProgram *program,
                                            gint64 samples, guint64 seed,
                                            const QissProgress *progress, GError **error)
{
    g_autoptr(QissVerification) verification = g_new0(QissVerification, 1);
    if (program->file)
        verification->structure.oracle = program->roots[QISS_ROOT_ROTATION];
    else if (!qiss_check_structure(&verification->structure, program, problem->decision_bits,
                                   samples, seed, progress, error))
        return NULL;
    verification->mismatches = verification->structure.mismatches;
    verification->used_tolerance = verification->structure.used_tolerance;
    return g_steal_pointer(&verification);
}

QissVerification *qiss_verify_all(const QissProblem *problem, const QissProgram *program,
                                  const QissProgress *progress, GError **error)
{
    gint64 states = 1L << problem->decision_bits;
    gint64 chunk = qiss_basis_chunk_size(program->roots[QISS_ROOT_ROTATION], states);
    if (!check_size(problem, program, (double)states, chunk, FALSE, error))
        return NULL;
    g_autoptr(QissVerification) verification =
        begin_verification(problem, program, 0, 0, progress, error);
    if (!verification || !verification->structure.oracle)
        return g_steal_pointer(&verification);
    verification->checked = states;
    verification->marked = run_oracle(verification, (Run){.problem = problem, .program = program},
                                      NULL, progress, error);
    return verification->marked < 0 ? NULL : g_steal_pointer(&verification);
}

QissVerification *qiss_verify_samples(const QissProblem *problem, const QissProgram *program,
                                      QissConstruction construction, QissRules rules, gint64 count,
                                      guint64 seed, const QissProgress *progress, GError **error)
{
    if (!check_size(problem, program, (double)count, SAMPLE_CHUNK, TRUE, error))
        return NULL;
    g_autoptr(QissVerification) verification =
        begin_verification(problem, program, count, seed, progress, error);
    if (!verification || !verification->structure.oracle)
        return g_steal_pointer(&verification);
    verification->samples = qiss_samples_new(problem, count, seed, progress);
    verification->checked = count;
    g_autofree guint8 *counted = g_new0(guint8, count);
    Run run = {.problem = problem, .program = program, .sample = verification->samples->words};
    verification->marked = run_oracle(verification, run, counted, progress, error);
    QissProblem stricter = *problem;
    stricter.threshold = verification->samples->second_threshold;
    if (verification->marked < 0 || stricter.threshold == 0)
        return verification->marked < 0 ? NULL : g_steal_pointer(&verification);
    g_autoptr(QissProgram) second = qiss_oracle_build(&stricter, construction, rules, error);
    run = (Run){.problem = &stricter, .program = second, .sample = run.sample};
    return !second || run_oracle(verification, run, counted, progress, error) < 0
               ? NULL
               : g_steal_pointer(&verification);
}

gboolean qiss_verify_words(QissVerification *verification, const QissProblem *problem,
                           const QissProgram *program, const GPtrArray *words, GError **error)
{
    Run run = {.problem = problem, .program = program, .sample = words};
    gint64 marked = run_oracle(verification, run, NULL, NULL, error);
    if (marked < 0)
        return FALSE;
    verification->checked += words->len;
    verification->marked += marked;
    return TRUE;
}

void qiss_verification_free(QissVerification *verification)
{
    if (verification->samples)
        qiss_samples_free(verification->samples);
    g_free(verification->structure.fault);
    g_free(verification->counterexample.schedule);
    g_free(verification->counterexample.constraint);
    g_free(verification);
}
