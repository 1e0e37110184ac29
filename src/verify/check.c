#include "verify/check.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "estimate/tally.h"

#include <math.h>

/* Gates times schedules: some minutes of work. */
#define MAX_WORK 2e13
#define MAX_PLANES 2e9
#define JUDGED_TOGETHER 4096
#define SAMPLES_TOGETHER (16 * QISS_LANES)

static gint64 rotation_gates(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    return qiss_tally_gates(qiss_counter_tally(counter, program->roots[QISS_ROOT_ROTATION]));
}

guint8 *qiss_verify_conditions(const QissProgram *program, const QissInputs *inputs)
{
    g_autoptr(QissLanes) lanes =
        qiss_lanes_run(program->roots[QISS_ROOT_COMPUTE], inputs, qiss_kernel(0), NULL, 0);
    guint count = program->conditions->len;
    guint8 *met = g_new0(guint8, inputs->count * count);
    for (gint64 i = 0; i < inputs->count * count; i++) {
        const QissCondition *condition =
            &g_array_index(program->conditions, QissCondition, i % count);
        QissAngle one = 0;
        met[i] = TRUE;
        for (gint64 j = 0; met[i] && j < condition->count; j++)
            met[i] = qiss_lanes_is_bit(lanes, i / count, condition->first + j * condition->stride,
                                       &one) &&
                     one;
    }
    return met;
}

static const char *unmet_condition(const QissProgram *program, const QissProblem *problem,
                                   const guint8 *schedule)
{
    g_autofree guint64 *bits = g_new0(guint64, qiss_row_words(problem->decision_bits));
    qiss_schedule_to_bits(problem, schedule, bits);
    g_autofree guint8 *met =
        qiss_verify_conditions(program, &(QissInputs){problem->decision_bits, 1, bits, 0});
    for (guint i = 0; i < program->conditions->len; i++)
        if (!met[i])
            return g_array_index(program->conditions, QissCondition, i).constraint;
    return "marking";
}

static const char *disputed(const QissProgram *program, const QissCounterexample *example)
{
    static const char *const rules[] = {[QISS_RULE_CODE] = "option codes",
                                        [QISS_RULE_CAPACITY] = "buffer capacity",
                                        [QISS_RULE_VOLUME] = "volume corridor",
                                        [QISS_RULE_COST] = "cost threshold"};
    if (example->fate == QISS_NEGATED)
        return rules[example->verdict.broken];
    if (example->fate == QISS_KEPT)
        return unmet_condition(program, &example->problem, example->schedule);
    return "clean work qubits";
}

static gboolean agrees(const QissProblem *problem, const guint8 *schedule, QissFate fate)
{
    return fate ==
           (qiss_judge(problem, schedule).broken == QISS_RULE_NONE ? QISS_NEGATED : QISS_KEPT);
}

static void note_mismatch(QissVerification *verification, const QissProblem *problem,
                          const QissProgram *program, const guint8 *schedule, QissFate fate)
{
    verification->mismatches++;
    if (verification->first.schedule)
        return;
    verification->first = (QissCounterexample){g_memdup2(schedule, qiss_schedule_size(problem)),
                                               *problem, qiss_judge(problem, schedule), fate, NULL};
    verification->first.constraint = disputed(program, &verification->first);
}

typedef struct {
    const QissProblem *problem;
    guint64 first;
    const guint8 *fates;
    guint8 *wrong;
} Chunk;

static void judge_share(gint64 first, gint64 end, gpointer data)
{
    const Chunk *chunk = data;
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(chunk->problem));
    for (gint64 i = first; i < end; i++) {
        qiss_schedule_from_index(chunk->problem, chunk->first + i, schedule);
        chunk->wrong[i] = !agrees(chunk->problem, schedule, chunk->fates[i]);
    }
}

static gboolean check_size(const QissProblem *problem, const QissProgram *program, double count,
                           gint64 together, gboolean stores, GError **error)
{
    QissInputs inputs = {problem->decision_bits, (gint64)fmin(count, (double)together), NULL, 0};
    const QissBlock *rotation = program->roots[QISS_ROOT_ROTATION];
    double bytes = qiss_lanes_bytes(rotation, &inputs);
    if (stores)
        bytes += (count + 64) * (1.3 * (double)qiss_schedule_size(problem) + 160) +
                 (double)inputs.count * (double)inputs.bits / 8;
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *schedules = qiss_format_plural((gint64)count, "schedule");
    g_autofree char *work = g_strdup_printf("checking %s of %s", schedules, days);
    if (!qiss_memory_check(log2(bytes), work, error))
        return FALSE;
    if (fmax(count, QISS_LANES) * (double)rotation_gates(program) > MAX_WORK ||
        (double)(rotation->width + inputs.bits) > MAX_PLANES)
        return QISS_FAIL(error, LIMIT, "%s is past the limit of 2e+13 for gates times schedules",
                         work);
    return TRUE;
}

static QissVerification *begin(const QissProgram *program, gint64 samples, guint64 seed,
                               const QissProgress *progress, GError **error)
{
    g_autoptr(QissVerification) verification = g_new0(QissVerification, 1);
    if (!qiss_frame_check(&verification->frame, program, samples, seed, progress, error))
        return NULL;
    verification->mismatches = verification->frame.mismatches;
    return g_steal_pointer(&verification);
}

QissVerification *qiss_verify_all(const QissProblem *problem, const QissProgram *program,
                                  const QissProgress *progress, GError **error)
{
    gint64 states = 1L << problem->decision_bits;
    gint64 chunk = qiss_fates_chunk(program->roots[QISS_ROOT_ROTATION], states);
    if (!check_size(problem, program, (double)states, chunk, FALSE, error))
        return NULL;
    g_autoptr(QissVerification) verification = begin(program, 0, 0, progress, error);
    if (!verification || !verification->frame.oracle)
        return g_steal_pointer(&verification);
    g_autofree guint8 *fates = g_new(guint8, chunk);
    g_autofree guint8 *wrong = g_new0(guint8, chunk);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    for (; verification->checked < states; verification->checked += chunk) {
        QissInputs inputs = {problem->decision_bits, chunk, NULL, verification->checked};
        if (!qiss_fates_find(verification->frame.oracle, &inputs, fates, NULL, 0, error))
            return NULL;
        qiss_parallel_for(chunk, chunk > JUDGED_TOGETHER, judge_share,
                          &(Chunk){problem, inputs.first, fates, wrong});
        for (gint64 i = 0; i < chunk; i++) {
            verification->marked += fates[i] == QISS_NEGATED;
            if (wrong[i]) {
                qiss_schedule_from_index(problem, inputs.first + i, schedule);
                note_mismatch(verification, problem, program, schedule, fates[i]);
            }
        }
        qiss_progress_report(progress, "checking every schedule",
                             (double)(verification->checked + chunk), (double)states);
    }
    return g_steal_pointer(&verification);
}

static gboolean run_samples(const QissProblem *problem, const QissProgram *program,
                            const GPtrArray *schedules, guint8 *fates, const QissProgress *progress,
                            GError **error)
{
    QissAnatomy anatomy;
    if (!qiss_anatomy_read(&anatomy, program, error))
        return FALSE;
    gint64 words = qiss_row_words(problem->decision_bits);
    for (gint64 first = 0; first < schedules->len; first += SAMPLES_TOGETHER) {
        gint64 count = MIN(schedules->len - first, SAMPLES_TOGETHER);
        g_autofree guint64 *rows = g_new0(guint64, count * words);
        for (gint64 i = 0; i < count; i++)
            qiss_schedule_to_bits(problem, g_bytes_get_data(schedules->pdata[first + i], NULL),
                                  rows + i * words);
        if (!qiss_fates_find(anatomy.oracle, &(QissInputs){problem->decision_bits, count, rows, 0},
                             fates + first, progress, rotation_gates(program), error))
            return FALSE;
    }
    return TRUE;
}

QissVerification *qiss_verify_samples(const QissProblem *problem, const QissProgram *program,
                                      QissConstruction construction, QissRules rules, gint64 count,
                                      guint64 seed, const QissProgress *progress, GError **error)
{
    if (!check_size(problem, program, (double)count, SAMPLES_TOGETHER, TRUE, error))
        return NULL;
    g_autoptr(QissVerification) verification = begin(program, count, seed, progress, error);
    if (!verification || !verification->frame.oracle)
        return g_steal_pointer(&verification);
    verification->samples = qiss_samples_new(problem, count, seed, progress);
    const GPtrArray *schedules = verification->samples->schedules;
    g_autofree guint8 *fates = g_new0(guint8, 2 * count);
    if (!run_samples(problem, program, schedules, fates, progress, error))
        return NULL;

    QissProblem stricter = *problem;
    stricter.threshold = verification->samples->second_threshold;
    g_autoptr(QissProgram) second =
        stricter.threshold ? qiss_oracle_build(&stricter, construction, rules, error) : NULL;
    if (stricter.threshold &&
        (!second || !run_samples(&stricter, second, schedules, fates + count, progress, error)))
        return NULL;

    for (gint64 i = 0; i < count; i++, verification->checked++) {
        const guint8 *schedule = g_bytes_get_data(schedules->pdata[i], NULL);
        verification->marked += fates[i] == QISS_NEGATED;
        if (!agrees(problem, schedule, fates[i]))
            note_mismatch(verification, problem, program, schedule, fates[i]);
        else if (second && !agrees(&stricter, schedule, fates[count + i]))
            note_mismatch(verification, &stricter, second, schedule, fates[count + i]);
    }
    return g_steal_pointer(&verification);
}

void qiss_verification_free(QissVerification *verification)
{
    if (verification->samples)
        qiss_samples_free(verification->samples);
    g_free(verification->frame.fault);
    g_free(verification->first.schedule);
    g_free(verification);
}
