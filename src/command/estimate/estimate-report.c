#include "command/estimate/estimate-report.h"
#include "command/common/instance-report.h"
#include "grover/oracle/fourier-widths.h"

/* Our Fourier-basis circuit can have more qubits than the paper states, since the published
 * circuit's volume or cost register can be too narrow. This note explains the difference. */
static void note_published_qubits(QissRecord *record, const QissInstance *instance)
{
    const QissProblem *problem = &instance->problem;
    if (!instance->kind->is_grover_search || instance->setup.construction != QISS_FOURIER ||
        !qiss_construction_supports_model(QISS_PUBLISHED, problem->model))
        return;
    QissFourierWidths needed;
    QissFourierWidths published;
    qiss_fourier_widths_init(&needed, problem, FALSE);
    qiss_fourier_widths_init(&published, problem, TRUE);
    gint64 missing = (needed.volume - published.volume) + (needed.cost - published.cost);
    if (missing <= 0)
        return;

    gboolean in_volume = needed.volume > published.volume;
    g_autofree char *qubits = qiss_format_count(qiss_program_width(instance->program) - missing);
    qiss_record_note(
        record, (QissNote){.kind = QISS_NOTE_ON_FIGURES, .is_advice = TRUE},
        "At %s the published circuit has %s qubits, but tests the %s on %d qubits where %d "
        "are needed, and so can mark wrong schedules.",
        qiss_record_instance_name(record), qubits, in_volume ? "volume" : "cost",
        in_volume ? published.volume : published.cost, in_volume ? needed.volume : needed.cost);
}

/* Adds the size of the run: its Grover rotations and its qubits. */
static void add_run(QissRecord *record, const QissEstimate *estimate)
{
    const QissInstance *instance = &estimate->instance;
    const QissEstimateOptions *options = &estimate->options;
    if (instance->kind->is_grover_search)
        qiss_record_add_title_phrase(
            record, QISS_AXIS_ROTATIONS,
            options->search ? "a whole search"
                            : qiss_phrase_rotations(record, instance->setup.rotations));
    /* A search has Grover rotations of its own, and a priced circuit has qubits of its own. These
     * figures are then for JSON alone. */
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "");
    QISS_ADD(facts, qiss_value_big(instance->setup.rotations), "rotations",
             .csv_name = "grover_rotations", .has_log2 = options->has_rotations,
             .only_in = options->search ? QISS_IN(JSON) : 0, .sweep_label = "Grover rotations",
             .axis = QISS_AXIS_ROTATIONS);
    QISS_ADD(facts, qiss_value_count(qiss_program_width(instance->program)), "total",
             .json_group = "qubits", .csv_name = "qubits",
             .only_in = qiss_estimate_is_priced(options) ? QISS_IN(JSON) : 0);
}

static void add_circuit_notes(QissRecord *record, const QissEstimate *estimate)
{
    const QissInstance *instance = &estimate->instance;
    gboolean compares_circuits = (record->varied_axes & QISS_AXIS_CIRCUIT) != 0;
    /* The note is about one number of qubits, and so has no place in a sweep. */
    if (record->format == QISS_FORMAT_TEXT && !record->varied_axes)
        note_published_qubits(record, instance);
    if (instance->program->warning)
        QISS_WARN(record, "%s", instance->program->warning);
    if (instance->setup.encoding == QISS_GUIDED && !estimate->options.search)
        qiss_record_note(record,
                         (QissNote){.kind = QISS_NOTE_ON_FIGURES,
                                    .remedy = "--search says whether it keeps an optimum"},
                         "The guided encoding can lose schedules.");
    if (compares_circuits && instance->kind->comparison_note)
        qiss_record_note(record, (QissNote){.kind = QISS_NOTE_ON_FIGURES}, "%s",
                         instance->kind->comparison_note);
}

/* Whether the run comes near 2^53 gates. Lowering it, and synthesising its arbitrary rotations,
 * multiplies them by less than the margin. */
static gboolean has_huge_total(const QissEstimate *estimate)
{
    const double margin_log2 = 16;
    const QissSearchGateCounts *total = &estimate->totals[QISS_AS_TABLED];
    QISS_BIG(gates);
    qiss_count_whole_search(gates, qiss_gate_counts_total(&total->once),
                            qiss_gate_counts_total(&total->per_rotation),
                            estimate->instance.setup.rotations);
    return mpz_sgn(gates) > 0 && qiss_big_log2(gates) > 53 - margin_log2;
}

void qiss_report_estimate(QissRecord *record, const QissEstimate *estimate)
{
    const QissEstimateOptions *options = &estimate->options;
    /* A column of a sweep should have no gaps, even if only some of its runs are huge. */
    gboolean sweeps_long_runs = options->has_rotations && record->is_for_sweep_table;
    record->has_unbounded_counts = options->search || sweeps_long_runs || has_huge_total(estimate);
    qiss_report_instance(record, &estimate->instance, TRUE);
    add_run(record, estimate);
    qiss_report_gates(record, estimate);
    add_circuit_notes(record, estimate);
    if (options->formula)
        qiss_report_formulas(record, estimate);
    if (options->search)
        qiss_report_search_forecast(record, estimate);
    if (qiss_estimate_is_priced(options))
        qiss_report_fault_tolerant_cost(record, estimate);
}
