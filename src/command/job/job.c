#include "command/job/job.h"
#include "command/estimate/estimate-tool.h"
#include "command/export/export-tool.h"
#include "command/simulate/simulate-tool.h"
#include "command/solve/solve-tool.h"
#include "command/verify/verify-tool.h"

static const QissTool *const tools[] = {
    [QISS_TASK_ESTIMATE] = &qiss_estimate_tool, [QISS_TASK_SIMULATE] = &qiss_simulate_tool,
    [QISS_TASK_VERIFY] = &qiss_verify_tool,     [QISS_TASK_SOLVE] = &qiss_solve_tool,
    [QISS_TASK_EXPORT] = &qiss_export_tool,
};

QissJob *qiss_job_new(QissTask task)
{
    g_return_val_if_fail((guint)task <= QISS_TASK_EXPORT, NULL);

    const QissTool *tool = tools[task];
    gboolean allows_lists = !tool->writes_one_circuit;
    QissJob *job = g_new0(QissJob, 1);
    job->tool = tool;
    job->arguments = qiss_arguments_new(tool->command, tool->options, allows_lists);
    return job;
}

void qiss_job_free(QissJob *job)
{
    if (!job)
        return;
    qiss_arguments_free(job->arguments);
    g_free(job);
}

/* Returns the tool's option number @index, or NULL past the last. */
static const QissOption *option_at(const QissJob *job, guint index)
{
    QissOptionList options = job->tool->options;
    for (guint i = 0; options[i]; i++)
        if (i == index)
            return options[i];
    return NULL;
}

gboolean qiss_job_describe_option(const QissJob *job, guint index, const char **name,
                                  const char **argument, const char **help)
{
    g_return_val_if_fail(job != NULL, FALSE);
    g_return_val_if_fail(name != NULL && argument != NULL && help != NULL, FALSE);

    const QissOption *option = option_at(job, index);
    if (!option)
        return FALSE;
    *name = option->name;
    *argument = option->argument;
    *help = option->help;
    if (job->tool->writes_one_circuit && option->one_circuit_help)
        *help = option->one_circuit_help;
    return TRUE;
}

const char *qiss_job_get_option_group(const QissJob *job, guint index)
{
    g_return_val_if_fail(job != NULL, NULL);

    const QissOption *option = option_at(job, index);
    return option ? option->group : NULL;
}

gboolean qiss_job_set(QissJob *job, const char *name, const char *value, GError **error)
{
    g_return_val_if_fail(job != NULL, FALSE);
    g_return_val_if_fail(name != NULL, FALSE);
    g_return_val_if_fail(error == NULL || *error == NULL, FALSE);

    return qiss_arguments_set(job->arguments, name, value, error);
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
