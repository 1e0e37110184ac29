#include "grover/search/adaptive-search.h"
#include "base/memory.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"

#include <math.h>

#define WORK "the adaptive search"

const int qiss_percentiles[QISS_N_PERCENTILES] = {1, 5, 25, 50, 75, 95, 99};

/* The QissRounds of run number @run. A round succeeded if its verdict names no broken rule. */
static GArray *run_once(const QissProblem *problem, QissSampler *sampler,
                        const QissAdaptiveOptions *options, guint64 run, GError **error)
{
    g_autoptr(GArray) rounds = g_array_new(FALSE, FALSE, sizeof(QissRound));
    g_autoptr(GRand) random = qiss_random_new(options->seed, run);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    QissProblem current = *problem;
    QissRound round = {.threshold = problem->threshold, .range = 1};
    /* With a single schedule there is never a rotation to count. */
    do {
        round.rotations = qiss_random_below(random, (gint64)ceil(round.range));
        round.total_rotations += round.rotations;
        if (!qiss_sampler_measure(sampler, round.threshold, round.rotations, random, &round.index,
                                  error))
            return NULL;
        qiss_schedule_from_index(problem, round.index, schedule);
        round.verdict = qiss_schedule_evaluate(&current, schedule);
        if (!qiss_memory_append(rounds, &round, WORK, error))
            return NULL;
        round.range = fmin(round.range * options->growth, exp2((double)problem->decision_bits / 2));
        if (round.verdict.broken_rule == QISS_RULE_NONE) {
            current.threshold = round.threshold = round.verdict.cost;
            round.range = 1;
        }
    } while (round.total_rotations <= options->budget && problem->decision_bits > 0);
    return g_steal_pointer(&rounds);
}

const QissRound *qiss_adaptive_best_round(const GArray *rounds)
{
    for (guint i = rounds->len; i > 0; i--)
        if (g_array_index(rounds, QissRound, i - 1).verdict.broken_rule == QISS_RULE_NONE)
            return &g_array_index(rounds, QissRound, i - 1);
    return NULL;
}

/* After so many rotations, one run's best cost went from one value to another. */
typedef struct {
    gint64 rotations, from, to;
} Improvement;

static int by_rotations(gconstpointer left, gconstpointer right)
{
    const Improvement *a = left;
    const Improvement *b = right;
    return (a->rotations > b->rotations) - (a->rotations < b->rotations);
}

static int by_cost(gconstpointer a, gconstpointer b)
{
    return (GPOINTER_TO_SIZE(a) > GPOINTER_TO_SIZE(b)) -
           (GPOINTER_TO_SIZE(a) < GPOINTER_TO_SIZE(b));
}

static void add_runs_at(GTree *histogram, gint64 cost, gint64 runs)
{
    runs += (gint64)GPOINTER_TO_SIZE(g_tree_lookup(histogram, GSIZE_TO_POINTER(cost)));
    g_tree_insert(histogram, GSIZE_TO_POINTER(cost), GSIZE_TO_POINTER(runs));
}

static QissAdaptivePoint summarise(GTree *histogram, gint64 runs, gint64 optimum)
{
    QissAdaptivePoint point = {0};
    gint64 below = 0;
    int next = 0;
    for (GTreeNode *node = g_tree_node_first(histogram); node; node = g_tree_node_next(node)) {
        gint64 cost = (gint64)GPOINTER_TO_SIZE(g_tree_node_key(node));
        gint64 count = (gint64)GPOINTER_TO_SIZE(g_tree_node_value(node));
        below += count;
        point.mean += (double)cost * (double)count / (double)runs;
        if (cost == optimum)
            point.optimal_fraction = (double)count / (double)runs;
        while (next < QISS_N_PERCENTILES && 100 * below >= qiss_percentiles[next] * runs)
            point.percentiles[next++] = cost;
    }
    return point;
}

static void add_points(GArray *points, GArray *improvements, gint64 first_cost, gint64 runs,
                       gint64 budget, gint64 optimum)
{
    g_autoptr(GTree) histogram = g_tree_new(by_cost);
    add_runs_at(histogram, first_cost, runs);
    g_array_sort(improvements, by_rotations);
    guint next = 0;
    for (gint64 rotations = 0; rotations <= budget; rotations++) {
        for (; next < improvements->len &&
               g_array_index(improvements, Improvement, next).rotations <= rotations;
             next++) {
            add_runs_at(histogram, g_array_index(improvements, Improvement, next).from, -1);
            add_runs_at(histogram, g_array_index(improvements, Improvement, next).to, 1);
        }
        QissAdaptivePoint point = summarise(histogram, runs, optimum);
        point.rotations = rotations;
        g_array_append_val(points, point);
    }
}

/* The means are still sums here. */
static gboolean add_run(QissAdaptiveStatistics *sums, GArray *improvements, GArray *rounds,
                        gint64 optimum, GError **error)
{
    for (guint i = 0; i < rounds->len; i++) {
        const QissRound *round = &g_array_index(rounds, QissRound, i);
        Improvement improvement = {round->total_rotations, round->threshold, round->verdict.cost};
        if (round->verdict.broken_rule == QISS_RULE_NONE &&
            !qiss_memory_append(improvements, &improvement, WORK, error))
            return FALSE;
    }
    sums->mean_rounds += rounds->len;
    sums->mean_rotations +=
        (double)g_array_index(rounds, QissRound, rounds->len - 1).total_rotations;
    const QissRound *best = qiss_adaptive_best_round(rounds);
    const QissRound *best_so_far = sums->best_run ? qiss_adaptive_best_round(sums->best_run) : NULL;
    if (best && best->verdict.cost == optimum) {
        sums->optimal_fraction++;
        sums->mean_rotations_to_optimum += (double)best->total_rotations;
    }
    if (!best_so_far || (best && best->verdict.cost < best_so_far->verdict.cost)) {
        if (sums->best_run)
            g_array_unref(sums->best_run);
        sums->best_run = g_array_ref(rounds);
    }
    return TRUE;
}

QissAdaptiveStatistics *qiss_adaptive_search(const QissProblem *problem, QissSampler *sampler,
                                             const QissAdaptiveOptions *options, gint64 runs,
                                             gint64 optimum, const QissProgress *progress,
                                             GError **error)
{
    g_autoptr(QissAdaptiveStatistics) statistics = g_new0(QissAdaptiveStatistics, 1);
    g_autoptr(GArray) improvements = g_array_new(FALSE, FALSE, sizeof(Improvement));
    statistics->points = g_array_new(FALSE, FALSE, sizeof(QissAdaptivePoint));
    for (gint64 run = 0; run < runs; run++) {
        g_autoptr(GArray) rounds = run_once(problem, sampler, options, run, error);
        if (!rounds || !add_run(statistics, improvements, rounds, optimum, error))
            return NULL;
        qiss_progress_report(progress, "adaptive search", (double)run + 1, (double)runs);
    }
    gint64 last = runs == 1 ? (gint64)statistics->mean_rotations : options->budget;
    if (!qiss_memory_check(2.0 * (double)(last + 1) * sizeof(QissAdaptivePoint) +
                               (double)improvements->len * sizeof(Improvement),
                           WORK, error))
        return NULL;
    add_points(statistics->points, improvements, problem->threshold, runs, last, optimum);
    statistics->mean_rotations_to_optimum =
        statistics->optimal_fraction > 0
            ? statistics->mean_rotations_to_optimum / statistics->optimal_fraction
            : NAN;
    statistics->optimal_fraction /= (double)runs;
    statistics->mean_rotations /= (double)runs;
    statistics->mean_rounds /= (double)runs;
    return g_steal_pointer(&statistics);
}

void qiss_adaptive_statistics_free(QissAdaptiveStatistics *statistics)
{
    g_array_unref(statistics->points);
    if (statistics->best_run)
        g_array_unref(statistics->best_run);
    g_free(statistics);
}
