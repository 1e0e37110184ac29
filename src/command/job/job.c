/* Runs a job: one run, or one for each combination of its lists, and then their sweep. */
#include "base/memory.h"
#include "command/job/steps.h"
#include "report/sweep.h"

#define SIZES_WORTH_SHARING 12

/* A model that a job's runs share. */
typedef struct {
    const char *name;
    const QissModel *model;
    QissModel *loaded;
    gboolean found_hopeless;
} Line;

QissJob *qiss_job_new(QissTask task)
{
    g_return_val_if_fail((guint)task <= QISS_TASK_EXPORT, NULL);

    QissJob *job = g_new(QissJob, 1);
    *job = (QissJob){.task = task,
                     .command = g_string_new(qiss_task_command(task)),
                     .memory = g_ptr_array_new_with_free_func(g_free)};
    return job;
}

void qiss_job_free(QissJob *job)
{
    if (!job)
        return;
    for (int id = 0; id < QISS_N_OPTIONS; id++)
        g_clear_pointer(&job->values[id], g_array_unref);
    g_string_free(job->command, TRUE);
    g_ptr_array_unref(job->memory);
    g_free(job);
}

void qiss_job_set_progress(QissJob *job, QissProgressFunc func, gpointer user_data)
{
    g_return_if_fail(job != NULL);

    job->progress = (QissProgress){func, user_data};
}

void qiss_job_set_model(QissJob *job, const QissModel *model)
{
    g_return_if_fail(job != NULL);

    job->model = model;
}

static void line_clear(gpointer line)
{
    qiss_model_free(((Line *)line)->loaded);
}

/* Gives @options their model. Each line's doubts are told once, for the first size that has any. */
static gboolean find_model(const QissJob *job, QissOptions *options, GArray *lines,
                           GPtrArray *warnings, GError **error)
{
    if (job->model && options->model)
        return QISS_FAIL(error, INPUT, "--model does not go with qiss_job_set_model");
    guint at = 0;
    while (at < lines->len && g_array_index(lines, Line, at).name != options->model)
        at++;
    if (at == lines->len) {
        QissModel *loaded = job->model ? NULL : qiss_model_load(options->model, error);
        const QissModel *model = job->model ? job->model : loaded;
        if (!model)
            return FALSE;
        g_array_append_vals(lines, &(Line){options->model, model, loaded, FALSE}, 1);
        for (guint i = 0; i < model->warnings->len; i++)
            g_ptr_array_add(warnings, g_strdup(model->warnings->pdata[i]));
    }
    Line *line = &g_array_index(lines, Line, at);
    options->setup.model = line->model;
    QissProblem problem;
    char *hopeless =
        !line->found_hopeless && qiss_problem_init(&problem, line->model, options->setup.days, NULL)
            ? qiss_problem_why_infeasible(&problem)
            : NULL;
    if (hopeless)
        g_ptr_array_add(warnings, hopeless);
    line->found_hopeless |= hopeless != NULL;
    return TRUE;
}

static gboolean fits(QissRecord *record, GError **error)
{
    if (!record->memory_error)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&record->memory_error));
    return FALSE;
}

/* One pass for all sizes takes about as long as a few for the largest. */
static QissRange shared_sizes(const QissJob *job)
{
    const GArray *days = job->values[QISS_OPTION_DAYS];
    QissRange sizes = {0};
    for (guint i = 0; days && days->len >= SIZES_WORTH_SHARING && i < days->len; i++) {
        gint64 own = g_array_index(days, gint64, i);
        sizes = (QissRange){i ? MIN(sizes.min, own) : own, MAX(sizes.max, own)};
    }
    return sizes;
}

static GPtrArray *run_all(const QissJob *job, GArray *runs, GPtrArray *warnings, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_record_free);
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_array_set_clear_func(lines, line_clear);
    for (guint i = 0; i < runs->len; i++)
        if (!find_model(job, &g_array_index(runs, QissOptions, i), lines, warnings, error))
            return NULL;
    __attribute__((cleanup(qiss_estimate_cache_clear))) QissEstimateCache cache = {0};
    cache.forecast.shared_days = shared_sizes(job);
    double bytes = 0;
    for (guint i = 0; i < runs->len; i++) {
        const QissOptions *options = &g_array_index(runs, QissOptions, i);
        if (QISS_GIVEN(job, CIRCUIT) && !options->setup.qasm &&
            g_ascii_strcasecmp(job->texts[QISS_OPTION_CIRCUIT], "all") == 0 &&
            (!qiss_construction_supports_model(options->setup.construction, options->setup.model) ||
             (options->setup.max_qubits && options->setup.construction != QISS_TOFFOLI) ||
             (options->setup.encoding != QISS_PLAIN &&
              !qiss_construction_takes_encodings(options->setup.construction))))
            continue;
        QissRecord *record = qiss_record_new(options->style.format);
        g_ptr_array_add(records, record);
        record->wants_plot = options->style.plot.file && !job->listed;
        record->varied_axes = job->listed;
        record->is_for_sweep_table = job->listed && record->format != QISS_FORMAT_JSON;
        if (!qiss_task_run(job->task, options, &cache, record, error) || !fits(record, error))
            return NULL;
        /* The runs so far tell what all will take, so a sweep that cannot fit is refused early. */
        bytes += record->budget.bytes;
        if (job->listed && ((i & (i + 1)) == 0 || i % 64 == 0) &&
            !qiss_memory_check(bytes / (i + 1) * runs->len, "the report", error))
            return NULL;
        if (job->listed)
            qiss_progress_report(&job->progress, "sweeping", i + 1, runs->len);
    }
    return g_steal_pointer(&records);
}

/* Labels have to differ among the tables of one paper. The options that a label does not spell out
 * go into a hash, which stays the same from run to run. */
static void tell_apart(const QissJob *job, QissRecord *record)
{
    const guint64 spelt = QISS_BIT(DAYS) | QISS_BIT(CIRCUIT) | QISS_BIT(DECOMPOSE) |
                          QISS_BIT(TABLE) | QISS_BIT(FORMULA) | QISS_BIT(CLIFFORD_T) |
                          QISS_BIT(LIST) | QISS_BIT(SPECTRUM) | QISS_BIT(GAS) |
                          (guint64)!record->has_custom_line << QISS_OPTION_MODEL;
    g_autoptr(GString) rest = g_string_new(job->listed ? qiss_task_command(job->task) : NULL);
    for (int id = 0; id < QISS_OPTION_FORMAT; id++)
        if (job->values[id] && (job->listed || !(spelt >> id & 1)))
            g_string_append_printf(rest, " %s=%s", qiss_options[id].name, job->texts[id]);
    if (job->model && !job->model->is_default)
        g_string_append(rest, job->model->name);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, rest->str, -1);
    if (rest->len)
        record->latex_label =
            qiss_record_printf(record, "%s%s%.8s", job->listed ? "" : record->latex_label,
                               job->listed ? "" : "-", hash);
}

QissResult *qiss_job_run(const QissJob *job, GError **error)
{
    g_return_val_if_fail(job != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) runs = qiss_job_resolve_options(job, warnings, error);
    g_autoptr(GPtrArray) records = runs ? run_all(job, runs, warnings, error) : NULL;
    if (!records)
        return NULL;
    const QissStyle *style = &g_array_index(runs, QissOptions, 0).style;
    g_autoptr(QissRecord) record = job->listed
                                       ? qiss_sweep_new(g_steal_pointer(&records), job->listed,
                                                        style->plot.file != NULL, error)
                                       : g_ptr_array_steal_index(records, 0);
    if (!record || !fits(record, error))
        return NULL;
    tell_apart(job, record);
    return qiss_result_new(g_steal_pointer(&record), warnings, job->command->str, style);
}
