#include "command/verify/verify-tool.h"
#include "command/common/qasm-option.h"
#include "command/options/readers.h"
#include "command/verify/verification-report.h"

/* The options of one run. */
typedef struct {
    QissCommonOptions common;
    QissVerifyOptions verify;
} Options;

#define FIELD(member) QISS_OPTION_FIELD(Options, member)

#define CHECK_GROUP "The check"

static const QissOption prove_option = {
    .name = "prove",
    .group = CHECK_GROUP,
    .help = "decide for all schedules: proved, refuted or undecided",
    FIELD(verify.proves),
};

static const QissOption samples_option = {
    .name = "samples",
    .argument = "K",
    .group = CHECK_GROUP,
    .help = "check K chosen schedules (default: all up to 2^24, else 1000)",
    FIELD(verify.samples),
    .read = qiss_read_integer,
    .allowed = {1, 1000000},
};

static const QissOption list_option = {
    .name = "list",
    .group = CHECK_GROUP,
    .help = "list every schedule with its condition qubits (up to 2^12)",
    FIELD(verify.lists),
    .adds_rows = TRUE,
    .label_role = QISS_LABEL_SPELT_OUT,
};

static const QissOption *const option_list[] = {
    &qiss_option_days,
    &qiss_option_model,
    &qiss_option_circuit,
    &qiss_option_qasm,
    &qiss_option_encoding,
    &qiss_option_no_cost,
    &qiss_option_max_cost,
    &qiss_option_max_qubits,
    &qiss_option_decompose,
    &qiss_option_optimize,
    &qiss_option_lower,
    &prove_option,
    &samples_option,
    &list_option,
    &qiss_option_seed,
    QISS_REPORT_OPTIONS,
    NULL,
};

static const QissOptionConflict conflicts[] = {
    {QISS_COST_CONFLICT},
    {QISS_LOWERING_CONFLICT},
    {QISS_TABULAR_CONFLICT},
    {QISS_CAPTION_CONFLICT},
    {0},
};

/* The encoding and the cost test say what a user's file is checked against. So the budget of qubits
 * is the only option that applies just to our circuits beside it. */
static gboolean resolve(gpointer run_options, const QissArguments *arguments, GError **error)
{
    Options *options = run_options;
    QissSetup *setup = &options->common.setup;
    qiss_choose_construction(setup, arguments);
    if (!qiss_arguments_has(arguments, &qiss_option_qasm))
        return TRUE;
    if (setup->qasm)
        setup->max_qubits = 0;
    if (options->verify.lists)
        return qiss_refuse_with_qasm(&list_option, NULL, error);
    return qiss_check_qasm_arguments(arguments, QISS_OPTIONS(&qiss_option_max_qubits), error);
}

static gboolean run(gconstpointer run_options, G_GNUC_UNUSED gpointer cache, QissRecord *record,
                    GError **error)
{
    const Options *options = run_options;
    g_autoptr(QissVerifyResult) result =
        qiss_verify_result_new(&options->common.setup, &options->verify, error);
    if (!result)
        return FALSE;
    qiss_report_verification(record, result);
    return TRUE;
}

const QissTool qiss_verify_tool = {
    .command = "qiss-verify",
    .options = option_list,
    .conflicts = conflicts,
    .options_size = sizeof(Options),
    .resolve = resolve,
    .run = run,
};
