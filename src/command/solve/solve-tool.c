#include "command/solve/solve-tool.h"
#include "command/options/readers.h"
#include "command/solve/given-schedule.h"
#include "command/solve/solve-report.h"

/* The options of one run. */
typedef struct {
    QissCommonOptions common;
    QissSolveOptions solve;
    QissGivenSchedule given;
} Options;

#define FIELD(member) QISS_OPTION_FIELD(Options, member)

#define SOLVING_GROUP "Solving"
#define GIVEN_GROUP "Judging a schedule"

static const QissOption no_count_option = {
    .name = "no-count",
    .group = SOLVING_GROUP,
    .help = "find the optimum only, which is much faster for many days",
    FIELD(solve.no_count),
};

static const QissOption spectrum_option = {
    .name = "spectrum",
    .group = SOLVING_GROUP,
    .help = "count the valid schedules at each cost",
    FIELD(solve.spectrum),
    .adds_rows = TRUE,
    .label_role = QISS_LABEL_SPELT_OUT,
};

static const QissOption by_volume_option = {
    .name = "by-volume",
    .group = SOLVING_GROUP,
    .help = "give the costs of the valid schedules at each volume",
    FIELD(solve.by_volume),
    .adds_rows = TRUE,
};

static const QissOption time_limit_option = {
    .name = "time-limit",
    .argument = "SECONDS",
    .group = SOLVING_GROUP,
    .help = "give the best schedule that is found in this time",
    FIELD(solve.time_limit),
    .read = qiss_read_real,
    .above = 0,
    .below = 1e6,
};

static const QissOption schedule_option = {
    .name = "schedule",
    .argument = "FILE",
    .group = GIVEN_GROUP,
    .help = "judge this schedule, a CSV file of hours",
    FIELD(given.file),
    .read = qiss_read_text,
};

static const QissOption measured_option = {
    .name = "measured",
    .argument = "BITS",
    .group = GIVEN_GROUP,
    .help = "judge the schedule that these bits stand for, qubit 0 last",
    FIELD(given.measured),
    .read = qiss_read_text,
};

static const QissOption *const option_list[] = {
    &qiss_option_days,
    &qiss_option_model,
    &qiss_option_encoding,
    &no_count_option,
    &spectrum_option,
    &by_volume_option,
    &time_limit_option,
    &schedule_option,
    &measured_option,
    &qiss_option_seed,
    QISS_REPORT_OPTIONS,
    QISS_PLOT_OPTIONS,
    NULL,
};

static const QissOptionConflict conflicts[] = {
    {QISS_TABULAR_CONFLICT},
    {QISS_CAPTION_CONFLICT},
    {QISS_OPTIONS(&schedule_option), QISS_OPTIONS(&qiss_option_encoding, &measured_option)},
    {QISS_OPTIONS(&schedule_option, &measured_option),
     QISS_OPTIONS(&no_count_option, &spectrum_option, &by_volume_option, &time_limit_option,
                  &qiss_option_seed)},
    {QISS_OPTIONS(&time_limit_option), QISS_OPTIONS(&spectrum_option, &by_volume_option)},
    {0},
};

static gboolean resolve(gpointer run_options, const QissArguments *arguments,
                        G_GNUC_UNUSED GError **error)
{
    Options *options = run_options;
    options->given.has_days = qiss_arguments_has(arguments, &qiss_option_days);
    return TRUE;
}

static gboolean run(gconstpointer run_options, G_GNUC_UNUSED gpointer cache, QissRecord *record,
                    GError **error)
{
    const Options *options = run_options;
    const QissSetup *setup = &options->common.setup;
    if (options->given.file || options->given.measured)
        return qiss_report_given_schedule(record, setup, &options->given, error);
    g_autoptr(QissSolveResult) result = qiss_solve_result_new(setup, &options->solve, error);
    if (!result)
        return FALSE;
    qiss_report_solution(record, result);
    return TRUE;
}

const QissTool qiss_solve_tool = {
    .command = "qiss-solve",
    .options = option_list,
    .conflicts = conflicts,
    .options_size = sizeof(Options),
    .resolve = resolve,
    .run = run,
};
