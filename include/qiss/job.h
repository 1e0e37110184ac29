/* Jobs: everything that the tools do, with their options and their figures. */
#pragma once

#include <qiss/model.h>

G_BEGIN_DECLS

/* Everything that one run of a tool does, short of writing files. */
typedef struct QissJob QissJob;

/* What a job produced. */
typedef struct QissResult QissResult;

typedef enum {
    QISS_TASK_ESTIMATE,
    QISS_TASK_SIMULATE,
    QISS_TASK_VERIFY,
    QISS_TASK_SOLVE,
    QISS_TASK_EXPORT,
} QissTask;

/* One number, word or truth of a result. */
typedef struct QissFigure QissFigure;

/* How a figure is known. */
typedef enum {
    QISS_PROVENANCE_EXACT,
    QISS_PROVENANCE_UPPER_BOUND,
    QISS_PROVENANCE_LOWER_BOUND,
    QISS_PROVENANCE_ESTIMATED,
    QISS_PROVENANCE_SAMPLED,
    QISS_PROVENANCE_MISSING,
    QISS_PROVENANCE_ASSUMED, /* it rests on an assumption, which a warning states */
} QissProvenance;

/* Hears that @fraction (0 to 1) of @activity is done. Called on the thread that runs the job. */
typedef void (*QissProgressFunc)(const char *activity, double fraction, gpointer user_data);

/** Returns a job for @task with every option at its default. */
QISS_PUBLIC QissJob *qiss_job_new(QissTask task);

/** Frees @job, which may be NULL. */
QISS_PUBLIC void qiss_job_free(QissJob *job);

/** Gives the @name, @argument (NULL for a flag) and one line of @help for option number @index of
 * @job, counted from 0. The texts are static. Returns FALSE past the last option. */
QISS_PUBLIC gboolean qiss_job_describe_option(const QissJob *job, guint index, const char **name,
                                              const char **argument, const char **help);

/** Returns the static heading under which option number @index of @job belongs, or NULL past the
 * last option. Options with one heading are neighbours. */
QISS_PUBLIC const char *qiss_job_get_option_group(const QissJob *job, guint index);

/** Sets the tool's option @name, written without its dashes, to @value (NULL for a flag).
 * Returns FALSE if the task has no such option or the value is bad. */
QISS_PUBLIC gboolean qiss_job_set(QissJob *job, const char *name, const char *value,
                                  GError **error);

/** Has @job work on @model, in place of the "model" option. @model must live until @job has run.
 * NULL goes back to that option. */
QISS_PUBLIC void qiss_job_set_model(QissJob *job, const QissModel *model);

/** Has long runs of @job report to @func, or to nobody if that is NULL. */
QISS_PUBLIC void qiss_job_set_progress(QissJob *job, QissProgressFunc func, gpointer user_data);

/** Runs @job. Returns NULL on error. A check that finds a mismatch is a result, not an error. */
QISS_PUBLIC QissResult *qiss_job_run(const QissJob *job, GError **error);

/** Frees @result, which may be NULL. */
QISS_PUBLIC void qiss_result_free(QissResult *result);

/** Returns the report in the job's format, as UTF-8 text that belongs to @result. */
QISS_PUBLIC const char *qiss_result_get_text(const QissResult *result);

/** Returns the warnings, as a NULL-terminated array that belongs to @result. */
QISS_PUBLIC const char *const *qiss_result_get_warnings(const QissResult *result);

/** Returns a gnuplot script that draws the plot on standard output, in the format that the "plot"
 * option's file name asks for, or NULL without that option. The text belongs to @result. */
QISS_PUBLIC const char *qiss_result_get_plot_script(const QissResult *result);

/** Returns FALSE if the job was a check and the check failed. */
QISS_PUBLIC gboolean qiss_result_get_passed(const QissResult *result);

/** Returns the figure with the JSON key @key, as in "total.cnot" or, in a sweep, "0.total.cnot".
 * It belongs to @result. Returns NULL if there is none. */
QISS_PUBLIC const QissFigure *qiss_result_get_figure(const QissResult *result, const char *key);

/** Returns @figure as a double: 1 or 0 for a truth, infinite past a double's range, and NAN for a
 * text or a missing figure. */
QISS_PUBLIC double qiss_figure_get_number(const QissFigure *figure);

/** Returns @figure as CSV has it, with every digit of a count, or NULL if it is missing. Free it
 * with g_free. */
QISS_PUBLIC char *qiss_figure_to_string(const QissFigure *figure);

/** Returns how @figure is known. Sets @why_missing, if given, to a reason or to NULL. */
QISS_PUBLIC QissProvenance qiss_figure_get_provenance(const QissFigure *figure,
                                                      const char **why_missing);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissJob, qiss_job_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissResult, qiss_result_free)

G_END_DECLS
