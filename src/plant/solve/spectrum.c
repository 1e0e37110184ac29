/* Rows serve a line with few levels. Any other gets a frontier, which reaches fewer shifts. */
#include "plant/solve/spectrum.h"
#include "plant/encoding/encoding.h"
#include "plant/solve/exact-count.h"
#include "plant/solve/planner.h"

#include <math.h>

#define HISTOGRAM_MAX_WORK 1e11
#define CHEAPEST_HISTOGRAM_MAX_WORK 1.8e10
#define EXACT_HISTOGRAM_MAX_WORK 6e7
#define FIRST_GRAINS 4
#define WIDENING 2

/* Larger problems are refused at once: no method here would finish them. */
#define SPECTRUM_MAX_DECISION_BITS 16184

void qiss_spectrum_free(QissSpectrum *spectrum)
{
    if (spectrum)
        g_array_unref(spectrum->bins);
    g_free(spectrum);
}

static int by_cost(gconstpointer left, gconstpointer right)
{
    const QissHistogramBin *a = left;
    const QissHistogramBin *b = right;
    return (a->cost > b->cost) - (a->cost < b->cost);
}

QissSpectrum *qiss_spectrum_from_histogram(GArray *histogram, gint64 known)
{
    g_array_sort(histogram, by_cost);
    GArray *bins = g_array_new(FALSE, FALSE, sizeof(QissSpectrumBin));
    for (guint i = 0; i < histogram->len; i++) {
        const QissHistogramBin *entry = &g_array_index(histogram, QissHistogramBin, i);
        if (i == 0 || entry->cost != entry[-1].cost)
            g_array_append_vals(bins, &(QissSpectrumBin){entry->cost, {0, 0}}, 1);
        QissSpectrumBin *bin = &g_array_index(bins, QissSpectrumBin, bins->len - 1);
        bin->schedules = qiss_real_plus(bin->schedules, entry->schedules);
    }
    return g_memdup2(&(QissSpectrum){bins, known}, sizeof(QissSpectrum));
}

static gboolean is_countable(const QissProblem *problem, GError **error)
{
    return problem->decision_bits <= SPECTRUM_MAX_DECISION_BITS ||
           QISS_FAIL(error, LIMIT,
                     "the spectrum of costs is limited to 2^%d schedules, and there are "
                     "2^%" G_GINT64_FORMAT,
                     SPECTRUM_MAX_DECISION_BITS, problem->decision_bits);
}

static QissStateGraph *graph_of(const QissProblem *problem, const QissProgress *progress)
{
    return qiss_graph_new(
        problem, TRUE,
        (QissGraphLimits){QISS_MAX_TRIES / (problem->model->n_products > 1 ? 20 : 4),
                          HISTOGRAM_MAX_WORK / 20 / (double)problem->shifts /
                              (double)problem->shifts},
        progress);
}

/* NULL if they are out of reach. */
static GArray *histogram_by_exact_count(const QissProblem *problem, gint64 ceiling,
                                        double *max_work, const QissProgress *progress)
{
    if (qiss_problem_encoding_kind(problem) == QISS_GUIDED)
        return NULL;
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, QISS_KEEP_BY_COST, ceiling);
    if (!qiss_exact_count_run(&frontier, *max_work, progress))
        return NULL;
    *max_work -= frontier.work;
    GArray *histogram = g_array_new(FALSE, FALSE, sizeof(QissHistogramBin));
    for (gint64 i = 0; i < frontier.current.count; i++) {
        QissFrontierState *state = qiss_frontier_layer_state(&frontier.current, i);
        mpz_t count;
        mpz_roinit_n(count, qiss_frontier_state_count(&frontier, state), frontier.current.limbs);
        QissHistogramBin entry = {
            state->cost, qiss_buffer_stock(problem->model, state->made, problem->model->n_buffers),
            qiss_real_of_big(count)};
        g_array_append_val(histogram, entry);
    }
    return histogram;
}

static void keep_histogram(G_GNUC_UNUSED gint64 days, GArray *histogram, G_GNUC_UNUSED gint64 known,
                           gpointer kept)
{
    *(GArray **)kept = g_array_ref(histogram);
}

GArray *qiss_histogram_find(const QissProblem *problem, const QissProgress *progress,
                            GError **error)
{
    if (!is_countable(problem, error))
        return NULL;
    g_autoptr(GError) refusal = NULL;
    g_autoptr(QissStateGraph) graph = graph_of(problem, progress);
    GArray *histogram = NULL;
    if (!graph || !qiss_cost_histogram_count(&(QissHistogramJob){graph, INFINITY, problem->days,
                                                                 HISTOGRAM_MAX_WORK, keep_histogram,
                                                                 &histogram, progress},
                                             &refusal))
        histogram = histogram_by_exact_count(problem, QISS_INFINITE_COST,
                                             &(double){EXACT_HISTOGRAM_MAX_WORK}, progress);
    if (!histogram)
        g_set_error_literal(
            error, QISS_ERROR, QISS_ERROR_LIMIT,
            refusal ? refusal->message
                    : "the spectrum of costs has too many states of the buffers to count");
    return histogram;
}

/* Cuts @spectrum after the first line that is enough, so that it does not depend on how far the
 * count went. Returns whether it is enough or whole. */
static gboolean cut(QissSpectrum *spectrum)
{
    const QissSpectrumBin *bins = (const QissSpectrumBin *)spectrum->bins->data;
    QissReal so_far = {0, 0};
    for (guint i = 0; i < spectrum->bins->len; i++) {
        so_far = qiss_real_plus(so_far, bins[i].schedules);
        if (qiss_real_ratio(so_far, bins[0].schedules) >= QISS_SPECTRUM_CUTOFF_RATIO) {
            spectrum->complete_up_to = bins[i].cost;
            g_array_set_size(spectrum->bins, i + 1);
            return TRUE;
        }
    }
    return spectrum->complete_up_to == G_MAXINT64;
}

static void keep_spectrum(gint64 days, GArray *histogram, gint64 known, gpointer data)
{
    GPtrArray *by_days = data;
    qiss_spectrum_free(by_days->pdata[days]);
    by_days->pdata[days] = qiss_spectrum_from_histogram(histogram, known);
}

/* Admits more and more waste, each time up to the largest size that does not have enough. */
static GPtrArray *cheapest_by_histogram(const QissProblem *problem, gint64 first_days,
                                        const QissProgress *progress)
{
    GPtrArray *by_days = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_spectrum_free);
    g_ptr_array_set_size(by_days, (int)problem->days + 1);
    QissHistogramJob count = {NULL,          0,       first_days, CHEAPEST_HISTOGRAM_MAX_WORK,
                              keep_spectrum, by_days, progress};
    for (gint64 days = problem->days; days >= first_days;) {
        QissProblem largest;
        qiss_problem_init(&largest, problem->model, days, NULL);
        qiss_problem_set_encoding(&largest, problem->encoding);
        g_autoptr(QissStateGraph) graph =
            is_countable(&largest, NULL) ? graph_of(&largest, progress) : NULL;
        count.graph = graph;
        if (graph && count.max_reduced_cost == 0)
            count.max_reduced_cost = FIRST_GRAINS * qiss_min_reduced_cost(graph);
        if (!graph || !qiss_cost_histogram_count(&count, NULL)) {
            days /= 2;
            count.max_work = CHEAPEST_HISTOGRAM_MAX_WORK;
            continue;
        }
        while (days >= first_days && cut(by_days->pdata[days]))
            days--;
        count.max_reduced_cost *= WIDENING;
        count.max_work = days < largest.days ? CHEAPEST_HISTOGRAM_MAX_WORK : count.max_work;
    }
    return by_days;
}

static QissSpectrum *cheapest_by_exact_count(const QissProblem *problem,
                                             const QissProgress *progress)
{
    if (qiss_problem_encoding_kind(problem) == QISS_GUIDED)
        return NULL;
    g_autoptr(QissSolution) best =
        qiss_solve(problem, (QissEffort){.seconds = 2, .untimed = TRUE}, progress, NULL);
    if (!best || !best->is_proved)
        return NULL;
    QissSpectrum *spectrum = NULL;
    double work = EXACT_HISTOGRAM_MAX_WORK / 4;
    gint64 step = MAX(1, problem->model->shift_cost.max / 16);
    for (gint64 more = 0; !spectrum || !cut(spectrum); more = MAX(step, WIDENING * more)) {
        gint64 ceiling = best->schedule ? best->cost + more : -1;
        g_autoptr(GArray) histogram = histogram_by_exact_count(problem, ceiling, &work, progress);
        if (!histogram)
            break;
        qiss_spectrum_free(spectrum);
        spectrum = qiss_spectrum_from_histogram(
            histogram, ceiling < 0 || ceiling >= problem->cost.max ? G_MAXINT64 : ceiling);
    }
    return spectrum;
}

QissSpectrum *qiss_spectrum_find_cheapest(const QissProblem *problem, const QissProgress *progress,
                                          GError **error)
{
    if (!is_countable(problem, error))
        return NULL;
    g_autoptr(QissSpectrum) best = NULL;
    gboolean rows_first = qiss_graph_is_small(problem->model);
    for (int turn = 0; turn < 2 && !(best && cut(best)); turn++) {
        g_autoptr(GPtrArray) by_days =
            turn != rows_first ? cheapest_by_histogram(problem, problem->days, progress) : NULL;
        QissSpectrum *found = by_days ? g_ptr_array_steal_index(by_days, problem->days)
                                      : cheapest_by_exact_count(problem, progress);
        gboolean is_better = found && (!best || found->complete_up_to > best->complete_up_to);
        qiss_spectrum_free(is_better ? best : found);
        best = is_better ? found : best;
    }
    if (best && (cut(best) || best->bins->len > 0))
        return g_steal_pointer(&best);
    return QISS_FAIL_NULL(error, LIMIT,
                          "even the cheapest schedules pass through too many states to be counted");
}

GPtrArray *qiss_spectra_find_cheapest(const QissProblem *problem, gint64 first_days,
                                      const QissProgress *progress)
{
    if (!qiss_graph_is_small(problem->model))
        return g_ptr_array_new();
    GPtrArray *by_days = cheapest_by_histogram(problem, first_days, progress);
    for (guint days = 0; days < by_days->len; days++)
        if (by_days->pdata[days] && !cut(by_days->pdata[days]))
            qiss_spectrum_free(g_steal_pointer(&by_days->pdata[days]));
    return by_days;
}
