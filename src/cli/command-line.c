#include "cli/command-line.h"

#include <stdio.h>
#include <string.h>

void qiss_command_line_message(const QissCommandLine *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++)
        if (g_ascii_iscntrl(*at))
            *at = '?';
    (void)fprintf(stderr, "%s: %s\n", line->tool, text);
}

const char *qiss_command_line_value(const QissCommandLine *line, const char *name)
{
    return g_hash_table_lookup(line->given, name);
}

/* GLib calls this for each option, with its dashes, as the user wrote it. */
static gboolean take_option(const char *option, const char *value, gpointer data, GError **error)
{
    QissCommandLine *line = data;
    const char *name = g_str_equal(option, "-o") ? "output" : option + strspn(option, "-");
    if (!g_str_equal(name, "output") && !qiss_job_set(line->job, name, value, error))
        return FALSE;
    const char *earlier = qiss_command_line_value(line, name);
    if (earlier && g_strcmp0(earlier, value) != 0)
        qiss_command_line_message(line, "warning: --%s is given more than once; '%s' replaces '%s'",
                                  name, value, earlier);
    else if (g_hash_table_contains(line->given, name))
        qiss_command_line_message(line, "warning: --%s is given more than once", name);
    g_hash_table_insert(line->given, g_strdup(name), g_strdup(value));
    return TRUE;
}

static void add_job_options(QissCommandLine *line)
{
    const char *name = NULL;
    const char *argument = NULL;
    const char *help = NULL;
    for (guint i = 0; qiss_job_describe_option(line->job, i, &name, &argument, &help); i++) {
        /* GLib converts other values from the locale's encoding. As a file name, a value reaches
         * the library in its own bytes. */
        GOptionEntry entry = {.long_name = name,
                              .flags = argument ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
                              .arg = G_OPTION_ARG_CALLBACK,
                              .arg_data = (gpointer)take_option,
                              .description = help,
                              .arg_description = argument};
        g_array_append_val(line->entries, entry);
    }
}

static void add_own_options(QissCommandLine *line)
{
    const GOptionEntry entries[] = {
        {.long_name = "output",
         .short_name = 'o',
         .flags = G_OPTION_FLAG_FILENAME,
         .arg = G_OPTION_ARG_CALLBACK,
         .arg_data = (gpointer)take_option,
         .description = "write to FILE, whose ending sets the format",
         .arg_description = "FILE"},
        {.long_name = "help",
         .short_name = 'h',
         .arg = G_OPTION_ARG_NONE,
         .arg_data = &line->wants_help,
         .description = "show this help"},
        {.long_name = "version",
         .arg = G_OPTION_ARG_NONE,
         .arg_data = &line->wants_version,
         .description = "show the version"},
    };
    g_array_append_vals(line->entries, entries, G_N_ELEMENTS(entries));
}

QissCommandLine *qiss_command_line_new(const char *tool, QissTask task)
{
    QissCommandLine *line = g_new(QissCommandLine, 1);
    *line =
        (QissCommandLine){.tool = tool,
                          .job = qiss_job_new(task),
                          .entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry)),
                          .given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    add_job_options(line);
    add_own_options(line);
    return line;
}

void qiss_command_line_free(QissCommandLine *line)
{
    qiss_job_free(line->job);
    g_array_unref(line->entries);
    g_hash_table_unref(line->given);
    g_free(line);
}

gboolean qiss_command_line_parse(QissCommandLine *line, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new("", "", "", line, NULL);
    g_option_group_add_entries(group, &g_array_index(line->entries, GOptionEntry, 0));
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);

    /* GLib removes what it has read, which should leave only the program's name. */
    g_auto(GStrv) arguments = g_strdupv(argv);
    if (!g_option_context_parse_strv(context, &arguments, error))
        return FALSE;
    if (g_strv_length(arguments) > 1) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, "unexpected argument '%s'",
                    arguments[1]);
        return FALSE;
    }
    return TRUE;
}

static void append_option_help(GString *text, const GOptionEntry *entry)
{
    g_autoptr(GString) usage = g_string_new(NULL);
    if (entry->short_name)
        g_string_append_printf(usage, "-%c, ", entry->short_name);
    g_string_append_printf(usage, "--%s ", entry->long_name);
    if (entry->arg_description)
        g_string_append(usage, entry->arg_description);
    g_string_append_printf(text, "  %-23s %s\n", usage->str, entry->description);
}

char *qiss_command_line_help(const QissCommandLine *line, const char *purpose)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Usage: %s [OPTION]...\n%s\n", line->tool, purpose);
    const char *heading = "";
    for (guint i = 0; i < line->entries->len; i++) {
        /* The tool's own options have no group. They join the job's last, which is about output. */
        const char *group = qiss_job_get_option_group(line->job, i);
        if (group && !g_str_equal(group, heading)) {
            heading = group;
            g_string_append_printf(text, "\n%s:\n", heading);
        }
        append_option_help(text, &g_array_index(line->entries, GOptionEntry, i));
    }
    g_string_append_printf(
        text,
        "\nExit status: 0 done, 1 a check or the run failed, 2 bad usage or input.\n"
        "See %s(1) for examples.\n",
        line->tool);
    return g_string_free(text, FALSE);
}
