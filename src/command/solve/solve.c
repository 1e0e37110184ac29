#include "command/solve/solve.h"

static int compare_volumes(gconstpointer left, gconstpointer right)
{
    const QissHistogramBin *a = left;
    const QissHistogramBin *b = right;
    if (a->volume == b->volume)
        return 0;
    return a->volume < b->volume ? -1 : 1;
}

/* Sorts @histogram by volume, and merges the bins of each volume into a QissVolumeBin. */
static GArray *group_by_volume(GArray *histogram)
{
    g_array_sort(histogram, compare_volumes);
    GArray *volumes = g_array_new(FALSE, FALSE, sizeof(QissVolumeBin));
    QissVolumeBin *group = NULL;
    for (guint i = 0; i < histogram->len; i++) {
        const QissHistogramBin *bin = &g_array_index(histogram, QissHistogramBin, i);
        if (!group || group->volume != bin->volume) {
            QissVolumeBin empty = {.volume = bin->volume, .costs = {bin->cost, bin->cost}};
            g_array_append_val(volumes, empty);
            group = &g_array_index(volumes, QissVolumeBin, volumes->len - 1);
        }
        group->costs.min = MIN(group->costs.min, bin->cost);
        group->costs.max = MAX(group->costs.max, bin->cost);
        group->schedules = qiss_real_plus(group->schedules, bin->schedules);
    }
    return volumes;
}

/* One histogram of the valid schedules by cost and volume gives both breakdowns. */
static gboolean find_breakdowns(QissSolveResult *result, const QissSolveOptions *options,
                                GError **error)
{
    const QissInstance *instance = &result->instance;
    g_autoptr(GArray) histogram =
        qiss_histogram_find(&instance->problem, instance->setup.progress, error);
    if (!histogram)
        return FALSE;
    if (options->spectrum)
        result->spectrum = qiss_spectrum_from_histogram(histogram, G_MAXINT64);
    if (options->by_volume)
        result->volumes = group_by_volume(histogram);
    return TRUE;
}

QissSolveResult *qiss_solve_result_new(const QissSetup *setup, const QissSolveOptions *options,
                                       GError **error)
{
    g_autoptr(QissSolveResult) result = g_new0(QissSolveResult, 1);
    QissInstance *instance = &result->instance;
    if (!qiss_instance_init(instance, setup, error))
        return NULL;
    if ((options->spectrum || options->by_volume) && !find_breakdowns(result, options, error))
        return NULL;

    result->wants_counts = !options->no_count;
    QissEffort effort = {
        .counts = result->wants_counts, .seconds = options->time_limit, .seed = setup->seed};
    result->solution = qiss_solve(&instance->problem, effort, setup->progress, error);
    const QissSolution *solution = result->solution;
    if (!solution)
        return NULL;
    result->optimum_check = qiss_optimum_check_from_cost(
        instance, solution->schedule ? solution->cost : -1, solution->is_proved);
    return g_steal_pointer(&result);
}

void qiss_solve_result_free(QissSolveResult *result)
{
    g_clear_pointer(&result->solution, qiss_solution_free);
    g_clear_pointer(&result->spectrum, qiss_spectrum_free);
    g_clear_pointer(&result->volumes, g_array_unref);
    qiss_instance_clear(&result->instance);
    g_free(result);
}
