#include "grover/search/sampler.h"
#include "base/memory.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/sim/basis-results.h"

#include <math.h>

/* Past this, the thresholds' tables are dropped and made again as they are needed. */
#define MAX_CACHE_BYTES (256L << 20)

typedef struct {
    guint64 *marked;
    gint64 *marked_before; /* for each word of @marked, and one past the last */
} MarkedSet;

struct QissSampler {
    QissProblem problem;
    QissConstruction construction;
    QissRules rules;
    const QissProgress *progress;
    gint64 states, words;
    guint64 *sample; /* its rows of bits, or NULL */
    GHashTable *marked_sets;
    char *warning;
};

static void marked_set_free(gpointer data)
{
    MarkedSet *threshold = data;
    g_free(threshold->marked);
    g_free(threshold->marked_before);
    g_free(threshold);
}

/* Only if the diffuser is the reflection do the marked schedules keep one amplitude and the others
 * another. So its gates run on every state first. */
static gboolean check_diffuser(const QissProgram *program, gint64 bits,
                               const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    g_autofree guint64 *signs =
        qiss_grover_parts_read(&parts, program, bits, error)
            ? qiss_signs_of_all(parts.reflection, (int)bits, progress, error)
            : NULL;
    for (gint64 word = 0; signs && bits > 0 && word <= (1L << bits) / 64; word++)
        if (signs[word] != (word == 0))
            return QISS_FAIL(error, FAILED, "the diffuser does not treat all schedules alike");
    return signs != NULL;
}

static guint64 *draw_sample(const QissProblem *problem, gint64 count, GError **error)
{
    gint64 words = qiss_row_words(problem->decision_bits);
    guint64 *rows = QISS_TRY_NEW0(guint64, count * words, "the sample of code words", error);
    if (!rows)
        return NULL;
    g_autofree guint8 *word = g_malloc(qiss_word_size(problem));
    for (gint64 i = 0; i < count; i++) {
        qiss_word_from_index(problem, i, word);
        qiss_word_to_bits(problem, word, rows + i * words);
    }
    return rows;
}

static guint64 *run_oracle(const QissSampler *sampler, const QissProgram *program, gint64 bits,
                           GError **error)
{
    QissGroverParts parts;
    QissBasisStates inputs = {bits, sampler->states, sampler->sample, 0};
    return qiss_grover_parts_read(&parts, program, bits, error)
               ? qiss_signs_of(parts.oracle, &inputs, sampler->progress, error)
               : NULL;
}

QissSampler *qiss_sampler_new(const QissProblem *problem, gint64 sample,
                              QissConstruction construction, QissRules rules,
                              const QissProgress *progress, GError **error)
{
    g_autoptr(QissProgram) program = qiss_oracle_build(problem, construction, rules, error);
    guint64 *rows = program && problem->sample_seed ? draw_sample(problem, sample, error) : NULL;
    if (!program ||
        !(problem->sample_seed ? rows != NULL
                               : check_diffuser(program, problem->decision_bits, progress, error)))
        return NULL;
    QissSampler *sampler = g_new(QissSampler, 1);
    gint64 states = rows ? sample : 1L << problem->decision_bits;
    *sampler = (QissSampler){
        .problem = *problem,
        .construction = construction,
        .rules = rules,
        .progress = progress,
        .states = states,
        .sample = rows,
        .words = states / 64 + 1,
        .marked_sets = g_hash_table_new_full(NULL, NULL, NULL, marked_set_free),
    };
    return sampler;
}

void qiss_sampler_free(QissSampler *sampler)
{
    g_hash_table_unref(sampler->marked_sets);
    g_free(sampler->sample);
    g_free(sampler->warning);
    g_free(sampler);
}

const char *qiss_sampler_warning(const QissSampler *sampler)
{
    return sampler->warning;
}

static MarkedSet *find_marked_set(QissSampler *sampler, gint64 value, GError **error)
{
    MarkedSet *threshold = g_hash_table_lookup(sampler->marked_sets, GSIZE_TO_POINTER(value));
    if (threshold)
        return threshold;
    sampler->problem.threshold = value;
    g_autoptr(QissProgram) program =
        qiss_oracle_build(&sampler->problem, sampler->construction, sampler->rules, error);
    guint64 *marked =
        program ? run_oracle(sampler, program, sampler->problem.decision_bits, error) : NULL;
    if (!marked)
        return NULL;
    if (!qiss_memory_check(8.0 * (double)sampler->words, "the adaptive search", error)) {
        g_free(marked);
        return NULL;
    }
    if (!sampler->warning)
        sampler->warning = g_strdup(program->warning);

    if (16 * sampler->words * g_hash_table_size(sampler->marked_sets) >
        MIN(MAX_CACHE_BYTES, MAX(MAX_CACHE_BYTES / 16, 3 * sampler->states)))
        g_hash_table_remove_all(sampler->marked_sets);
    threshold = g_new(MarkedSet, 1);
    *threshold = (MarkedSet){marked, g_new0(gint64, sampler->words + 1)};
    for (gint64 word = 0; word < sampler->words; word++)
        threshold->marked_before[word + 1] =
            threshold->marked_before[word] + __builtin_popcountl(marked[word]);
    g_hash_table_insert(sampler->marked_sets, GSIZE_TO_POINTER(value), threshold);
    return threshold;
}

static gint64 count_before(const MarkedSet *threshold, gboolean marked, gint64 word)
{
    return marked ? threshold->marked_before[word] : 64 * word - threshold->marked_before[word];
}

/* The schedule that has @rank others of its kind before it. */
static guint64 select_state(const QissSampler *sampler, const MarkedSet *threshold, gboolean marked,
                            gint64 rank)
{
    gint64 word = 0;
    for (gint64 end = sampler->words; end - word > 1;) {
        gint64 middle = (word + end) / 2;
        *(count_before(threshold, marked, middle) <= rank ? &word : &end) = middle;
    }
    guint64 bits = marked ? threshold->marked[word] : ~threshold->marked[word];
    for (rank -= count_before(threshold, marked, word); rank > 0; rank--)
        bits &= bits - 1;
    return 64 * word + __builtin_ctzl(bits);
}

gboolean qiss_sampler_measure(QissSampler *sampler, gint64 threshold, gint64 rotations,
                              GRand *random, guint64 *index, GError **error)
{
    MarkedSet *known = find_marked_set(sampler, threshold, error);
    if (!known)
        return FALSE;
    gint64 count = known->marked_before[sampler->words];
    double amplitude =
        sin((double)(2 * rotations + 1) * asin(sqrt((double)count / (double)sampler->states)));
    gboolean marked =
        g_rand_double(random) < (count == sampler->states ? 1 : amplitude * amplitude);
    *index = select_state(sampler, known, marked,
                          qiss_random_below(random, marked ? count : sampler->states - count));
    return TRUE;
}
