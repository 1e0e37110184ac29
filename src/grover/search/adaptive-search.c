#include "grover/search/adaptive-search.h"
#include "base/memory.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"

#include <math.h>

#define WORK "the adaptive search"

const int qiss_percentiles[QISS_N_PERCENTILES] = {1, 5, 25, 50, 75, 95, 99};

/* The threshold is one of the rules that a verdict checks. */
static gboolean succeeded(const QissRound *round)
{
    return round->verdict.broken_rule == QISS_RULE_NONE;
}

/* Makes run number @run of Algorithm 1, and returns its QissRounds, of which there is at least one.
 */
static GArray *run_once(const QissProblem *problem, QissSampler *sampler,
                        const QissAdaptiveOptions *options, guint64 run, GError **error)
{
    g_autoptr(GArray) rounds = g_array_new(FALSE, FALSE, sizeof(QissRound));
    g_autoptr(GRand) random = qiss_random_new(options->seed, run);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    double max_range = exp2((double)problem->decision_bits / 2);
    /* With a single state, j is always 0 and the budget would never be spent. */
    gboolean has_one_state = problem->decision_bits == 0;
    QissProblem current = *problem;
    QissRound round = {.range = 1};
    do {
        round.threshold = current.threshold;
        round.rotations = qiss_random_below(random, (gint64)ceil(round.range));
        round.total_rotations += round.rotations;
        if (!qiss_sampler_measure(sampler, round.threshold, round.rotations, random, &round.index,
                                  error))
            return NULL;
        qiss_schedule_from_index(problem, round.index, schedule);
        round.verdict = qiss_schedule_evaluate(&current, schedule);
        if (!qiss_memory_append(rounds, &round, WORK, error))
            return NULL;
        if (succeeded(&round)) {
            current.threshold = round.verdict.cost;
            round.range = 1;
        } else {
            round.range = fmin(round.range * options->growth, max_range);
        }
    } while (round.total_rotations <= options->budget && !has_one_state);
    return g_steal_pointer(&rounds);
}

const QissRound *qiss_adaptive_best_round(const GArray *rounds)
{
    for (guint i = rounds->len; i > 0; i--) {
        const QissRound *round = &g_array_index(rounds, QissRound, i - 1);
        if (succeeded(round))
            return round;
    }
    return NULL;
}

/* A successful round: after so many Grover rotations, one run's best cost fell. */
typedef struct {
    gint64 rotations;
    gint64 old_cost;
    gint64 new_cost;
} Improvement;

static int by_rotations(gconstpointer left, gconstpointer right)
{
    const Improvement *a = left;
    const Improvement *b = right;
    return (a->rotations > b->rotations) - (a->rotations < b->rotations);
}

/* A histogram here is a GTree from a cost to the number of runs whose best cost it is. Both are
 * stored in the pointers themselves. */
static int by_cost(gconstpointer left, gconstpointer right)
{
    gsize a = GPOINTER_TO_SIZE(left);
    gsize b = GPOINTER_TO_SIZE(right);
    return (a > b) - (a < b);
}

static void histogram_add(GTree *histogram, gint64 cost, gint64 runs)
{
    gint64 before = (gint64)GPOINTER_TO_SIZE(g_tree_lookup(histogram, GSIZE_TO_POINTER(cost)));
    g_tree_insert(histogram, GSIZE_TO_POINTER(cost), GSIZE_TO_POINTER(before + runs));
}

/* Percentile p is the least cost that at least p% of the @runs have reached. */
static QissAdaptivePoint summarise(GTree *histogram, gint64 runs, gint64 optimum)
{
    QissAdaptivePoint point = {0};
    gint64 cumulative = 0;
    int next = 0;
    for (GTreeNode *node = g_tree_node_first(histogram); node; node = g_tree_node_next(node)) {
        gint64 cost = (gint64)GPOINTER_TO_SIZE(g_tree_node_key(node));
        gint64 count = (gint64)GPOINTER_TO_SIZE(g_tree_node_value(node));
        cumulative += count;
        point.mean += (double)cost * (double)count / (double)runs;
        if (cost == optimum)
            point.optimal_fraction = (double)count / (double)runs;
        while (next < QISS_N_PERCENTILES && 100 * cumulative >= qiss_percentiles[next] * runs)
            point.percentiles[next++] = cost;
    }
    g_assert(cumulative == runs);
    return point;
}

/* Appends a point for each number of Grover rotations from 0 to @last. All runs start at
 * @first_cost. Their @improvements are replayed in order of time, and each moves one run within the
 * histogram. So no table of runs by Grover rotations is needed. */
static void add_points(GArray *points, GArray *improvements, gint64 first_cost, gint64 runs,
                       gint64 last, gint64 optimum)
{
    g_autoptr(GTree) histogram = g_tree_new(by_cost);
    histogram_add(histogram, first_cost, runs);
    g_array_sort(improvements, by_rotations);
    guint next = 0;
    for (gint64 rotations = 0; rotations <= last; rotations++) {
        for (; next < improvements->len; next++) {
            const Improvement *improvement = &g_array_index(improvements, Improvement, next);
            if (improvement->rotations > rotations)
                break;
            histogram_add(histogram, improvement->old_cost, -1);
            histogram_add(histogram, improvement->new_cost, 1);
        }
        QissAdaptivePoint point = summarise(histogram, runs, optimum);
        point.rotations = rotations;
        g_array_append_val(points, point);
    }
}

static gboolean add_improvements(GArray *improvements, const GArray *rounds, GError **error)
{
    for (guint i = 0; i < rounds->len; i++) {
        const QissRound *round = &g_array_index(rounds, QissRound, i);
        if (!succeeded(round))
            continue;
        Improvement improvement = {.rotations = round->total_rotations,
                                   .old_cost = round->threshold,
                                   .new_cost = round->verdict.cost};
        if (!qiss_memory_append(improvements, &improvement, WORK, error))
            return FALSE;
    }
    return TRUE;
}

/* Sums over the runs so far. */
typedef struct {
    gint64 rounds;
    gint64 rotations;
    gint64 optimal_runs;         /* The runs that found the optimum. */
    gint64 rotations_to_optimum; /* This is summed over only those. */
} Totals;

static void add_to_totals(Totals *totals, const GArray *rounds, gint64 optimum)
{
    totals->rounds += rounds->len;
    totals->rotations += g_array_index(rounds, QissRound, rounds->len - 1).total_rotations;
    const QissRound *best = qiss_adaptive_best_round(rounds);
    if (best && best->verdict.cost == optimum) {
        totals->optimal_runs++;
        totals->rotations_to_optimum += best->total_rotations;
    }
}

/* Among runs of equal cost, the first is kept. While none has found a schedule, the latest is. */
static void keep_if_best(QissAdaptiveStatistics *statistics, GArray *rounds)
{
    const QissRound *best = qiss_adaptive_best_round(rounds);
    const QissRound *kept =
        statistics->best_run ? qiss_adaptive_best_round(statistics->best_run) : NULL;
    if (!kept || (best && best->verdict.cost < kept->verdict.cost)) {
        g_clear_pointer(&statistics->best_run, g_array_unref);
        statistics->best_run = g_array_ref(rounds);
    }
}

static void set_means(QissAdaptiveStatistics *statistics, const Totals *totals, gint64 runs)
{
    statistics->optimal_fraction = (double)totals->optimal_runs / (double)runs;
    statistics->mean_rotations = (double)totals->rotations / (double)runs;
    statistics->mean_rounds = (double)totals->rounds / (double)runs;
    statistics->mean_rotations_to_optimum = NAN;
    if (totals->optimal_runs > 0)
        statistics->mean_rotations_to_optimum =
            (double)totals->rotations_to_optimum / (double)totals->optimal_runs;
}

QissAdaptiveStatistics *qiss_adaptive_search(const QissProblem *problem, QissSampler *sampler,
                                             const QissAdaptiveOptions *options, gint64 runs,
                                             gint64 optimum, const QissProgress *progress,
                                             GError **error)
{
    g_assert(runs >= 1 && options->growth > 1);
    g_autoptr(QissAdaptiveStatistics) statistics = g_new0(QissAdaptiveStatistics, 1);
    statistics->points = g_array_new(FALSE, FALSE, sizeof(QissAdaptivePoint));
    g_autoptr(GArray) improvements = g_array_new(FALSE, FALSE, sizeof(Improvement));
    Totals totals = {0};
    for (gint64 run = 0; run < runs; run++) {
        g_autoptr(GArray) rounds = run_once(problem, sampler, options, run, error);
        if (!rounds || !add_improvements(improvements, rounds, error))
            return NULL;
        add_to_totals(&totals, rounds, optimum);
        keep_if_best(statistics, rounds);
        qiss_progress_report(progress, "adaptive search", (double)run + 1, (double)runs);
    }
    set_means(statistics, &totals, runs);

    gint64 last = runs == 1 ? totals.rotations : options->budget;
    double points_bytes = (double)(last + 1) * QISS_ARRAY_BYTES(QissAdaptivePoint);
    double sorting_bytes = (double)improvements->len * sizeof(Improvement);
    if (!qiss_memory_check(points_bytes + sorting_bytes, WORK, error))
        return NULL;
    add_points(statistics->points, improvements, problem->threshold, runs, last, optimum);
    return g_steal_pointer(&statistics);
}

void qiss_adaptive_statistics_free(QissAdaptiveStatistics *statistics)
{
    g_array_unref(statistics->points);
    if (statistics->best_run)
        g_array_unref(statistics->best_run);
    g_free(statistics);
}
