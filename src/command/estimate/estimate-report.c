/* An estimate has levels: the paper's tables, formulas, a whole search, and its price. The last
 * that is asked for heads a sweep. */
#include "command/common/instance-report.h"
#include "command/job/views.h"

static void note_shortfall(QissRecord *record, const QissEstimate *estimate)
{
    const QissShortfall *shortfall = &estimate->shortfall;
    g_autofree char *qubits =
        qiss_format_count(qiss_program_width(estimate->instance.program) - shortfall->qubits);
    qiss_record_note(
        record, QISS_NOTE_ON_FIGURES, NULL,
        "At %s the published circuit has %s qubits. It tests the %s on %d qubits where %d "
        "are needed, and so can mark wrong schedules.",
        qiss_record_instance_name(record), qubits, shortfall->in_volume ? "volume" : "cost",
        shortfall->width, shortfall->needed);
}

void qiss_report_estimate(QissRecord *record, const QissEstimate *estimate)
{
    const QissInstance *instance = &estimate->instance;
    const QissEstimateOptions *options = &estimate->options;
    qiss_report_instance(record, instance, TRUE);
    if (!instance->setup.qasm)
        qiss_record_add_title_phrase(
            record, QISS_AXIS_ROTATIONS,
            options->search ? "a whole search"
                            : qiss_phrase_rotations(record, instance->setup.rotations));
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "");
    QISS_ADD(facts, qiss_value_big(instance->setup.rotations), "rotations",
             .csv_name = "grover_rotations", .only_in = options->search ? QISS_IN(JSON) : 0,
             .sweep_label = "Grover rotations", .axis = QISS_AXIS_ROTATIONS);
    /* A priced circuit is a lowered one, which has qubits of its own. */
    QISS_ADD(facts, qiss_value_count(qiss_program_width(instance->program)), "total",
             .json_group = "qubits", .csv_name = "qubits",
             .only_in = qiss_estimate_is_priced(options) ? QISS_IN(JSON) : 0);

    qiss_report_gates(record, estimate);
    /* It is for the terminal, not for a paper; and beside that circuit, its warning says it. */
    if (estimate->shortfall.qubits > 0 && record->format == QISS_FORMAT_TEXT &&
        !(record->varied_axes & QISS_AXIS_CIRCUIT))
        note_shortfall(record, estimate);
    if (instance->program->warning)
        QISS_WARN(record, "%s", instance->program->warning);
    if (instance->setup.encoding == QISS_GUIDED && !options->search)
        qiss_record_note(
            record, QISS_NOTE_ON_FIGURES, NULL,
            "The guided encoding can lose schedules; --search says whether it keeps an optimum.");
    if (instance->setup.qasm && record->varied_axes & QISS_AXIS_CIRCUIT)
        qiss_record_note(
            record, QISS_NOTE_ON_FIGURES, NULL,
            "A file is counted as it stands. To match a built-in circuit it must hold one whole "
            "rotation, with the preparation, the diffuser and the measurement.");
    if (options->formula)
        qiss_report_formulas(record, estimate);
    if (options->search)
        qiss_report_search_forecast(record, estimate);
    if (qiss_estimate_is_priced(options))
        qiss_report_fault_tolerant_cost(record, estimate);
}
