#include "command/simulate/simulate-tool.h"
#include "command/options/readers.h"
#include "command/simulate/adaptive-report.h"
#include "command/simulate/fixed-rotations.h"

/* The options of one run. */
typedef struct {
    QissCommonOptions common;
    QissFixedRotationsOptions fixed;
    gboolean is_adaptive;
    QissAdaptiveSimulationOptions adaptive;
} Options;

#define FIELD(member) QISS_OPTION_FIELD(Options, member)

#define OUTCOMES_GROUP "Outcomes"
#define ADAPTIVE_GROUP "The adaptive search"

static const Options defaults = {
    .adaptive = {.budget = QISS_USE_STOP_RULE, .growth = QISS_DEFAULT_GROWTH},
};

static const QissOption shots_option = {
    .name = "shots",
    .argument = "K",
    .group = OUTCOMES_GROUP,
    .help = "also draw K measurements",
    FIELD(fixed.shots),
    .read = qiss_read_integer,
    .allowed = {1, 100000000},
};

static const QissOption top_option = {
    .name = "top",
    .argument = "K",
    .group = OUTCOMES_GROUP,
    .help = "list the K likeliest outcomes",
    FIELD(fixed.top),
    .read = qiss_read_integer,
    .allowed = {1, 100000},
    .adds_rows = TRUE,
};

static const QissOption gas_option = {
    .name = "gas",
    .group = ADAPTIVE_GROUP,
    .help = "run Grover's adaptive search",
    FIELD(is_adaptive),
    .label_role = QISS_LABEL_SPELT_OUT,
};

static const QissOption runs_option = {
    .name = "runs",
    .argument = "R",
    .group = ADAPTIVE_GROUP,
    .help = "give the statistics of R adaptive searches",
    FIELD(adaptive.runs),
    .read = qiss_read_integer,
    .allowed = {1, 1000000},
    .needs = &gas_option,
};

static const QissOption lambda_option = {
    .name = "lambda",
    .argument = "L",
    .group = ADAPTIVE_GROUP,
    .help = "growth of m in the adaptive search (default 6/5)",
    FIELD(adaptive.growth),
    .read = qiss_read_real,
    .above = 1.001,
    .below = 10,
    .needs = &gas_option,
};

static const QissOption max_rotations_option = {
    .name = "max-rotations",
    .argument = "B",
    .group = ADAPTIVE_GROUP,
    .help = "stop the adaptive search past B rotations",
    FIELD(adaptive.budget),
    .read = qiss_read_integer,
    .allowed = {0, 100000},
    .needs = &gas_option,
};

static const QissOption samples_option = {
    .name = "samples",
    .argument = "K",
    .group = ADAPTIVE_GROUP,
    .help = "measure the marked shares on K random code words",
    FIELD(adaptive.samples),
    .read = qiss_read_integer,
    .allowed = {1, 1 << 24},
    .needs = &gas_option,
};

static const QissOption *const option_list[] = {
    &qiss_option_days,
    &qiss_option_model,
    &qiss_option_circuit,
    &qiss_option_encoding,
    &qiss_option_no_cost,
    &qiss_option_max_cost,
    &qiss_option_max_qubits,
    &qiss_option_decompose,
    &qiss_option_optimize,
    &qiss_option_lower,
    &qiss_option_rotations,
    &shots_option,
    &top_option,
    &gas_option,
    &runs_option,
    &lambda_option,
    &max_rotations_option,
    &samples_option,
    &qiss_option_seed,
    QISS_REPORT_OPTIONS,
    QISS_PLOT_OPTIONS,
    NULL,
};

static const QissOptionConflict conflicts[] = {
    {QISS_COST_CONFLICT},
    {QISS_OPTIONS(&gas_option),
     QISS_OPTIONS(&qiss_option_no_cost, &qiss_option_rotations, &shots_option, &top_option)},
    {QISS_LOWERING_CONFLICT},
    {QISS_TABULAR_CONFLICT},
    {QISS_CAPTION_CONFLICT},
    {0},
};

static gboolean resolve(gpointer run_options, const QissArguments *arguments,
                        G_GNUC_UNUSED GError **error)
{
    Options *options = run_options;
    qiss_choose_construction(&options->common.setup, arguments);
    return TRUE;
}

static gboolean review(G_GNUC_UNUSED const GArray *runs, const QissArguments *arguments,
                       GPtrArray *warnings, G_GNUC_UNUSED GError **error)
{
    if (!qiss_arguments_first_of(arguments, QISS_OPTIONS(&shots_option, &gas_option)))
        qiss_warn_of_unused_seed(arguments, warnings);
    return TRUE;
}

static gboolean run(gconstpointer run_options, G_GNUC_UNUSED gpointer cache, QissRecord *record,
                    GError **error)
{
    const Options *options = run_options;
    const QissSetup *setup = &options->common.setup;
    if (!options->is_adaptive)
        return qiss_simulate_fixed_rotations(record, setup, &options->fixed, error);
    g_autoptr(QissAdaptiveSimulation) simulation =
        qiss_adaptive_simulation_new(setup, &options->adaptive, error);
    if (!simulation)
        return FALSE;
    qiss_report_adaptive_search(record, simulation);
    return TRUE;
}

const QissTool qiss_simulate_tool = {
    .command = "qiss-simulate",
    .options = option_list,
    .conflicts = conflicts,
    .options_size = sizeof(Options),
    .defaults = &defaults,
    .resolve = resolve,
    .review = review,
    .run = run,
};
