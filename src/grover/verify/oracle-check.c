#include "grover/verify/oracle-check.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/encoding/code-word.h"
#include "quantum/resources/gate-counts.h"

#include <math.h>

/* The limit on gates times schedules, which is some minutes of work. */
#define MAX_WORK 2e13
/* The limit on the circuit's qubits plus the searched ones. */
#define MAX_SIMULATED_QUBITS 2e9
/* The limit on gates times terms for those runs of a user's file that need floating point. */
#define MAX_GENERAL_STEPS 2e10

/* The rules are applied to a chunk of up to so many schedules without starting threads. */
#define MAX_SCHEDULES_FOR_ONE_THREAD 4096
/* How many schedules of a sample, or of a user's file, are simulated at a time. */
#define SAMPLE_CHUNK (16 * QISS_BATCH_STATES)

/* An estimate of a stored sample's memory: a factor on each code word's size, the bytes of its
 * GBytes and its entries in tables, and a number of further schedules that the sampler works on. */
#define SAMPLE_SIZE_FACTOR 1.3
#define BYTES_PER_SAMPLE 160
#define WORKING_SCHEDULES 64

static gboolean is_condition_met(QissBitSliced *sim, gint64 input, const QissCondition *condition)
{
    for (gint64 i = 0; i < condition->count; i++) {
        QissAngle value = 0;
        gint64 qubit = condition->first + i * condition->stride;
        if (!qiss_bit_sliced_read_qubit(sim, input, qubit, &value) || value == 0)
            return FALSE;
    }
    return TRUE;
}

guint8 *qiss_verify_conditions(const QissProgram *program, const QissBasisStates *inputs)
{
    g_autoptr(QissBitSliced) sim =
        qiss_bit_sliced_run(program->roots[QISS_ROOT_COMPUTE], inputs, qiss_kernel(0), NULL, 0);
    guint count = program->conditions->len;
    guint8 *met = g_new0(guint8, inputs->count * count);
    for (gint64 input = 0; input < inputs->count; input++)
        for (guint i = 0; i < count; i++)
            met[input * count + i] =
                is_condition_met(sim, input, &g_array_index(program->conditions, QissCondition, i));
    return met;
}

/* The first constraint that the circuit finds unmet for a code @word. If it finds all met, the
 * fault is in the marking itself. */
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

/* For a schedule that is wrongly marked, this is the rule that it breaks. For one that is wrongly
 * left unmarked, it is the constraint that the circuit holds against it. */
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

/* One circuit that is being run on all schedules or on a sample, a chunk at a time. */
typedef struct {
    const QissProblem *problem;
    const QissProgram *program;
    const GPtrArray *sample; /* The code words, or NULL for all of them in order. */
    /* By schedule of the sample, whether it has been counted as a mismatch. This makes one that is
     * wrong in two circuits count once. It may be NULL. */
    guint8 *is_counted;
    const QissProgress *progress;

    /* The rest is set by run_oracle. */
    gint64 n_schedules;
    QissBlock *oracle;      /* NULL for a user's file. */
    gint64 first;           /* The number of the chunk's first schedule. */
    guint8 *results;        /* By schedule of the chunk, the QissBasisResult of the circuit. */
    guint8 *expected;       /* The same as the rules have it. */
    QissAngle global_phase; /* The phase that a user's file gives to every schedule. */
} Run;

/* Code word number @i of the chunk. Unless it is in a sample, it is written to @room. */
static const guint8 *word_at(const Run *run, gint64 i, guint8 *room)
{
    if (run->sample)
        return g_bytes_get_data(run->sample->pdata[run->first + i], NULL);
    qiss_word_from_index(run->problem, run->first + i, room);
    return room;
}

/* Applies the rules to one thread's share of the chunk. */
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

/* Counts schedule @i of the chunk as a mismatch, and keeps it if it is the first. */
static void note_mismatch(QissVerification *verification, const Run *run, gint64 i)
{
    if (!run->is_counted || !run->is_counted[run->first + i])
        verification->mismatches++;
    if (run->is_counted)
        run->is_counted[run->first + i] = TRUE;

    QissCounterexample *example = &verification->counterexample;
    if (example->schedule)
        return;
    gsize size = qiss_schedule_size(run->problem);
    g_autofree guint8 *room = g_malloc(size);
    const guint8 *word = word_at(run, i, room);
    example->schedule = g_malloc(size);
    qiss_word_decode(run->problem, word, example->schedule);
    example->problem = *run->problem;
    example->verdict = qiss_schedule_evaluate(run->problem, example->schedule);
    example->result = run->results[i];
    example->constraint = g_strdup(disputed_constraint(run->program, example, word));
}

/* Whether the state came back as it was, apart from a phase. */
static gboolean came_back(QissBasisResult result)
{
    return result <= QISS_BASIS_OTHER_PHASE;
}

/* The phase that most schedules have once their expected sign is taken off, by Boyer and Moore's
 * majority vote. So a wrong schedule does not set the global phase, even if it comes first. */
static QissAngle majority_phase(const Run *run, const QissAngle *phases, gint64 count)
{
    QissAngle candidate = 0;
    gint64 votes = 0;
    for (gint64 i = 0; i < count; i++) {
        if (!came_back(run->results[i]))
            continue;
        QissAngle phase = phases[i];
        if (run->expected[i] == QISS_BASIS_NEGATED)
            phase -= QISS_HALF_TURN;
        if (votes == 0)
            candidate = phase;
        votes += qiss_basis_result_of_phase(phase - candidate) == QISS_BASIS_KEPT ? 1 : -1;
    }
    return candidate;
}

/* Finds the chunk's results for a user's file. The whole file is the oracle, and it may differ from
 * a phase oracle by a global phase, which the first chunk decides. */
static gboolean run_file(Run *run, const QissBasisStates *inputs, gboolean *used_tolerance,
                         GError **error)
{
    g_autofree QissAngle *phases = g_new(QissAngle, inputs->count);
    double max_steps = MAX_GENERAL_STEPS * (double)inputs->count / (double)run->n_schedules;
    if (!qiss_basis_phases_find(run->program->roots[QISS_ROOT_ROTATION], inputs, run->results,
                                used_tolerance, phases, max_steps, error)) {
        g_prefix_error(error, "%s: ", run->program->file);
        return FALSE;
    }
    if (run->first == 0)
        run->global_phase = majority_phase(run, phases, inputs->count);
    if (run->program->angle_error > 0)
        *used_tolerance = TRUE;
    for (gint64 i = 0; i < inputs->count; i++) {
        if (!came_back(run->results[i]))
            continue;
        QissAngle phase = phases[i] - run->global_phase;
        run->results[i] = qiss_basis_result_of_phase(phase);
        /* A phase that counts as a sign but is not exactly one has passed only by the tolerance. */
        if (run->results[i] != QISS_BASIS_OTHER_PHASE && phase % QISS_HALF_TURN != 0)
            *used_tolerance = TRUE;
    }
    return TRUE;
}

/* Fills in the expected and the actual results of the chunk's @count schedules. */
static gboolean run_chunk(Run *run, gint64 count, gboolean *used_tolerance, GError **error)
{
    /* Without rows of bits, the simulator takes consecutive basis states. */
    gint64 bits = run->problem->decision_bits;
    gint64 row_words = run->sample ? qiss_row_words(bits) : 0;
    g_autofree guint64 *rows = g_new0(guint64, count * row_words);
    if (rows)
        for (gint64 i = 0; i < count; i++)
            qiss_word_to_bits(run->problem, word_at(run, i, NULL), rows + i * row_words);
    qiss_parallel_for(count, count > MAX_SCHEDULES_FOR_ONE_THREAD ? qiss_parallel_threads() : 1,
                      find_expected_results, run);

    QissBasisStates inputs = {bits, count, rows, run->first};
    if (run->program->file)
        return run_file(run, &inputs, used_tolerance, error);
    /* A sample has few chunks but many gates, so there the progress is that of the gates. */
    return qiss_basis_results_find(run->oracle, &inputs, run->results, used_tolerance,
                                   run->sample ? run->progress : NULL,
                                   qiss_gates_per_grover_rotation(run->program), error);
}

/* Runs the schedules of @run, and notes their mismatches in @verification. Returns how many the
 * oracle marks, or -1 on an error. */
static gint64 run_oracle(QissVerification *verification, Run run, GError **error)
{
    if (!run.program->file) {
        QissGroverParts parts;
        if (!qiss_grover_parts_read(&parts, run.program, run.problem->decision_bits, error))
            return -1;
        run.oracle = parts.oracle;
    }
    run.n_schedules = run.sample ? run.sample->len : verification->checked;
    gint64 chunk = SAMPLE_CHUNK;
    if (!run.sample && !run.program->file)
        chunk = qiss_basis_chunk_size(run.oracle, run.n_schedules);
    g_autofree guint8 *results = g_new0(guint8, chunk);
    g_autofree guint8 *expected = g_new0(guint8, chunk);
    run.results = results;
    run.expected = expected;

    gint64 marked = 0;
    for (run.first = 0; run.first < run.n_schedules; run.first += chunk) {
        gint64 count = MIN(chunk, run.n_schedules - run.first);
        if (!run_chunk(&run, count, &verification->used_tolerance, error))
            return -1;
        for (gint64 i = 0; i < count; i++) {
            marked += results[i] == QISS_BASIS_NEGATED ? 1 : 0;
            if (results[i] != expected[i])
                note_mismatch(verification, &run, i);
        }
        qiss_progress_report(run.progress, "checking schedules", (double)(run.first + count),
                             (double)run.n_schedules);
    }
    return marked;
}

/* Fails if checking @count schedules, a @chunk at a time, is past a limit of memory or of work. */
static gboolean check_size(const QissProblem *problem, const QissProgram *program, double count,
                           gint64 chunk, gboolean stores_sample, GError **error)
{
    QissBasisStates inputs = {problem->decision_bits, (gint64)fmin(count, (double)chunk), NULL, 0};
    const QissBlock *rotation = program->roots[QISS_ROOT_ROTATION];
    double bytes = qiss_bit_sliced_bytes(rotation, &inputs);
    if (stores_sample) {
        double word_bytes =
            SAMPLE_SIZE_FACTOR * (double)qiss_schedule_size(problem) + BYTES_PER_SAMPLE;
        double row_bytes = (double)inputs.count * (double)inputs.bits / 8;
        bytes += (count + WORKING_SCHEDULES) * word_bytes + row_bytes;
    }
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *schedules = qiss_format_plural((gint64)count, "schedule");
    g_autofree char *work = g_strdup_printf("checking %s of %s", schedules, days);
    if (!qiss_memory_check(bytes, work, error))
        return FALSE;

    /* The simulator takes as long for a few schedules as for a whole batch. */
    double gates = fmax((double)qiss_gates_per_grover_rotation(program), program->walk_steps);
    if (fmax(count, QISS_BATCH_STATES) * gates > MAX_WORK ||
        (double)(rotation->width + inputs.bits) > MAX_SIMULATED_QUBITS)
        return QISS_FAIL(error, LIMIT, "%s is past the limit of 2e+13 for gates times schedules",
                         work);
    return TRUE;
}

/* Returns a verification that has the result of the structure check. If that found no oracle, there
 * is nothing more to run. */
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
    Run run = {.problem = problem, .program = program, .progress = progress};
    verification->marked = run_oracle(verification, run, error);
    if (verification->marked < 0)
        return NULL;
    return g_steal_pointer(&verification);
}

/* Builds the circuit for the sample's second threshold, and repeats @run on that. */
static gboolean check_second_threshold(QissVerification *verification, Run run,
                                       QissConstruction construction, QissRules rules,
                                       GError **error)
{
    QissProblem stricter = *run.problem;
    stricter.threshold = verification->samples->second_threshold;
    g_autoptr(QissProgram) program = qiss_oracle_build(&stricter, construction, rules, error);
    if (!program)
        return FALSE;
    run.problem = &stricter;
    run.program = program;
    return run_oracle(verification, run, error) >= 0;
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
    g_autofree guint8 *is_counted = g_new0(guint8, count);
    Run run = {.problem = problem,
               .program = program,
               .sample = verification->samples->words,
               .is_counted = is_counted,
               .progress = progress};
    verification->marked = run_oracle(verification, run, error);
    if (verification->marked < 0)
        return NULL;
    if (verification->samples->second_threshold != 0 &&
        !check_second_threshold(verification, run, construction, rules, error))
        return NULL;
    return g_steal_pointer(&verification);
}

gboolean qiss_verify_words(QissVerification *verification, const QissProblem *problem,
                           const QissProgram *program, const GPtrArray *words, GError **error)
{
    Run run = {.problem = problem, .program = program, .sample = words};
    gint64 marked = run_oracle(verification, run, error);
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
