#include "command/job/runs.h"
#include "base/memory.h"
#include "command/options/checks.h"

#include <string.h>

#define MAX_RUNS 100000

/* One digit of a run's number. It chooses among the values of an option, followed by those of any
 * option that extends it, as --qasm does --circuit. */
typedef struct {
    const QissArgument *argument;
    const QissArgument *extension; /* It may be NULL. */
} Digit;

static guint count_choices(const Digit *digit)
{
    return digit->argument->values->len + (digit->extension ? digit->extension->values->len : 0);
}

static const QissArgument *find_extension(const QissArguments *arguments, const QissOption *option)
{
    for (guint i = 0; i < arguments->given->len; i++)
        if (qiss_arguments_at(arguments, i)->option->extends == option)
            return qiss_arguments_at(arguments, i);
    return NULL;
}

/* Appends a digit for each option whose runs are @compared, or else for each other option, from the
 * last to the first. */
static void append_digits(GArray *digits, const QissArguments *arguments, gboolean compared)
{
    for (guint i = arguments->given->len; i > 0; i--) {
        const QissArgument *argument = qiss_arguments_at(arguments, i - 1);
        const QissOption *option = argument->option;
        gboolean is_compared = (option->axis & QISS_AXES_COMPARED) != 0;
        gboolean is_extension = option->extends && qiss_arguments_has(arguments, option->extends);
        if (is_compared != compared || is_extension)
            continue;
        Digit digit = {.argument = argument, .extension = find_extension(arguments, option)};
        g_array_append_val(digits, digit);
    }
}

/* Returns the Digits, the fastest first. An option without a list is a digit with one choice. */
static GArray *list_digits(const QissArguments *arguments)
{
    GArray *digits = g_array_new(FALSE, FALSE, sizeof(Digit));
    append_digits(digits, arguments, TRUE);
    append_digits(digits, arguments, FALSE);
    return digits;
}

/* It is a double, since the product can be past any integer. */
static double count_runs(const GArray *digits)
{
    double count = 1;
    for (guint i = digits->len; i > 0; i--)
        count *= count_choices(&g_array_index(digits, Digit, i - 1));
    return count;
}

/* Copies the values of run number @run into @options. */
static void apply_choices(const GArray *digits, guint run, gpointer options)
{
    guint rest = run;
    for (guint i = 0; i < digits->len; i++) {
        const Digit *digit = &g_array_index(digits, Digit, i);
        guint choice = rest % count_choices(digit);
        rest /= count_choices(digit);
        guint n_own = digit->argument->values->len;
        if (choice < n_own)
            qiss_argument_apply(digit->argument, choice, options);
        else
            qiss_argument_apply(digit->extension, choice - n_own, options);
    }
    g_assert(rest == 0);
}

/* Fills in the zeroed @options of run number @run. */
static gboolean resolve_run(const QissJob *job, const GArray *digits, guint run,
                            QissCommonOptions *options, GError **error)
{
    const QissTool *tool = job->tool;
    if (tool->defaults)
        memcpy(options, tool->defaults, tool->options_size);
    qiss_common_options_init(options, &job->progress);
    apply_choices(digits, run, options);
    return tool->resolve(options, job->arguments, error) &&
           qiss_arguments_check_format(job->arguments, options->style.format, error);
}

GArray *qiss_job_list_runs(const QissJob *job, GPtrArray *warnings, GError **error)
{
    const QissTool *tool = job->tool;
    const QissArguments *arguments = job->arguments;
    g_assert(tool->options_size >= sizeof(QissCommonOptions));
    g_autoptr(GArray) digits = list_digits(arguments);
    double count = count_runs(digits);
    if (count > MAX_RUNS)
        return QISS_FAIL_NULL(error, LIMIT,
                              "the lists combine to %.0f runs, past the limit of 100,000", count);
    if (!qiss_arguments_check_conflicts(arguments, tool->conflicts, error) ||
        !qiss_arguments_check_needs(arguments, error))
        return NULL;
    /* A GArray rounds its room up to a power of two, which may double it. */
    if (!qiss_memory_check(2 * count * (double)tool->options_size, "the sweep", error))
        return NULL;

    g_autoptr(GArray) runs = g_array_new(FALSE, TRUE, tool->options_size);
    g_array_set_size(runs, (guint)count);
    for (guint i = 0; i < runs->len; i++)
        if (!resolve_run(job, digits, i, qiss_runs_at(runs, i), error))
            return NULL;
    if (tool->review && !tool->review(runs, arguments, warnings, error))
        return NULL;
    qiss_arguments_warn_of_ambiguity(arguments, warnings);
    return g_steal_pointer(&runs);
}

QissCommonOptions *qiss_runs_at(GArray *runs, guint index)
{
    g_assert(index < runs->len);
    return (QissCommonOptions *)(runs->data + (gsize)index * g_array_get_element_size(runs));
}
