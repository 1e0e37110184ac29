/* qiss_job_run: has the tool fill a record for each run, and makes one result of them. The runs go
 * one after another, and the first that fails ends the job. job.h lists the steps. */
#include "base/error.h"
#include "base/memory.h"
#include "command/job/models.h"
#include "command/job/result.h"
#include "command/job/runs.h"
#include "report/selection.h"
#include "report/sweep.h"

/* A long sweep checks its memory after every so many runs. */
#define RUNS_PER_MEMORY_CHECK 64

/* A record that runs out of memory keeps the error, and drops further rows. This passes that on. */
static gboolean check_record_fits(QissRecord *record, GError **error)
{
    if (!record->memory_error)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&record->memory_error));
    return FALSE;
}

/* The @bytes of the records up to run number @run tell what all will take, so a sweep that cannot
 * fit is refused early. Asking the system is slow, so it is asked only now and then. */
static gboolean check_sweep_fits(double bytes, guint run, guint n_runs, GError **error)
{
    guint done = run + 1;
    gboolean is_power_of_two = (done & (done - 1)) == 0;
    if (!is_power_of_two && run % RUNS_PER_MEMORY_CHECK != 0)
        return TRUE;
    return qiss_memory_check(bytes / done * n_runs, "the report", error);
}

/* A sweep draws one plot of all runs, and its table shows few figures of each. */
static QissRecord *start_record(const QissStyle *style, guint varied_axes)
{
    gboolean is_sweep = varied_axes != 0;
    QissRecord *record = qiss_record_new(style->format);
    record->wants_plot = style->plot.file && !is_sweep;
    record->varied_axes = varied_axes;
    record->column_list = style->columns;
    record->is_for_sweep_table = is_sweep && style->format != QISS_FORMAT_JSON;
    return record;
}

static GPtrArray *run_each(const QissJob *job, GArray *runs, gpointer cache, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_record_free);
    guint varied_axes = qiss_arguments_varied_axes(job->arguments);
    double bytes = 0;
    for (guint i = 0; i < runs->len; i++) {
        const QissCommonOptions *options = qiss_runs_at(runs, i);
        if (qiss_is_left_out_of_all(&options->setup, job->arguments))
            continue;
        QissRecord *record = start_record(&options->style, varied_axes);
        g_ptr_array_add(records, record);
        if (!job->tool->run(options, cache, record, error) || !check_record_fits(record, error))
            return NULL;
        if (varied_axes != 0) {
            bytes += record->budget.bytes;
            if (!check_sweep_fits(bytes, i, runs->len, error))
                return NULL;
            qiss_progress_report(&job->progress, "sweeping", i + 1, runs->len);
        }
    }
    return g_steal_pointer(&records);
}

/* Returns a record for each run. The models and the tool's cache live only as long as this. */
static GPtrArray *run_all(const QissJob *job, GArray *runs, GPtrArray *warnings, GError **error)
{
    const QissTool *tool = job->tool;
    g_autoptr(GArray) models = qiss_job_load_models(job, runs, warnings, error);
    if (!models)
        return NULL;
    gpointer cache = tool->new_cache ? tool->new_cache(job->arguments) : NULL;
    GPtrArray *records = run_each(job, runs, cache, error);
    if (cache)
        tool->free_cache(cache);
    return records;
}

/* Whether @option goes into the hash of the LaTeX label. A sweep's label spells out nothing. */
static gboolean is_hashed(const QissOption *option, const QissRecord *record, gboolean is_sweep)
{
    if (option->label_role == QISS_LABEL_IGNORED)
        return FALSE;
    if (is_sweep)
        return TRUE;
    /* Naming the paper's line is the same as naming none. */
    if (option == &qiss_option_model)
        return record->has_custom_line;
    return option->label_role == QISS_LABEL_HASHED;
}

/* Labels have to differ among the tables of one paper. So the options that the label does not spell
 * out go into a hash, which is the same whenever the same command is run. */
static void complete_latex_label(const QissJob *job, QissRecord *record, gboolean is_sweep)
{
    const QissArguments *arguments = job->arguments;
    g_autoptr(GString) hashed = g_string_new(is_sweep ? job->tool->command : NULL);
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissArgument *argument = qiss_arguments_at(arguments, i);
        if (is_hashed(argument->option, record, is_sweep))
            g_string_append_printf(hashed, " %s=%s", argument->option->name, argument->text);
    }
    if (job->model && !job->model->is_default)
        g_string_append(hashed, job->model->name);
    if (hashed->len == 0)
        return;

    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, hashed->str, -1);
    if (is_sweep)
        record->latex_label = qiss_record_printf(record, "%.8s", hash);
    else
        record->latex_label = qiss_record_printf(record, "%s-%.8s", record->latex_label, hash);
}

QissResult *qiss_job_run(const QissJob *job, GError **error)
{
    g_return_val_if_fail(job != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) runs = qiss_job_list_runs(job, warnings, error);
    if (!runs)
        return NULL;
    /* No option of the style takes a list, so all runs have the same. */
    const QissStyle *style = &qiss_runs_at(runs, 0)->style;
    guint varied_axes = qiss_arguments_varied_axes(job->arguments);
    if (varied_axes == 0 && (style->plot.x || style->plot.y))
        return QISS_FAIL_NULL(error, INPUT, "--plot-%c needs a sweep, such as --days 1..30",
                              style->plot.x ? 'x' : 'y');
    g_autoptr(GPtrArray) records = run_all(job, runs, warnings, error);
    if (!records)
        return NULL;

    g_autoptr(QissRecord) record = NULL;
    if (varied_axes != 0) {
        record = qiss_sweep_new(g_steal_pointer(&records), varied_axes,
                                style->plot.file ? &style->plot : NULL, error);
    } else {
        g_assert(records->len == 1);
        record = g_ptr_array_steal_index(records, 0);
        if (!qiss_record_select(record, error))
            return NULL;
    }
    if (!record || !check_record_fits(record, error))
        return NULL;
    if (record->plot && !qiss_plot_check_fits(record->plot, &style->plot, error))
        return NULL;
    complete_latex_label(job, record, varied_axes != 0);
    return qiss_result_new(g_steal_pointer(&record), warnings, job->arguments->command_line->str,
                           style);
}
