#include "command/solve/solve.h"
#include "plant/encoding/code-word.h"
#include "plant/model/schedule-file.h"

static int by_volume(gconstpointer left, gconstpointer right)
{
    const QissHistogramBin *a = left;
    const QissHistogramBin *b = right;
    return (a->volume > b->volume) - (a->volume < b->volume);
}

static GArray *volume_lines(GArray *marks)
{
    g_array_sort(marks, by_volume);
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(QissVolumeBin));
    for (guint i = 0; i < marks->len; i++) {
        const QissHistogramBin *mark = &g_array_index(marks, QissHistogramBin, i);
        if (i == 0 || mark->volume != mark[-1].volume)
            g_array_append_vals(
                lines, &(QissVolumeBin){mark->volume, {mark->cost, mark->cost}, {0, 0}}, 1);
        QissVolumeBin *line = &g_array_index(lines, QissVolumeBin, lines->len - 1);
        line->costs =
            (QissRange){MIN(line->costs.min, mark->cost), MAX(line->costs.max, mark->cost)};
        line->schedules = qiss_real_plus(line->schedules, mark->schedules);
    }
    return lines;
}

static gboolean solve(QissSolveResult *answer, const QissSetup *setup,
                      const QissSolveOptions *options, GError **error)
{
    const QissProblem *problem = &answer->instance.problem;
    if (!qiss_instance_init(&answer->instance, setup, error))
        return FALSE;
    if (options->spectrum || options->by_volume) {
        g_autoptr(GArray) marks = qiss_histogram_find(problem, setup->progress, error);
        if (!marks)
            return FALSE;
        answer->spectrum =
            options->spectrum ? qiss_spectrum_from_histogram(marks, G_MAXINT64) : NULL;
        answer->volumes = options->by_volume ? volume_lines(marks) : NULL;
    }
    answer->counted = !options->no_count;
    answer->solution =
        qiss_solve(problem, (QissEffort){answer->counted, options->time_limit, .seed = setup->seed},
                   setup->progress, error);
    const QissSolution *solution = answer->solution;
    if (solution)
        answer->optimum_check = qiss_optimum_check_from_cost(
            &answer->instance, solution->schedule ? solution->cost : -1, solution->is_proved);
    return solution != NULL;
}

static gboolean read_sheet(QissSolveResult *answer, QissSetup setup,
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
    answer->given_schedule = g_byte_array_steal(codes, NULL);
    return qiss_instance_init(&answer->instance, &setup, error);
}

static gboolean read_measurement(QissSolveResult *answer, QissSetup setup,
                                 const QissSolveOptions *options, GError **error)
{
    const QissProblem *problem = &answer->instance.problem;
    if (!qiss_instance_init(&answer->instance, &setup, error))
        return FALSE;
    /* An encoding's tables depend on the days, but their bits do not. */
    if (!options->has_days && problem->decision_bits > 0) {
        gint64 digits = 0;
        for (const char *at = options->measured; *at; at++)
            digits += *at != ' ';
        setup.days = MAX(1, digits / problem->decision_bits);
        qiss_instance_clear(&answer->instance);
        if (!qiss_instance_init(&answer->instance, &setup, error))
            return FALSE;
    }
    g_autofree guint8 *word = qiss_word_from_measurement(problem, options->measured, error);
    if (word)
        qiss_word_decode(problem, word,
                         answer->given_schedule = g_malloc0(qiss_schedule_size(problem)));
    return word != NULL;
}

static gboolean judge(QissSolveResult *answer, const QissSetup *setup,
                      const QissSolveOptions *options, GError **error)
{
    if (!(options->measured ? read_measurement : read_sheet)(answer, *setup, options, error))
        return FALSE;
    answer->instance.problem.tests_cost = FALSE;
    answer->verdict = qiss_schedule_evaluate(&answer->instance.problem, answer->given_schedule);
    return TRUE;
}

QissSolveResult *qiss_solve_result_new(const QissSetup *setup, const QissSolveOptions *options,
                                       GError **error)
{
    g_autoptr(QissSolveResult) answer = g_new0(QissSolveResult, 1);
    gboolean judges = options->schedule_file || options->measured;
    return (judges ? judge : solve)(answer, setup, options, error) ? g_steal_pointer(&answer)
                                                                   : NULL;
}

void qiss_solve_result_free(QissSolveResult *answer)
{
    g_clear_pointer(&answer->solution, qiss_solution_free);
    g_clear_pointer(&answer->spectrum, qiss_spectrum_free);
    g_clear_pointer(&answer->volumes, g_array_unref);
    qiss_instance_clear(&answer->instance);
    g_free(answer->given_schedule);
    g_free(answer);
}
