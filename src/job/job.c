#include "job/tasks.h"
#include "search/gas.h"

#define DEFAULT_ERROR_BUDGET 0.001

struct QissResult {
    char *text, *plot_script;
    GStrv warnings;
    gboolean passed;
};

static const struct {
    const char *command;
    QissTaskFunc run;
} tasks[] = {
    [QISS_TASK_ESTIMATE] = {"qiss-estimate", qiss_task_estimate},
    [QISS_TASK_SIMULATE] = {"qiss-simulate", qiss_task_simulate},
    [QISS_TASK_VERIFY] = {"qiss-verify", qiss_task_verify},
    [QISS_TASK_SOLVE] = {"qiss-solve", qiss_task_solve},
    [QISS_TASK_EXPORT] = {"qiss-export", qiss_task_export},
};

const char *qiss_task_command(QissTask task)
{
    return tasks[task].command;
}

QissJob *qiss_job_new(QissTask task)
{
    QissJob *job = g_new(QissJob, 1);
    *job = (QissJob){
        .task = task,
        .command = g_string_new(tasks[task].command),
        .given = g_hash_table_new(g_str_hash, g_str_equal),
        .days = g_array_new(FALSE, FALSE, sizeof(gint64)),
        .circuits = g_array_new(FALSE, FALSE, sizeof(QissConstruction)),
        .error_budget = DEFAULT_ERROR_BUDGET,
        .growth = QISS_DEFAULT_GROWTH,
        .seed = 1,
    };
    g_array_append_vals(job->days, &(gint64){1}, 1);
    g_array_append_vals(job->circuits, &(QissConstruction){QISS_FOURIER}, 1);
    mpz_init(job->max_cost);
    mpz_init_set_ui(job->rotations, 1);
    return job;
}

void qiss_job_free(QissJob *job)
{
    if (!job)
        return;
    g_string_free(job->command, TRUE);
    g_hash_table_unref(job->given);
    g_array_unref(job->days);
    g_array_unref(job->circuits);
    mpz_clears(job->max_cost, job->rotations, NULL);
    g_free(job->model);
    g_free(job->plot);
    g_free(job);
}

void qiss_job_set_progress(QissJob *job, QissProgressFunc func, gpointer user_data)
{
    job->progress = (QissProgress){func, user_data};
}

QissResult *qiss_job_run(const QissJob *job, GError **error)
{
    g_autoptr(QissModel) model =
        qiss_job_check(job, error) ? qiss_model_load(job->model, error) : NULL;
    if (!model)
        return NULL;
    g_autoptr(QissReport) report = qiss_report_new();
    for (guint i = 0; i < model->warnings->len; i++)
        g_ptr_array_add(report->warnings, g_strdup(model->warnings->pdata[i]));
    char *hopeless = NULL;
    for (guint i = 0; !hopeless && i < job->days->len; i++) {
        QissProblem problem;
        if (qiss_problem_init(&problem, model, g_array_index(job->days, gint64, i), NULL))
            hopeless = qiss_problem_why_hopeless(&problem);
    }
    if (hopeless)
        g_ptr_array_add(report->warnings, hopeless);
    if (!tasks[job->task].run(job, model, report, error))
        return NULL;

    QissResult *result = g_new0(QissResult, 1);
    result->text = qiss_report_render(report, job->format, job->command->str);
    result->plot_script = report->plot ? qiss_plot_script(report->plot, job->plot) : NULL;
    g_ptr_array_add(report->warnings, NULL);
    result->warnings = (GStrv)g_ptr_array_steal(report->warnings, NULL);
    result->passed = !report->failed;
    return result;
}

void qiss_result_free(QissResult *result)
{
    if (!result)
        return;
    g_free(result->text);
    g_free(result->plot_script);
    g_strfreev(result->warnings);
    g_free(result);
}

const char *qiss_result_get_text(const QissResult *result)
{
    return result->text;
}

const char *const *qiss_result_get_warnings(const QissResult *result)
{
    return (const char *const *)result->warnings;
}

const char *qiss_result_get_plot_script(const QissResult *result)
{
    return result->plot_script;
}

gboolean qiss_result_get_passed(const QissResult *result)
{
    return result->passed;
}
