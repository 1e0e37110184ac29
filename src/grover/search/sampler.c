#include "grover/search/sampler.h"
#include "base/memory.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/sim/basis-results.h"

#include <math.h>

/* The cache of marked sets may take so many bytes for each state, within these two bounds. Past
 * that it is emptied, and sets are found again as they are needed. This changes only time and
 * memory. */
#define CACHE_BYTES_PER_STATE 3
#define MIN_CACHE_BYTES (16L << 20)
#define MAX_CACHE_BYTES (256L << 20)

/* The states that the oracle marks at one threshold: a bit vector with a rank index. */
typedef struct {
    guint64 *marked; /* The oracle's table of signs. */
    /* The ones before each word of @marked. An entry past the last word has the total. */
    gint64 *marked_before;
} MarkedSet;

struct QissSampler {
    QissProblem problem; /* A copy, whose threshold is set for each oracle that is built. */
    QissConstruction construction;
    QissRules rules;
    const QissProgress *progress;
    gint64 states;
    gint64 words;            /* The length of a table of signs. */
    guint64 *sample;         /* The sampled code words as rows of QissBasisStates, or NULL. */
    GHashTable *marked_sets; /* The cache, which maps a threshold to its MarkedSet. */
    char *warning;
};

static void marked_set_free(gpointer data)
{
    MarkedSet *set = data;
    g_free(set->marked);
    g_free(set->marked_before);
    g_free(set);
}

/* Up to a global sign, the diffuser is the reflection about the uniform superposition if the block
 * between its Hadamard gates negates the state 0 and no other. With no decision qubit, there is
 * only one state, and its sign does not matter. */
static gboolean check_diffuser(const QissProgram *program, gint64 bits,
                               const QissProgress *progress, GError **error)
{
    QissGroverParts parts;
    if (!qiss_grover_parts_read(&parts, program, bits, error))
        return FALSE;
    g_autofree guint64 *signs = qiss_signs_of_all(parts.reflection, (int)bits, progress, error);
    if (!signs)
        return FALSE;
    if (bits == 0)
        return TRUE;
    for (gint64 word = 0; word <= (1L << bits) / 64; word++) {
        guint64 expected = word == 0 ? 1 : 0;
        if (signs[word] != expected)
            return QISS_FAIL(error, FAILED, "the diffuser does not treat all schedules alike");
    }
    return TRUE;
}

/* Returns the first @count code words of the problem's sample, as rows of QissBasisStates. */
static guint64 *draw_sample(const QissProblem *problem, gint64 count, GError **error)
{
    gint64 row_words = qiss_row_words(problem->decision_bits);
    guint64 *rows = QISS_TRY_NEW0(guint64, count * row_words, "the sample of code words", error);
    if (!rows)
        return NULL;
    g_autofree guint8 *code_word = g_malloc(qiss_word_size(problem));
    for (gint64 i = 0; i < count; i++) {
        qiss_word_from_index(problem, i, code_word);
        qiss_word_to_bits(problem, code_word, rows + i * row_words);
    }
    return rows;
}

QissSampler *qiss_sampler_new(const QissProblem *problem, gint64 sample_size,
                              QissConstruction construction, QissRules rules,
                              const QissProgress *progress, GError **error)
{
    g_autoptr(QissProgram) program = qiss_oracle_build(problem, construction, rules, error);
    if (!program)
        return NULL;
    guint64 *sample = NULL;
    gint64 states = 0;
    if (problem->sample_seed) {
        sample = draw_sample(problem, sample_size, error);
        if (!sample)
            return NULL;
        states = sample_size;
    } else {
        if (!check_diffuser(program, problem->decision_bits, progress, error))
            return NULL;
        states = 1L << problem->decision_bits;
    }
    QissSampler *sampler = g_new(QissSampler, 1);
    *sampler = (QissSampler){
        .problem = *problem,
        .construction = construction,
        .rules = rules,
        .progress = progress,
        .states = states,
        .words = states / 64 + 1,
        .sample = sample,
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

/* Builds the oracle for @threshold, runs its gates on all states, and returns its table of signs.
 */
static guint64 *run_oracle(QissSampler *sampler, gint64 threshold, GError **error)
{
    sampler->problem.threshold = threshold;
    g_autoptr(QissProgram) program =
        qiss_oracle_build(&sampler->problem, sampler->construction, sampler->rules, error);
    gint64 bits = sampler->problem.decision_bits;
    QissGroverParts parts;
    if (!program || !qiss_grover_parts_read(&parts, program, bits, error))
        return NULL;
    QissBasisStates inputs = {.bits = bits, .count = sampler->states, .rows = sampler->sample};
    guint64 *signs = qiss_signs_of(parts.oracle, &inputs, sampler->progress, error);
    if (signs && !sampler->warning)
        sampler->warning = g_strdup(program->warning);
    return signs;
}

static void empty_cache_if_full(QissSampler *sampler)
{
    gint64 bytes_per_set = sampler->words * (gint64)(sizeof(guint64) + sizeof(gint64));
    gint64 limit = CLAMP(CACHE_BYTES_PER_STATE * sampler->states, MIN_CACHE_BYTES, MAX_CACHE_BYTES);
    if (bytes_per_set * g_hash_table_size(sampler->marked_sets) > limit)
        g_hash_table_remove_all(sampler->marked_sets);
}

/* The result belongs to the cache, and is valid until the next call. */
static const MarkedSet *find_marked_set(QissSampler *sampler, gint64 threshold, GError **error)
{
    MarkedSet *set = g_hash_table_lookup(sampler->marked_sets, GSIZE_TO_POINTER(threshold));
    if (set)
        return set;
    g_autofree guint64 *marked = run_oracle(sampler, threshold, error);
    if (!marked)
        return NULL;
    empty_cache_if_full(sampler);
    gint64 *marked_before = QISS_TRY_NEW0(gint64, sampler->words + 1, "the adaptive search", error);
    if (!marked_before)
        return NULL;
    for (gint64 word = 0; word < sampler->words; word++)
        marked_before[word + 1] = marked_before[word] + __builtin_popcountl(marked[word]);

    set = g_new(MarkedSet, 1);
    *set = (MarkedSet){.marked = g_steal_pointer(&marked), .marked_before = marked_before};
    g_hash_table_insert(sampler->marked_sets, GSIZE_TO_POINTER(threshold), set);
    return set;
}

/* How many @marked states, or else unmarked ones, come before word number @word. */
static gint64 count_before(const MarkedSet *set, gboolean marked, gint64 word)
{
    return marked ? set->marked_before[word] : 64 * word - set->marked_before[word];
}

/* Returns the @marked or unmarked state that has @rank others of its kind before it. A binary
 * search of the rank index finds its word, in which the lower bits of that kind are then cleared.
 */
static guint64 select_state(const QissSampler *sampler, const MarkedSet *set, gboolean marked,
                            gint64 rank)
{
    gint64 word = 0;
    gint64 end = sampler->words;
    while (end - word > 1) {
        gint64 middle = (word + end) / 2;
        if (count_before(set, marked, middle) <= rank)
            word = middle;
        else
            end = middle;
    }
    guint64 bits = marked ? set->marked[word] : ~set->marked[word];
    for (gint64 skipped = count_before(set, marked, word); skipped < rank; skipped++)
        bits &= bits - 1;
    g_assert(bits != 0);
    return 64 * word + __builtin_ctzl(bits);
}

/* The probability of a marked state after so many Grover @rotations. It is exactly 1 if all are
 * marked, so that rounding can never ask for an unmarked state where there is none. */
static double marked_probability(gint64 n_marked, gint64 states, gint64 rotations)
{
    if (n_marked == states)
        return 1;
    double theta = asin(sqrt((double)n_marked / (double)states));
    double amplitude = sin((double)(2 * rotations + 1) * theta);
    return amplitude * amplitude;
}

gboolean qiss_sampler_measure(QissSampler *sampler, gint64 threshold, gint64 rotations,
                              GRand *random, guint64 *index, GError **error)
{
    const MarkedSet *set = find_marked_set(sampler, threshold, error);
    if (!set)
        return FALSE;
    gint64 n_marked = set->marked_before[sampler->words];
    gboolean marked =
        g_rand_double(random) < marked_probability(n_marked, sampler->states, rotations);
    gint64 rank = qiss_random_below(random, marked ? n_marked : sampler->states - n_marked);
    *index = select_state(sampler, set, marked, rank);
    return TRUE;
}
