#include "command/solve/solve.h"
#include "plant/encoding/code-word.h"
#include "plant/model/schedule-file.h"

static int by_volume(gconstpointer left, gconstpointer right)
{
    const QissHistogramBin *a = left;
    const QissHistogramBin *b = right;
    return (a->volume > b->volume) - (a->volume < b->volume);
}

static GArray *group_by_volume(GArray *histogram)
{
    g_array_sort(histogram, by_volume);
    GArray *volumes = g_array_new(FALSE, FALSE, sizeof(QissVolumeBin));
    for (guint i = 0; i < histogram->len; i++) {
        const QissHistogramBin *bin = &g_array_index(histogram, QissHistogramBin, i);
        if (i == 0 || bin->volume != bin[-1].volume)
            g_array_append_vals(volumes,
                                &(QissVolumeBin){bin->volume, {bin->cost, bin->cost}, {0, 0}}, 1);
        QissVolumeBin *volume = &g_array_index(volumes, QissVolumeBin, volumes->len - 1);
        volume->costs =
            (QissRange){MIN(volume->costs.min, bin->cost), MAX(volume->costs.max, bin->cost)};
        volume->schedules = qiss_real_plus(volume->schedules, bin->schedules);
    }
    return volumes;
}

static gboolean solve(QissSolveResult *result, const QissSetup *setup,
                      const QissSolveOptions *options, GError **error)
{
    const QissProblem *problem = &result->instance.problem;
    if (!qiss_instance_init(&result->instance, setup, error))
        return FALSE;
    if (options->spectrum || options->by_volume) {
        g_autoptr(GArray) histogram = qiss_histogram_find(problem, setup->progress, error);
        if (!histogram)
            return FALSE;
        result->spectrum =
            options->spectrum ? qiss_spectrum_from_histogram(histogram, G_MAXINT64) : NULL;
        result->volumes = options->by_volume ? group_by_volume(histogram) : NULL;
    }
    result->counted = !options->no_count;
    result->solution =
        qiss_solve(problem, (QissEffort){result->counted, options->time_limit, .seed = setup->seed},
                   setup->progress, error);
    const QissSolution *solution = result->solution;
    if (solution)
        result->optimum_check = qiss_optimum_check_from_cost(
            &result->instance, solution->schedule ? solution->cost : -1, solution->is_proved);
    return solution != NULL;
}

static gboolean read_schedule_file(QissSolveResult *result, QissSetup setup,
                                   const QissSolveOptions *options, GError **error)
{
    const QissModel *model = setup.model;
    g_autoptr(GByteArray) codes = qiss_schedule_file_load(model, options->schedule_file, error);
    if (!codes)
        return FALSE;
    gint64 shifts = codes->len / model->n_shops;
    if (!options->has_days)
        setup.days = (shifts + model->shifts_per_day - 1) / model->shifts_per_day;
    g_autofree char *rows = qiss_format_plural(shifts, "shift");
    g_autofree char *days = qiss_format_plural(setup.days, "day");
    if (shifts != setup.days * model->shifts_per_day)
        return QISS_FAIL(error, INPUT, "the schedule has %s, not the %" G_GINT64_FORMAT " of %s",
                         rows, setup.days * model->shifts_per_day, days);
    result->given_schedule = g_byte_array_steal(codes, NULL);
    return qiss_instance_init(&result->instance, &setup, error);
}

static gboolean read_measurement(QissSolveResult *result, QissSetup setup,
                                 const QissSolveOptions *options, GError **error)
{
    const QissProblem *problem = &result->instance.problem;
    if (!qiss_instance_init(&result->instance, &setup, error))
        return FALSE;
    /* An encoding's tables depend on the days, but their bits do not. */
    if (!options->has_days && problem->decision_bits > 0) {
        gint64 digits = 0;
        for (const char *at = options->measured; *at; at++)
            digits += *at != ' ';
        setup.days = MAX(1, digits / problem->decision_bits);
        qiss_instance_clear(&result->instance);
        if (!qiss_instance_init(&result->instance, &setup, error))
            return FALSE;
    }
    g_autofree guint8 *word = qiss_word_from_measurement(problem, options->measured, error);
    if (word)
        qiss_word_decode(problem, word,
                         result->given_schedule = g_malloc0(qiss_schedule_size(problem)));
    return word != NULL;
}

static gboolean evaluate(QissSolveResult *result, const QissSetup *setup,
                         const QissSolveOptions *options, GError **error)
{
    if (!(options->measured ? read_measurement : read_schedule_file)(result, *setup, options,
                                                                     error))
        return FALSE;
    result->instance.problem.tests_cost = FALSE;
    result->verdict = qiss_schedule_evaluate(&result->instance.problem, result->given_schedule);
    return TRUE;
}

QissSolveResult *qiss_solve_result_new(const QissSetup *setup, const QissSolveOptions *options,
                                       GError **error)
{
    g_autoptr(QissSolveResult) result = g_new0(QissSolveResult, 1);
    gboolean evaluates = options->schedule_file || options->measured;
    return (evaluates ? evaluate : solve)(result, setup, options, error) ? g_steal_pointer(&result)
                                                                         : NULL;
}

void qiss_solve_result_free(QissSolveResult *result)
{
    g_clear_pointer(&result->solution, qiss_solution_free);
    g_clear_pointer(&result->spectrum, qiss_spectrum_free);
    g_clear_pointer(&result->volumes, g_array_unref);
    qiss_instance_clear(&result->instance);
    g_free(result->given_schedule);
    g_free(result);
}
