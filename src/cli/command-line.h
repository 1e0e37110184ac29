/* Reads a tool's arguments into its job, and writes its help.
 *
 * The job lists its own options and checks their values (qiss/job.h), so none of them is defined
 * here. This module offers them to GLib's option parser, and adds the three that are no business of
 * the library: --output, --help and --version. */
#pragma once

#include <qiss/qiss.h>

typedef struct {
    /* The tool's name, which starts each of its messages. */
    const char *tool;
    /* The job that the options are set in. */
    QissJob *job;
    /* The GOptionEntries of all options, and then a zeroed one. The job's come first. */
    GArray *entries;
    /* Maps the name of each option that was given to its last value, which is NULL for a flag. */
    GHashTable *given;
    gboolean wants_help;
    gboolean wants_version;
} QissCommandLine;

/* Returns a command line with a new job for @task. */
QissCommandLine *qiss_command_line_new(const char *tool, QissTask task);
void qiss_command_line_free(QissCommandLine *line);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissCommandLine, qiss_command_line_free)

/* Reads @argv, and warns of options that are given twice. Bad syntax is a G_OPTION_ERROR, and a
 * value that the job refuses is a QISS_ERROR. */
gboolean qiss_command_line_parse(QissCommandLine *line, char **argv, GError **error);

/* Returns the value that the option @name was given, or NULL. */
const char *qiss_command_line_value(const QissCommandLine *line, const char *name);

/* Returns the text of --help as a new string. @purpose says in a sentence what the tool does. */
char *qiss_command_line_help(const QissCommandLine *line, const char *purpose);

/* Prints the tool's name and a message on standard error. It stays one line, whatever the user's
 * text in it holds. */
void qiss_command_line_message(const QissCommandLine *line, const char *format, ...)
    G_GNUC_PRINTF(2, 3);
