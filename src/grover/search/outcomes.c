#include "grover/search/outcomes.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"
#include "quantum/sim/basis-results.h"

#include <math.h>

/* Probabilities that differ by no more than these count as equal, so that rounding does not decide
 * the order of the list. */
#define RELATIVE_TOLERANCE 1e-9
#define ABSOLUTE_TOLERANCE 1e-24

/* Shots are drawn by inverse transform sampling: each is a uniform number, and gives the outcome at
 * which the cumulative probability passes it. This generates those numbers in ascending order, so
 * that one pass over the outcomes serves all shots, and none is stored. */
typedef struct {
    GRand *random;
    gint64 left; /* The numbers that have not been taken yet. */
    double next; /* The least of them. */
} SortedUniforms;

/* The numbers that are left are uniform between the last one and 1. For the least of n such
 * numbers, the distance to 1 shrinks by the factor U^(1/n), with U uniform. */
static void draw_next(SortedUniforms *uniforms)
{
    if (uniforms->left == 0)
        return;
    double factor = pow(1 - g_rand_double(uniforms->random), 1 / (double)uniforms->left);
    uniforms->next = 1 - (1 - uniforms->next) * factor;
}

/* Takes all numbers below @bound, and returns how many they were. */
static gint64 take_below(SortedUniforms *uniforms, double bound)
{
    gint64 taken = 0;
    while (uniforms->left > 0 && uniforms->next < bound) {
        taken++;
        uniforms->left--;
        draw_next(uniforms);
    }
    return taken;
}

/* Orders outcomes by falling probability, then by falling shots, then by index. */
static int by_likelihood(gconstpointer left, gconstpointer right)
{
    const QissOutcome *a = left;
    const QissOutcome *b = right;
    double tolerance = RELATIVE_TOLERANCE * (a->probability + b->probability) + ABSOLUTE_TOLERANCE;
    if (fabs(a->probability - b->probability) > tolerance)
        return a->probability > b->probability ? -1 : 1;
    if (a->shots != b->shots)
        return a->shots > b->shots ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Selects the likeliest k of a stream of outcomes. Candidates collect until they are 2k, and are
 * then sorted and cut back to k. */
typedef struct {
    GArray *candidates;
    gint64 k;
    gboolean has_cutoff; /* They have been cut back, so number k - 1 is the one to beat. */
} TopOutcomes;

static void cut_back(TopOutcomes *top)
{
    g_array_sort(top->candidates, by_likelihood);
    g_array_set_size(top->candidates, MIN(top->candidates->len, top->k));
}

static void offer(TopOutcomes *top, const QissOutcome *outcome)
{
    if (top->has_cutoff &&
        by_likelihood(outcome, &g_array_index(top->candidates, QissOutcome, top->k - 1)) > 0)
        return;
    g_array_append_vals(top->candidates, outcome, 1);
    if (top->candidates->len >= 2 * top->k) {
        cut_back(top);
        top->has_cutoff = TRUE;
    }
}

/* Kahan's compensated sum. A plain one would lose digits over 2^28 probabilities. */
typedef struct {
    double total;
    double excess; /* By so much, rounding has made the total too large. */
} KahanSum;

static void kahan_add(KahanSum *sum, double term)
{
    double corrected = term - sum->excess;
    double total = sum->total + corrected;
    sum->excess = (total - sum->total) - corrected;
    sum->total = total;
}

/* Makes the one pass over all outcomes, and fills in all but the Grover rotations and the marked
 * count. */
static QissOutcomes *measure(const QissProblem *problem, const double *amplitudes,
                             const QissMeasureOptions *options, const QissProgress *progress)
{
    QissOutcomes *outcomes = g_new0(QissOutcomes, 1);
    outcomes->likeliest = g_array_new(FALSE, FALSE, sizeof(QissOutcome));
    g_autoptr(GRand) random = qiss_random_new(options->seed, 0);
    SortedUniforms uniforms = {.random = random, .left = options->shots};
    draw_next(&uniforms);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    gint64 states = 1L << problem->decision_bits;
    KahanSum cumulative = {0};
    KahanSum valid_probability = {0};
    TopOutcomes top = {.candidates = outcomes->likeliest, .k = options->max_listed};
    for (gint64 index = 0; index < states; index++) {
        QissOutcome outcome = {.index = index,
                               .probability = amplitudes[index] * amplitudes[index]};
        kahan_add(&cumulative, outcome.probability);
        /* Rounding may leave the total short of 1, so the last outcome takes all that are left. */
        gboolean is_last = index + 1 == states;
        outcome.shots = take_below(&uniforms, is_last ? INFINITY : cumulative.total);
        offer(&top, &outcome);
        qiss_schedule_from_index(problem, index, schedule);
        if (qiss_schedule_evaluate(problem, schedule).broken_rule == QISS_RULE_NONE) {
            outcomes->valid++;
            outcomes->valid_shots += outcome.shots;
            kahan_add(&valid_probability, outcome.probability);
        }
        if (index % QISS_MAX_CHUNK_STATES == 0)
            qiss_progress_report(progress, "judging the outcomes", (double)index, (double)states);
    }
    outcomes->valid_probability = valid_probability.total;
    cut_back(&top);
    return outcomes;
}

static gint64 count_marked(const guint64 *marked, gint64 states)
{
    gint64 count = 0;
    for (gint64 word = 0; word <= states / 64; word++)
        count += __builtin_popcountl(marked[word]);
    return count;
}

/* After j Grover rotations, a marked state is measured with probability sin^2((2j + 1) theta),
 * where sin^2(theta) is the marked share. Its first peak is at j = floor(pi / (4 theta)). If half
 * or more are marked, the first Grover rotation gains nothing. */
static gint64 best_rotations(gint64 n_marked, gint64 states)
{
    if (n_marked == 0 || 2 * n_marked >= states)
        return 0;
    double theta = asin(sqrt((double)n_marked / (double)states));
    return (gint64)(G_PI / (4 * theta));
}

QissOutcomes *qiss_outcomes_find(const QissProblem *problem, const QissProgram *program,
                                 const QissMeasureOptions *options, const QissProgress *progress,
                                 GError **error)
{
    g_assert(options->max_listed >= 1);
    int bits = (int)problem->decision_bits;
    g_autoptr(QissGroverSearch) search = qiss_grover_search_new(program, bits, progress, error);
    if (!search)
        return NULL;
    g_autofree guint64 *marked = qiss_grover_search_run_oracle(program, bits, progress, error);
    if (!marked)
        return NULL;
    gint64 states = 1L << bits;
    gint64 n_marked = count_marked(marked, states);
    gint64 rotations =
        options->rotations < 0 ? best_rotations(n_marked, states) : options->rotations;
    if (!qiss_grover_search_check_size(problem, (double)rotations, error))
        return NULL;
    qiss_grover_search_prepare(search);
    for (gint64 i = 1; i <= rotations; i++) {
        qiss_grover_search_rotate(search, marked);
        qiss_progress_report(progress, "rotating", (double)i, (double)rotations);
    }
    QissOutcomes *outcomes =
        measure(problem, qiss_grover_search_amplitudes(search), options, progress);
    outcomes->rotations = rotations;
    outcomes->marked = n_marked;
    return outcomes;
}

void qiss_outcomes_free(QissOutcomes *outcomes)
{
    g_array_unref(outcomes->likeliest);
    g_free(outcomes);
}
