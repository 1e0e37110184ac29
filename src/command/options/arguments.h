/* The options that a user gave to a tool, each with its text and the values that were read from it.
 *
 * Each value is checked as it is set. Whether the options go together is checked later (checks.h).
 * Arguments are kept in the order of the tool's options, so that neither messages nor sweeps depend
 * on the order in which they were typed. */
#pragma once

#include "command/options/option.h"

typedef struct {
    const QissOption *option;
    guint position;   /* This is the option's place among the tool's options. */
    const char *text; /* It is as the user typed it, and empty for a flag. */
    GArray *values;   /* There is one of the field's type for each item of a list. */
    /* It makes a sweep. A range of one number does too, so that a script always gets one shape of
     * table. */
    gboolean is_list;
} QissArgument;

typedef struct {
    const char *command; /* This is the tool's name. */
    QissOptionList options;
    gboolean allows_lists;
    GArray *given;         /* There is a QissArgument for each option that was given. */
    GString *command_line; /* This is the command so far, quoted as a shell would take it. */
    GPtrArray *owned;      /* This holds the texts, and what the values point to. */
} QissArguments;

/* Starts with no arguments. @command and @options must outlive the result. */
QissArguments *qiss_arguments_new(const char *command, QissOptionList options,
                                  gboolean allows_lists);
void qiss_arguments_free(QissArguments *arguments);

/* Reads @text, which is NULL for a flag, for the option @name. It replaces any earlier value. */
gboolean qiss_arguments_set(QissArguments *arguments, const char *name, const char *text,
                            GError **error);

static inline const QissArgument *qiss_arguments_at(const QissArguments *arguments, guint index)
{
    return &g_array_index(arguments->given, QissArgument, index);
}

/* Returns the argument of @option, or NULL if that was not given. */
const QissArgument *qiss_arguments_find(const QissArguments *arguments, const QissOption *option);

static inline gboolean qiss_arguments_has(const QissArguments *arguments, const QissOption *option)
{
    return qiss_arguments_find(arguments, option) != NULL;
}

/* Returns the first of the tool's options that is in @list and was given, or NULL. */
const QissOption *qiss_arguments_first_of(const QissArguments *arguments, QissOptionList list);

/* Returns the QissAxis bits along which the arguments sweep, or 0 for a single run. */
guint qiss_arguments_varied_axes(const QissArguments *arguments);

/* Copies value number @index of @argument into its field of @options. */
void qiss_argument_apply(const QissArgument *argument, guint index, gpointer options);
