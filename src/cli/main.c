/* The five tools, which differ only in TOOL_TASK. They use the library's public interface only. */
#include "cli/extensions.h"
#include "cli/files.h"
#include "cli/gnuplot.h"
#include "cli/progress-line.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#define EXIT_FAILED 1
#define EXIT_USAGE 2

static const char *const descriptions[][2] = {
    {"qiss-estimate", "Count the qubits and gates of the QISS circuit."},
    {"qiss-simulate", "Run Grover's search, or the adaptive search, on the circuit's own gates."},
    {"qiss-verify", "Check a circuit against the rules of the production line."},
    {"qiss-solve", "Find the cheapest valid schedule classically, and count the valid ones."},
    {"qiss-export", "Write the circuit for other tools."},
};

typedef struct {
    const char *name, *purpose;
    QissJob *job;
    const char *output, *plot;
    gboolean help, version;
    GHashTable *given; /* from an option's name to its last value */
} Tool;

static void tool_clear(Tool *tool)
{
    qiss_job_free(tool->job);
    g_hash_table_unref(tool->given);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tool, tool_clear)

/* One line on standard error, whatever the user's text holds. */
G_GNUC_PRINTF(2, 3) static void print_message(const Tool *tool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++)
        if (g_ascii_iscntrl(*at))
            *at = '?';
    (void)fprintf(stderr, "%s: %s\n", tool->name, text);
}

static gboolean take_option(const char *option, const char *value, gpointer data, GError **error)
{
    Tool *tool = data;
    const char *name = g_str_equal(option, "-o") ? "output" : option + strspn(option, "-");
    if (!g_str_equal(name, "output") && !qiss_job_set(tool->job, name, value, error))
        return FALSE;
    const char *earlier = g_hash_table_lookup(tool->given, name);
    if (earlier && g_strcmp0(earlier, value) != 0)
        print_message(tool, "warning: --%s is given more than once; '%s' replaces '%s'", name,
                      value, earlier);
    else if (g_hash_table_contains(tool->given, name))
        print_message(tool, "warning: --%s is given more than once", name);
    g_hash_table_insert(tool->given, g_strdup(name), g_strdup(value));
    return TRUE;
}

static GArray *option_entries(Tool *tool)
{
    GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    GOptionEntry entry = {.arg = G_OPTION_ARG_CALLBACK, .arg_data = (gpointer)take_option};
    for (guint i = 0; qiss_job_describe_option(tool->job, i, &entry.long_name,
                                               &entry.arg_description, &entry.description);
         i++) {
        /* As a file name, a value reaches the library in its own bytes, whatever the locale. */
        entry.flags = entry.arg_description ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG;
        g_array_append_val(entries, entry);
    }
    const GOptionEntry own[] = {
        {"output", 'o', G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, (gpointer)take_option,
         "write to FILE, whose ending sets the format", "FILE"},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &tool->help, "show this help", NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &tool->version, "show the version", NULL},
    };
    return g_array_append_vals(entries, own, G_N_ELEMENTS(own));
}

static char *help_text(const Tool *tool, const GOptionEntry *entries)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Usage: %s [OPTION]...\n%s\n", tool->name, tool->purpose);
    const char *heading = "";
    for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
        /* The tool's own options join the job's last group, which is about the output. */
        const char *group = qiss_job_get_option_group(tool->job, entry - entries);
        if (group && !g_str_equal(group, heading))
            g_string_append_printf(text, "\n%s:\n", heading = group);
        const char short_form[] = {'-', entry->short_name, ',', ' ', '\0'};
        g_autofree char *form =
            g_strdup_printf("%s--%s %s", entry->short_name ? short_form : "", entry->long_name,
                            entry->arg_description ? entry->arg_description : "");
        g_string_append_printf(text, "  %-23s %s\n", form, entry->description);
    }
    g_string_append_printf(
        text,
        "\nExit status: 0 done, 1 a check or the run failed, 2 bad usage or input.\n"
        "See %s(1) for examples.\n",
        tool->name);
    return g_string_free(text, FALSE);
}

static gboolean parse(Tool *tool, const GOptionEntry *entries, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new("", "", "", tool, NULL);
    g_option_group_add_entries(group, entries);
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);
    g_auto(GStrv) arguments = g_strdupv(argv);
    if (!g_option_context_parse_strv(context, &arguments, error))
        return FALSE;
    if (arguments[0] && arguments[1])
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, "unexpected argument '%s'",
                    arguments[1]);
    return !arguments[0] || !arguments[1];
}

/* Without --format, the ending of the output's name sets it. */
static gboolean choose_format(const Tool *tool, GError **error)
{
    if (!tool->output || g_hash_table_contains(tool->given, "format"))
        return TRUE;
    return qiss_set_format_by_extension(tool->job, TOOL_TASK, tool->output, error);
}

/* Any stretch of a list's items may be a file, since a name may hold commas. */
static gboolean check_not_an_input(const char *output, const char *list, GError **error)
{
    for (const char *start = list; start; start = strchr(start, ',')) {
        start += strspn(start, ", ");
        g_autofree char *name = g_strndup(start, PATH_MAX);
        for (char *end = name + strlen(name); end; end = strrchr(name, ',')) {
            *end = '\0';
            if (!qiss_check_distinct(output, name, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* Before a long run, so that it is not lost to a slip in a file name. */
static gboolean check_files(const Tool *tool, GError **error)
{
    static const char *const inputs[] = {"schedule", "model", "qasm"};
    for (gsize i = 0; i < G_N_ELEMENTS(inputs); i++) {
        const char *list = g_hash_table_lookup(tool->given, inputs[i]);
        if (!check_not_an_input(tool->output, list, error) ||
            (tool->plot && !check_not_an_input(tool->plot, list, error)))
            return FALSE;
    }
    return qiss_check_distinct(tool->output, tool->plot, error) &&
           qiss_check_writable(tool->output, error) && qiss_check_writable(tool->plot, error) &&
           (!tool->plot || qiss_gnuplot_check(tool->plot, error));
}

static gboolean write_result(const Tool *tool, const QissResult *result, GError **error)
{
    const char *text = qiss_result_get_text(result);
    g_autoptr(GBytes) report = g_bytes_new_static(text, strlen(text));
    g_autoptr(GBytes) picture =
        tool->plot ? qiss_gnuplot_draw(qiss_result_get_plot_script(result), tool->plot, error)
                   : NULL;
    if (tool->plot && !picture)
        return FALSE;
    return qiss_write_files((QissFile[]){{tool->output, report}, {tool->plot, picture}},
                            tool->plot ? 2 : 1, error);
}

static gboolean run(Tool *tool, char **argv, gboolean *passed, GError **error)
{
    g_autoptr(GArray) entries = option_entries(tool);
    if (!parse(tool, (const GOptionEntry *)entries->data, argv, error))
        return FALSE;
    if (tool->help || tool->version) {
        char *text = tool->help ? help_text(tool, (const GOptionEntry *)entries->data)
                                : g_strdup_printf("%s (qiss) %s\n", tool->name, PACKAGE_VERSION);
        g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
        return qiss_write_files(&(QissFile){NULL, bytes}, 1, error);
    }
    tool->output = g_hash_table_lookup(tool->given, "output");
    tool->plot = g_hash_table_lookup(tool->given, "plot");
    if (!check_files(tool, error) || !choose_format(tool, error))
        return FALSE;

    QissProgressLine progress;
    qiss_progress_line_start(&progress, tool->job);
    g_autoptr(QissResult) result = qiss_job_run(tool->job, error);
    qiss_progress_line_stop(&progress);
    if (!result)
        return FALSE;
    for (const char *const *warning = qiss_result_get_warnings(result); *warning; warning++)
        print_message(tool, "warning: %s", *warning);
    *passed = qiss_result_get_passed(result);
    return write_result(tool, result, error);
}

int main(G_GNUC_UNUSED int argc, char **argv)
{
    /* Past a limit on file size, a write should fail, not end the process beside a partial file. */
    (void)signal(SIGXFSZ, SIG_IGN);
    qiss_hold_standard_descriptors();
    g_auto(Tool) tool = {.name = descriptions[TOOL_TASK][0],
                         .purpose = descriptions[TOOL_TASK][1],
                         .job = qiss_job_new(TOOL_TASK),
                         .given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    g_autoptr(GError) error = NULL;
    gboolean passed = TRUE;
    if (run(&tool, argv, &passed, &error))
        return passed ? 0 : EXIT_FAILED;

    print_message(&tool, "%s%s", error->message,
                  error->domain == G_OPTION_ERROR ? "; see --help" : "");
    return g_error_matches(error, QISS_ERROR, QISS_ERROR_FAILED) ? EXIT_FAILED : EXIT_USAGE;
}
