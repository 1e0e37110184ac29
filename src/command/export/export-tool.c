#include "command/export/export-tool.h"
#include "command/export/export.h"
#include "command/options/readers.h"

/* The options of one run. */
typedef struct {
    QissCommonOptions common;
    QissExportOptions export;
} Options;

#define FIELD(member) QISS_OPTION_FIELD(Options, member)

static const QissOption part_option = {
    .name = "part",
    .argument = "PART",
    .group = QISS_OUTPUT_GROUP,
    .help = "grover (default) or oracle",
    FIELD(export.part),
    .read = qiss_read_word,
    .words = "grover|oracle",
};

static const QissOption flat_option = {
    .name = "flat",
    .group = QISS_OUTPUT_GROUP,
    .help = "write OpenQASM without gate definitions",
    FIELD(export.flat),
};

static const QissOption component_option = {
    .name = "component",
    .argument = "NAME",
    .group = QISS_OUTPUT_GROUP,
    .help = "draw that row of the component table, opened",
    FIELD(export.component),
    .read = qiss_read_prose,
};

static const QissOption format_option = {
    .name = "format",
    .argument = "FORMAT",
    .group = QISS_OUTPUT_GROUP,
    .help = "qasm2 (default), qasm3, dot, qdk, lp, diagram, quantikz or svg",
    FIELD(export.format),
    .read = qiss_read_word,
    .words = "qasm2|qasm3|dot|qdk|lp|diagram|quantikz|svg",
};

static const QissOption *const option_list[] = {
    &qiss_option_days,     &qiss_option_model,    &qiss_option_circuit,    &qiss_option_encoding,
    &qiss_option_no_cost,  &qiss_option_max_cost, &qiss_option_max_qubits, &qiss_option_decompose,
    &qiss_option_optimize, &qiss_option_lower,    &qiss_option_rotations,  &part_option,
    &component_option,     &flat_option,          &format_option,          NULL,
};

static const QissOptionConflict conflicts[] = {
    {QISS_COST_CONFLICT},
    {QISS_LOWERING_CONFLICT},
    {QISS_OPTIONS(&component_option), QISS_OPTIONS(&qiss_option_rotations)},
    {0},
};

static gboolean check_format(const Options *options, const QissArguments *arguments, GError **error)
{
    QissExportFormat format = options->export.format;
    gboolean is_oracle = options->export.part == QISS_PART_ORACLE;
    const QissOption *circuit_option = qiss_arguments_first_of(
        arguments,
        QISS_OPTIONS(&qiss_option_circuit, &qiss_option_encoding, &qiss_option_no_cost,
                     &qiss_option_max_qubits, &qiss_option_decompose, &qiss_option_optimize,
                     &qiss_option_lower, &qiss_option_rotations, &part_option));
    if (format == QISS_EXPORT_LP && circuit_option)
        return QISS_FAIL(error, INPUT, "--%s does not go with --format lp, which has no circuit",
                         circuit_option->name);
    if (options->export.flat && !qiss_export_is_qasm(&options->export))
        return QISS_FAIL(error, INPUT, "--flat needs --format qasm2 or qasm3");
    if (options->export.component && !qiss_export_is_drawing(&options->export))
        return QISS_FAIL(error, INPUT, "--component needs --format diagram, quantikz or svg");
    if (qiss_export_is_drawing(&options->export) &&
        !mpz_fits_slong_p(options->common.setup.rotations))
        return QISS_FAIL(error, LIMIT, "a drawing takes --rotations below 2^63");
    if (is_oracle && format == QISS_EXPORT_QDK)
        return QISS_FAIL(error, INPUT, "--format qdk counts a whole search, not --part oracle");
    gboolean has_one_rotation = mpz_cmp_ui(options->common.setup.rotations, 1) == 0;
    if (!has_one_rotation && (is_oracle || format == QISS_EXPORT_DOT))
        return QISS_FAIL(error, INPUT, "--rotations does not go with %s",
                         is_oracle ? "--part oracle" : "--format dot");
    return TRUE;
}

static gboolean resolve(gpointer run_options, const QissArguments *arguments, GError **error)
{
    Options *options = run_options;
    qiss_choose_construction(&options->common.setup, arguments);
    if (options->export.component &&
        !qiss_arguments_first_of(arguments, QISS_OPTIONS(&format_option)))
        options->export.format = QISS_EXPORT_DIAGRAM;
    return qiss_check_rotations_are_a_number(&options->common.setup, error) &&
           check_format(options, arguments, error);
}

static gboolean run(gconstpointer run_options, G_GNUC_UNUSED gpointer cache, QissRecord *record,
                    GError **error)
{
    const Options *options = run_options;
    return qiss_export_instance(record, &options->common.setup, &options->export, error);
}

const QissTool qiss_export_tool = {
    .command = "qiss-export",
    .options = option_list,
    .conflicts = conflicts,
    .writes_one_circuit = TRUE,
    .options_size = sizeof(Options),
    .resolve = resolve,
    .run = run,
};
