#include "command/job/models.h"
#include "command/job/runs.h"

typedef struct {
    /* This is the value of --model. Runs with one value share its pointer, so that is compared. */
    const char *name;
    const QissModel *model;
    QissModel *owned; /* It is the same model, or NULL if that is the caller's. */
    gboolean warned_infeasible;
} Line;

static void line_clear(gpointer line)
{
    qiss_model_free(((Line *)line)->owned);
}

/* Returns the entry of @lines for @name, which it adds if there is none. */
static Line *find_or_load(const QissJob *job, GArray *lines, const char *name, GPtrArray *warnings,
                          GError **error)
{
    for (guint i = 0; i < lines->len; i++)
        if (g_array_index(lines, Line, i).name == name)
            return &g_array_index(lines, Line, i);

    Line line = {.name = name, .model = job->model};
    if (!line.model) {
        line.owned = qiss_model_load(name, error);
        if (!line.owned)
            return NULL;
        line.model = line.owned;
    }
    for (guint i = 0; i < line.model->warnings->len; i++)
        g_ptr_array_add(warnings, g_strdup(line.model->warnings->pdata[i]));
    g_array_append_val(lines, line);
    return &g_array_index(lines, Line, lines->len - 1);
}

/* A problem that cannot be set up is left for its run to refuse. */
static void warn_if_infeasible(Line *line, gint64 days, GPtrArray *warnings)
{
    QissProblem problem;
    if (line->warned_infeasible || !qiss_problem_init(&problem, line->model, days, NULL))
        return;
    char *why = qiss_problem_why_infeasible(&problem);
    if (!why)
        return;
    g_ptr_array_add(warnings, why);
    line->warned_infeasible = TRUE;
}

GArray *qiss_job_load_models(const QissJob *job, GArray *runs, GPtrArray *warnings, GError **error)
{
    if (job->model && qiss_arguments_has(job->arguments, &qiss_option_model))
        return QISS_FAIL_NULL(error, INPUT, "--model does not go with qiss_job_set_model");
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_array_set_clear_func(lines, line_clear);
    for (guint i = 0; i < runs->len; i++) {
        QissCommonOptions *options = qiss_runs_at(runs, i);
        Line *line = find_or_load(job, lines, options->model, warnings, error);
        if (!line)
            return NULL;
        options->setup.model = line->model;
        warn_if_infeasible(line, options->setup.days, warnings);
    }
    return g_steal_pointer(&lines);
}
