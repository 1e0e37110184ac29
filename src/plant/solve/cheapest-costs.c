#include "plant/solve/cheapest-costs.h"
#include "plant/encoding/encoding.h"
#include "plant/solve/exact-count.h"

/* These tuning choices set how many counts it takes to get enough. The first limit on the reduced
 * cost is FIRST_LIMIT_FACTOR times the smallest positive one of an edge. The first margin above the
 * optimum is the dearest shift's cost over FIRST_MARGIN_DIVISOR. Both then grow by LIMIT_GROWTH. */
#define FIRST_LIMIT_FACTOR 4
#define FIRST_MARGIN_DIVISOR 16
#define LIMIT_GROWTH 2

/* A QissHistogramCallback, which replaces the spectrum of @days from any earlier count. */
static void store_spectrum(gint64 days, GArray *histogram, gint64 complete_up_to, gpointer data)
{
    GPtrArray *by_days = data;
    qiss_spectrum_free(by_days->pdata[days]);
    by_days->pdata[days] = qiss_spectrum_from_histogram(histogram, complete_up_to);
}

/* Runs @job on @problem cut down to @days. Returns FALSE if that is past @limits. A job whose
 * max_reduced_cost is still 0 gets its first limit here, since that depends on the graph. */
static gboolean count_up_to(const QissProblem *problem, gint64 days,
                            const QissHistogramLimits *limits, QissHistogramJob *job)
{
    QissProblem shorter;
    qiss_problem_init(&shorter, problem->model, days, NULL);
    qiss_problem_set_encoding(&shorter, problem->encoding);
    g_autoptr(QissStateGraph) graph = qiss_cost_histogram_graph(&shorter, limits, job->progress);
    if (!graph)
        return FALSE;
    if (job->max_reduced_cost == 0)
        job->max_reduced_cost = FIRST_LIMIT_FACTOR * qiss_min_reduced_cost(graph);
    return qiss_cost_histogram_count(graph, job, NULL);
}

GPtrArray *qiss_cheapest_costs_by_histogram(const QissProblem *problem, gint64 first_days,
                                            const QissHistogramLimits *limits,
                                            const QissProgress *progress)
{
    GPtrArray *by_days = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_spectrum_free);
    g_ptr_array_set_size(by_days, (int)problem->days + 1);
    QissHistogramJob job = {.first_days = first_days,
                            .max_work = limits->max_work,
                            .callback = store_spectrum,
                            .data = by_days,
                            .progress = progress};
    /* Each count runs up to @days, the largest size that has not got enough and is not given up. */
    gint64 days = problem->days;
    while (days >= first_days) {
        gint64 counted_days = days;
        if (count_up_to(problem, days, limits, &job)) {
            while (days >= first_days && qiss_spectrum_trim(by_days->pdata[days]))
                days--;
            job.max_reduced_cost *= LIMIT_GROWTH;
        } else {
            /* This size is out of reach, but a smaller one may not be. */
            days /= 2;
        }
        /* Repeated counts of one size share their work, and a smaller size starts afresh. */
        if (days < counted_days)
            job.max_work = limits->max_work;
    }
    return by_days;
}

QissSpectrum *qiss_cheapest_costs_by_exact_count(const QissProblem *problem,
                                                 const QissSolution *optimum, double max_work,
                                                 const QissProgress *progress)
{
    g_assert(optimum->is_proved);
    QissSpectrum *spectrum = NULL;
    double work_left = max_work;
    gint64 first_margin = MAX(1, problem->model->shift_cost.max / FIRST_MARGIN_DIVISOR);
    gint64 margin = 0;
    do {
        /* Without a valid schedule, a ceiling below every cost gives the empty spectrum. */
        gint64 ceiling = optimum->schedule ? optimum->cost + margin : -1;
        g_autoptr(GArray) histogram =
            qiss_exact_count_histogram(problem, ceiling, &work_left, progress);
        if (!histogram)
            break;
        gboolean is_whole = !optimum->schedule || ceiling >= problem->cost.max;
        qiss_spectrum_free(spectrum);
        spectrum = qiss_spectrum_from_histogram(histogram, is_whole ? G_MAXINT64 : ceiling);
        margin = MAX(first_margin, LIMIT_GROWTH * margin);
    } while (!qiss_spectrum_trim(spectrum));
    return spectrum;
}
