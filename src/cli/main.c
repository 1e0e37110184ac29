/* The main program of all five tools. It is compiled once for each, with another TOOL_TASK.
 *
 * A tool reads its arguments into a job, checks that the output can be written, runs the job, and
 * writes the report and any plot. The computing and the formatting are the library's, and this
 * folder uses only its public interface. What is left here is what a library must not do: print,
 * write files, start gnuplot, handle signals and choose the exit status. */
#include "cli/command-line.h"
#include "cli/extensions.h"
#include "cli/files.h"
#include "cli/gnuplot.h"
#include "cli/progress-line.h"

#include <signal.h>
#include <string.h>

/* A check found a mismatch, or the run failed through no fault of the input. */
#define EXIT_FAILED 1

/* The usage or the input is bad, or asks for more than a limit allows. */
#define EXIT_USAGE 2

static const struct {
    const char *name;
    const char *purpose;
} descriptions[] = {
    [QISS_TASK_ESTIMATE] = {"qiss-estimate", "Count the qubits and gates of the QISS circuit."},
    [QISS_TASK_SIMULATE] =
        {"qiss-simulate",
         "Run Grover's search, or the adaptive search, on the circuit's own gates."},
    [QISS_TASK_VERIFY] = {"qiss-verify",
                          "Check a circuit against the rules of the production line."},
    [QISS_TASK_SOLVE] = {"qiss-solve",
                         "Find the cheapest valid schedule classically, and count the valid ones."},
    [QISS_TASK_EXPORT] = {"qiss-export", "Write the circuit for other tools."},
};

/* The files that a run writes. */
typedef struct {
    /* The report's file, or NULL for standard output. */
    const char *report;
    /* The plot's file, or NULL if there is to be no plot. */
    const char *plot;
} Outputs;

/* Checks @output against the names that begin at @start and end at a comma or at the end. */
static gboolean check_names_from(const char *output, const char *start, GError **error)
{
    g_autofree char *name = g_strndup(start, PATH_MAX);
    for (;;) {
        if (!qiss_check_distinct(output, name, error))
            return FALSE;
        char *last_comma = strrchr(name, ',');
        if (!last_comma)
            return TRUE;
        *last_comma = '\0';
    }
}

/* Fails if @output would overwrite a file of the comma-separated @list, which may be NULL. A file's
 * name may itself hold commas, so any run of neighbouring items is tried as a name. */
static gboolean check_not_an_input(const char *output, const char *list, GError **error)
{
    for (const char *start = list; start; start = strchr(start, ',')) {
        start += strspn(start, ", ");
        if (!check_names_from(output, start, error))
            return FALSE;
    }
    return TRUE;
}

/* This comes before the run, so that a long run is not lost to a slip in a file name. */
static gboolean check_outputs(const QissCommandLine *line, Outputs outputs, GError **error)
{
    static const char *const input_options[] = {"schedule", "model", "qasm"};
    for (gsize i = 0; i < G_N_ELEMENTS(input_options); i++) {
        const char *inputs = qiss_command_line_value(line, input_options[i]);
        if (!check_not_an_input(outputs.report, inputs, error))
            return FALSE;
        if (outputs.plot && !check_not_an_input(outputs.plot, inputs, error))
            return FALSE;
    }
    if (!qiss_check_distinct(outputs.report, outputs.plot, error) ||
        !qiss_check_writable(outputs.report, error) || !qiss_check_writable(outputs.plot, error))
        return FALSE;
    return !outputs.plot || qiss_gnuplot_check(outputs.plot, error);
}

/* Without --format, the extension of the report's file sets it. */
static gboolean choose_format(const QissCommandLine *line, const char *report, GError **error)
{
    if (!report || qiss_command_line_value(line, "format"))
        return TRUE;
    return qiss_set_format_by_extension(line->job, TOOL_TASK, report, error);
}

/* The plot is drawn first, so that nothing is written if gnuplot fails. */
static gboolean write_result(const QissResult *result, Outputs outputs, GError **error)
{
    const char *text = qiss_result_get_text(result);
    g_autoptr(GBytes) report = g_bytes_new_static(text, strlen(text));
    if (!outputs.plot)
        return qiss_write_files(&(QissFile){outputs.report, report}, 1, error);

    g_autoptr(GBytes) picture =
        qiss_gnuplot_draw(qiss_result_get_plot_script(result), outputs.plot, error);
    if (!picture)
        return FALSE;
    const QissFile files[] = {{outputs.report, report}, {outputs.plot, picture}};
    return qiss_write_files(files, G_N_ELEMENTS(files), error);
}

/* Writes @text to standard output, and frees it. */
static gboolean print_text(char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    return qiss_write_files(&(QissFile){NULL, bytes}, 1, error);
}

static QissResult *run_with_progress(QissJob *job, GError **error)
{
    QissProgressLine progress;
    qiss_progress_line_start(&progress, job);
    QissResult *result = qiss_job_run(job, error);
    qiss_progress_line_stop(&progress);
    return result;
}

/* A check that finds a mismatch is no error: it has a report to write, and clears @passed. */
static gboolean run(QissCommandLine *line, char **argv, gboolean *passed, GError **error)
{
    if (!qiss_command_line_parse(line, argv, error))
        return FALSE;
    if (line->wants_help)
        return print_text(qiss_command_line_help(line, descriptions[TOOL_TASK].purpose), error);
    if (line->wants_version)
        return print_text(g_strdup_printf("%s (qiss) %s\n", line->tool, PACKAGE_VERSION), error);

    Outputs outputs = {.report = qiss_command_line_value(line, "output"),
                       .plot = qiss_command_line_value(line, "plot")};
    if (!check_outputs(line, outputs, error) || !choose_format(line, outputs.report, error))
        return FALSE;

    g_autoptr(QissResult) result = run_with_progress(line->job, error);
    if (!result)
        return FALSE;
    for (const char *const *warning = qiss_result_get_warnings(result); *warning; warning++)
        qiss_command_line_message(line, "warning: %s", *warning);
    *passed = qiss_result_get_passed(result);
    return write_result(result, outputs, error);
}

int main(G_GNUC_UNUSED int argc, char **argv)
{
    /* Past a limit on file size, a write should fail, not end the process beside a partial file. */
    (void)signal(SIGXFSZ, SIG_IGN);
    qiss_hold_standard_descriptors();
    g_autoptr(QissCommandLine) line =
        qiss_command_line_new(descriptions[TOOL_TASK].name, TOOL_TASK);
    g_autoptr(GError) error = NULL;
    gboolean passed = TRUE;
    if (run(line, argv, &passed, &error))
        return passed ? 0 : EXIT_FAILED;

    const char *hint = error->domain == G_OPTION_ERROR ? "; see --help" : "";
    qiss_command_line_message(line, "%s%s", error->message, hint);
    return g_error_matches(error, QISS_ERROR, QISS_ERROR_FAILED) ? EXIT_FAILED : EXIT_USAGE;
}
