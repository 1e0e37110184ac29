#include "grover/search/outcomes.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"
#include "quantum/sim/basis-results.h"

#include <math.h>

/* Draws uniform numbers in ascending order, so that one pass over the states deals all shots. */
typedef struct {
    GRand *random;
    gint64 left;
    double next;
} SortedUniforms;

static void draw_next(SortedUniforms *uniforms)
{
    if (uniforms->left > 0)
        uniforms->next = 1 - (1 - uniforms->next) * pow(1 - g_rand_double(uniforms->random),
                                                        1 / (double)uniforms->left);
}

static gint64 take_below(SortedUniforms *uniforms, double bound)
{
    gint64 shots = 0;
    for (; uniforms->left > 0 && uniforms->next < bound; shots++) {
        uniforms->left--;
        draw_next(uniforms);
    }
    return shots;
}

/* Probabilities that differ only by rounding count as equal. */
static int by_likelihood(gconstpointer left, gconstpointer right)
{
    const QissOutcome *a = left;
    const QissOutcome *b = right;
    if (fabs(a->probability - b->probability) > 1e-9 * (a->probability + b->probability) + 1e-24)
        return a->probability > b->probability ? -1 : 1;
    if (a->shots != b->shots)
        return a->shots > b->shots ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static void keep_likeliest(GArray *list, gint64 max_listed)
{
    g_array_sort(list, by_likelihood);
    g_array_set_size(list, MIN(list->len, max_listed));
}

static void offer(GArray *list, gint64 max_listed, const QissOutcome *outcome, gboolean *pruned)
{
    if (*pruned && by_likelihood(outcome, &g_array_index(list, QissOutcome, max_listed - 1)) > 0)
        return;
    g_array_append_vals(list, outcome, 1);
    if (list->len >= 2 * max_listed) {
        keep_likeliest(list, max_listed);
        *pruned = TRUE;
    }
}

/* Kahan's compensated sum. A plain one would lose digits over 2^28 probabilities. */
typedef struct {
    double total;
    double excess; /* by which rounding has made the total too large */
} KahanSum;

static void kahan_add(KahanSum *sum, double term)
{
    double corrected = term - sum->excess;
    double total = sum->total + corrected;
    sum->excess = (total - sum->total) - corrected;
    sum->total = total;
}

static QissOutcomes *measure(const QissProblem *problem, const double *amplitudes,
                             const guint64 *marked, const QissMeasureOptions *options,
                             const QissProgress *progress)
{
    QissOutcomes *outcomes = g_new0(QissOutcomes, 1);
    outcomes->likeliest = g_array_new(FALSE, FALSE, sizeof(QissOutcome));
    g_autoptr(GRand) random = qiss_random_new(options->seed, 0);
    SortedUniforms uniforms = {random, options->shots, 0};
    draw_next(&uniforms);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    gint64 states = 1L << problem->decision_bits;
    KahanSum cumulative = {0};
    KahanSum valid_probability = {0};
    gboolean pruned = FALSE;
    for (gint64 index = 0; index < states; index++) {
        QissOutcome outcome = {index, amplitudes[index] * amplitudes[index], 0};
        kahan_add(&cumulative, outcome.probability);
        outcome.shots = take_below(&uniforms, index + 1 == states ? 2 : cumulative.total);
        offer(outcomes->likeliest, options->max_listed, &outcome, &pruned);
        outcomes->marked += qiss_signs_get(marked, index);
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
    keep_likeliest(outcomes->likeliest, options->max_listed);
    return outcomes;
}

/* The first peak of the chance to measure a marked schedule. */
static gint64 best_rotations(const QissProblem *problem, const guint64 *marked)
{
    gint64 states = 1L << problem->decision_bits;
    gint64 count = 0;
    for (gint64 index = 0; index < states; index++)
        count += qiss_signs_get(marked, index);
    if (count == 0 || 2 * count >= states)
        return 0;
    return (gint64)(G_PI / (4 * asin(sqrt((double)count / (double)states))));
}

QissOutcomes *qiss_outcomes_find(const QissProblem *problem, const QissProgram *program,
                                 const QissMeasureOptions *options, const QissProgress *progress,
                                 GError **error)
{
    int bits = (int)problem->decision_bits;
    g_autoptr(QissGroverSearch) search = qiss_grover_search_new(program, bits, progress, error);
    g_autofree guint64 *marked =
        search ? qiss_grover_search_run_oracle(program, bits, progress, error) : NULL;
    if (!marked)
        return NULL;
    gint64 rotations =
        options->rotations < 0 ? best_rotations(problem, marked) : options->rotations;
    if (!qiss_grover_search_check_size(problem, (double)rotations, error))
        return NULL;
    qiss_grover_search_prepare(search);
    for (gint64 i = 1; i <= rotations; i++) {
        qiss_grover_search_rotate(search, marked);
        qiss_progress_report(progress, "rotating", (double)i, (double)rotations);
    }
    QissOutcomes *outcomes =
        measure(problem, qiss_grover_search_amplitudes(search), marked, options, progress);
    outcomes->rotations = rotations;
    return outcomes;
}

void qiss_outcomes_free(QissOutcomes *outcomes)
{
    g_array_unref(outcomes->likeliest);
    g_free(outcomes);
}
