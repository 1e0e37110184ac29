#include "command/options/checks.h"
#include "command/options/lists.h"

gboolean qiss_arguments_check_conflicts(const QissArguments *arguments,
                                        const QissOptionConflict *conflicts, GError **error)
{
    for (const QissOptionConflict *conflict = conflicts; conflict->these; conflict++) {
        const QissOption *one = qiss_arguments_first_of(arguments, conflict->these);
        const QissOption *other = qiss_arguments_first_of(arguments, conflict->those);
        if (one && other)
            return QISS_FAIL(error, INPUT, "--%s does not go with --%s", one->name, other->name);
    }
    return TRUE;
}

gboolean qiss_arguments_check_needs(const QissArguments *arguments, GError **error)
{
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissOption *option = qiss_arguments_at(arguments, i)->option;
        if (option->needs && !qiss_arguments_has(arguments, option->needs))
            return QISS_FAIL(error, INPUT, "--%s needs --%s", option->name, option->needs->name);
    }
    return TRUE;
}

/* Names the sets of formats that options are limited to. */
static const char *describe_formats(guint formats)
{
    if (formats == QISS_IN(LATEX))
        return "latex";
    if (formats == (QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX) | QISS_IN(CSV)))
        return "text, markdown, latex or csv, since JSON has every figure under its key";
    g_assert(formats == (QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX)));
    return "text, markdown or latex";
}

gboolean qiss_arguments_check_format(const QissArguments *arguments, QissFormat format,
                                     GError **error)
{
    gboolean is_sweep_table =
        qiss_arguments_varied_axes(arguments) != 0 && format != QISS_FORMAT_JSON;
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissOption *option = qiss_arguments_at(arguments, i)->option;
        if (option->adds_rows && is_sweep_table)
            return QISS_FAIL(error, INPUT,
                             "--%s has no room in a sweep's table; it needs --format json",
                             option->name);
        if (option->formats != 0 && !(option->formats & (1U << format)))
            return QISS_FAIL(error, INPUT, "--%s needs --format %s", option->name,
                             describe_formats(option->formats));
    }
    return TRUE;
}

void qiss_arguments_warn_of_ambiguity(const QissArguments *arguments, GPtrArray *warnings)
{
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissArgument *argument = qiss_arguments_at(arguments, i);
        const QissOption *option = argument->option;
        if (option->split != qiss_split_amounts || !qiss_amounts_are_ambiguous(argument->text))
            continue;
        const char *reading = argument->is_list
                                  ? "a list; for one number, leave out the commas"
                                  : "one number; for a list, put a space after each comma";
        g_ptr_array_add(warnings, g_strdup_printf("--%s %s is read as %s", option->name,
                                                  argument->text, reading));
    }
}
