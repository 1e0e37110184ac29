/* The fourth level of an estimate's report: the fault-tolerant cost of a run. It has up to three
 * tables: the Clifford+T gates by component, the logical resources, and the surface-code machine.
 *
 * Where a search's Grover rotations are missing, the figures are empty but keep their keys and
 * columns, so that all runs of a sweep have one shape. In these functions, @run is the phrase that
 * names the run in a heading. */
#include "command/common/instance-report.h"
#include "command/estimate/component-plot.h"
#include "command/estimate/estimate-report.h"

/* This is a macro because @value must not be evaluated where @cost is unknown. */
#define IF_KNOWN(cost, value) ((cost)->is_known ? (value) : QISS_NO_VALUE)

/* The provenance of a figure that grows with the run's rotations. It is its @own, unless those are
 * assumed or sampled. */
static QissProvenance run_provenance(const QissEstimate *estimate, QissProvenance own)
{
    if (!estimate->options.search)
        return own;
    QissProvenance run = qiss_search_plan_provenance(&estimate->forecast, estimate->options.price);
    return run == QISS_PROVENANCE_ASSUMED || run == QISS_PROVENANCE_SAMPLED ? run : own;
}

/* The lowered circuit is the same whether or not --decompose is given, so titles do not say. */
static QissTable *start_facts(QissRecord *record, const char *name, const char *heading,
                              const char *path)
{
    QissTable *facts = qiss_record_facts(record, name, heading, path);
    facts->omitted_axes = QISS_AXIS_DECOMPOSITION;
    return facts;
}

/* How a sweep shows each kind of gate. The T total sums up the dear ones. */
static const struct {
    const char *label;
    QissSweepRole role;
} swept_gates[QISS_N_LOGICAL_OPS] = {
    [QISS_LOGICAL_T] = {"T gates", QISS_SWEEP_DETAIL},
    [QISS_LOGICAL_TOFFOLI] = {"Toffolis", QISS_SWEEP_USUAL},
    [QISS_LOGICAL_ROTATION] = {"Arbitrary rotations", QISS_SWEEP_DETAIL},
    [QISS_LOGICAL_MEASUREMENT] = {"Measurements", QISS_SWEEP_ON_REQUEST},
};

/* The table is shown only for --clifford-t. With a machine alone, it is for JSON. */
static void add_gates(QissRecord *record, const QissEstimate *estimate, const char *run)
{
    const QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    const QissColumnSet *columns = &qiss_priced_columns;
    const char *heading =
        estimate->options.clifford_t
            ? qiss_record_printf(record, "Clifford+T gates of %s, as executed", run)
            : NULL;
    QissTable *table = qiss_record_list(record, "clifford-t", heading, "clifford_t.components");
    table->omitted_axes = QISS_AXIS_DECOMPOSITION;
    table->provenance = run_provenance(estimate, QISS_PROVENANCE_EXACT);
    mpz_srcptr rotations = cost->is_known ? cost->rotations : NULL;
    qiss_component_table_fill(table, columns, cost->components, rotations, cost->logical);
    qiss_component_table_start_total(table, "Total", "clifford_t", TRUE);
    for (int i = 0; i < columns->count; i++) {
        gboolean is_swept = i != QISS_LOGICAL_CLIFFORD && !estimate->options.hardware.name;
        QISS_ADD(table, IF_KNOWN(cost, qiss_value_big(cost->logical->counts[i])),
                 columns->of[i].key, columns->of[i].label, .has_log2 = record->has_unbounded_counts,
                 .sweep_label = is_swept ? swept_gates[i].label : NULL,
                 .sweep_role = swept_gates[i].role, .sweep_order = 2,
                 .plot_panel = i == QISS_LOGICAL_MEASUREMENT ? NULL : "Gates of each kind");
    }
    /* JSON has the T total of the whole run among the logical resources. */
    qiss_component_table_add_t_total(table, cost->is_known ? cost->logical->t_total : NULL,
                                     cost->logical, FALSE);
    if (record->wants_plot)
        qiss_plot_flame_graph(record,
                              qiss_record_printf(record, "T total of %s, by component", run),
                              cost->components, cost->logical, rotations);
}

/* Adds one kind of @depth. Past the limit on the circuit's size it is not @measured. */
static void add_depth(QissTable *facts, const QissEstimate *estimate, const char *key,
                      const char *label, const mpz_t depth, gboolean measured)
{
    const QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    QissProvenance own =
        cost->logical->depth_is_bound ? QISS_PROVENANCE_UPPER_BOUND : QISS_PROVENANCE_EXACT;
    gboolean is_swept = (measured || !cost->is_known) && !estimate->options.hardware.name;
    QISS_ADD(facts,
             IF_KNOWN(cost, measured ? qiss_value_big(depth) : qiss_value_missing("not measured")),
             key, label, .provenance = run_provenance(estimate, own),
             .why_missing = cost->is_known ? QISS_DEPTH_LIMIT_TEXT : NULL,
             .has_log2 = facts->record->has_unbounded_counts,
             .sweep_label = is_swept ? label : NULL,
             .sweep_role = g_str_equal(key, "depth") ? QISS_SWEEP_DETAIL : QISS_SWEEP_ON_REQUEST,
             .sweep_order = 3);
}

static void add_logical_notes(QissTable *facts, const QissEstimate *estimate)
{
    QissRecord *record = facts->record;
    const QissLogical *logical = estimate->fault_tolerant.logical;
    g_autofree char *budget = qiss_format_double("%g", logical->error_budget);
    /* A note that all runs of a sweep share cannot name a budget that varies. */
    if (!(record->varied_axes & QISS_AXIS_BUDGET))
        QISS_NOTE(facts, FIGURES, "The error budget is %s.", budget);
    gboolean has_rotations = mpz_sgn(logical->counts[QISS_LOGICAL_ROTATION]) > 0;
    QissNote on_t_total = {.kind = QISS_NOTE_ON_FIGURES,
                           .table = facts,
                           .about = "t_total",
                           .topic = "T total",
                           .rank = has_rotations ? 2 : 1};
    qiss_record_note(record, on_t_total, "T total has 4 T for a Toffoli%s.",
                     has_rotations ? ", and synthesises rotations within the error budget" : "");
    if (!estimate->fault_tolerant.is_known)
        return;
    const char *depths = "depth non_clifford_depth rotation_depth";
    if (logical->depth_is_bound)
        QISS_NOTE_ABOUT(facts, depths, "Depths assume that Grover rotations do not overlap.");
    if (!logical->has_depth)
        QISS_NOTE_ABOUT(facts, depths,
                        "Past its limit the depth is left out: " QISS_DEPTH_LIMIT_TEXT ".");
}

/* The role of a figure that gives way to those of a machine. */
static QissSweepRole beside_machine(const QissEstimate *estimate)
{
    return estimate->options.hardware.name ? QISS_SWEEP_DETAIL : QISS_SWEEP_USUAL;
}

static void add_logical(QissRecord *record, const QissEstimate *estimate, const char *run)
{
    const QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    const QissLogical *logical = cost->logical;
    QissProvenance provenance = run_provenance(estimate, QISS_PROVENANCE_EXACT);
    QissTable *facts =
        start_facts(record, "logical", qiss_record_printf(record, "Logical resources of %s", run),
                    "clifford_t");
    QISS_ADD(facts, qiss_value_count(logical->qubits), "qubits", "Logical qubits, with ancillas",
             .sweep_order = 1, .sweep_role = beside_machine(estimate),
             QISS_HEADLINE("Logical qubits", "Logical qubits"));
    /* Without a machine, the table of gates is shown, and has the Toffolis. */
    if (estimate->options.hardware.name)
        QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(logical->counts[QISS_LOGICAL_TOFFOLI])), NULL,
                 "Toffolis", .provenance = provenance, .csv_name = "toffolis", .csv_since = 2,
                 .sweep_label = "Toffolis", .sweep_name = "toffolis",
                 .sweep_role = QISS_SWEEP_DETAIL, .has_log2 = record->has_unbounded_counts,
                 .sweep_since = 2, .sweep_order = 2);
    add_depth(facts, estimate, "depth", "Depth", logical->depth, logical->has_depth);
    add_depth(facts, estimate, "non_clifford_depth", "Non-Clifford depth",
              logical->non_clifford_depth, logical->has_depth);
    add_depth(facts, estimate, "rotation_depth", "Arbitrary-rotation depth",
              logical->rotation_depth, qiss_logical_require_depth(logical, NULL));
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_count(logical->t_per_rotation)), "t_per_rotation",
             "T gates for each arbitrary rotation", .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(logical->t_total)), "t_total", "T total",
             .has_log2 = record->has_unbounded_counts,
             .provenance = run_provenance(estimate, QISS_PROVENANCE_ESTIMATED), .sweep_order = 2,
             QISS_HEADLINE("T total", "T gates in total"));
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_boolean(logical->depth_is_bound)),
             "depth_is_upper_bound", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real("%g", logical->error_budget), "error_budget", .csv_since = 1,
             .sweep_label = "Error budget", .axis = QISS_AXIS_BUDGET, .sweep_order = 1);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(cost->rotations)), "grover_rotations",
             .provenance = provenance, .has_log2 = record->has_unbounded_counts, .csv_since = 1,
             .only_in = estimate->options.search ? 0 : QISS_IN(JSON));
    add_logical_notes(facts, estimate);
}

static const char *phrase_ns(QissRecord *record, double ns)
{
    return qiss_phrase_value(record, qiss_value_number(QISS_VALUE_SECONDS, qiss_real(ns / 1e9)));
}

static void note_hardware(QissTable *facts, const QissHardware *hardware)
{
    static const char model[] = "Surface code of Beverland et al. (arXiv:2211.07629)";
    QissRecord *record = facts->record;
    const char *gate = phrase_ns(record, hardware->gate_ns);
    g_autofree char *times = hardware->gate_ns == hardware->measurement_ns
                                 ? g_strdup_printf("%s gates and measurements", gate)
                                 : g_strdup_printf("%s gates, %s measurements", gate,
                                                   phrase_ns(record, hardware->measurement_ns));
    g_autofree char *rate = qiss_format_double("%g", hardware->error_rate);
    g_autofree char *t_rate = qiss_format_double("%g", hardware->t_error_rate);
    g_autofree char *rates = g_str_equal(rate, t_rate)
                                 ? g_strdup(rate)
                                 : g_strdup_printf("%s, or %s for T", rate, t_rate);
    if (!(record->varied_axes & QISS_AXIS_HARDWARE)) {
        QISS_NOTE(facts, FIGURES, "%s: %s, error rate %s.", model, times, rates);
        return;
    }
    QISS_NOTE(facts, FIGURES, "%s.", model);
    /* The title of a user's machine, which names its row, is its parameters. */
    if (g_str_equal(hardware->name, hardware->title))
        QISS_NOTE(facts, FIGURES, "%s: %s, error rate %s.", hardware->name, times, rates);
}

/* States the machine's parameters and the assumptions of the estimate, so that every format carries
 * them. */
static void add_hardware(QissTable *facts, const QissHardware *hardware)
{
    QISS_ADD(facts, qiss_value_text("%s", hardware->name), "qubit_model", .csv_since = 1);
    QISS_ADD(facts, qiss_value_text("%s", hardware->title), NULL, .csv_name = "machine",
             .only_in = QISS_IN(TEXT), .sweep_label = "Qubit model", .sweep_name = "machine",
             .axis = QISS_AXIS_HARDWARE, .sweep_order = 2);
    QISS_ADD(facts, qiss_value_real(NULL, hardware->gate_ns), "gate_ns", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, hardware->measurement_ns), "measurement_ns",
             .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, hardware->error_rate), "error_rate", .csv_since = 1);
    QISS_ADD(facts, qiss_value_real(NULL, hardware->t_error_rate), "t_error_rate", .csv_since = 1);
    note_hardware(facts, hardware);
}

static void add_physical(QissRecord *record, const QissEstimate *estimate, const char *run)
{
    const QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    const QissPhysical *machine = cost->physical;
    const QissHardware *hardware = &estimate->options.hardware;
    QissProvenance provenance = run_provenance(estimate, QISS_PROVENANCE_EXACT);
    QissTable *facts =
        start_facts(record, "physical",
                    qiss_record_printf(record, "Surface-code estimate for %s on %s qubits", run,
                                       hardware->name),
                    "physical");
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_count(machine->layout_qubits)), "layout_qubits",
             "Logical qubits after layout");
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(machine->cycles)), "logical_cycles",
             "Logical cycles", .has_log2 = record->has_unbounded_counts, .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_count(machine->distance)), "code_distance",
             "Code distance", .provenance = provenance, .sweep_label = "Code distance",
             .sweep_role = QISS_SWEEP_DETAIL, .sweep_order = 3);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_count(machine->factory.rounds)),
             "distillation_rounds", "Rounds of distillation", .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(machine->factories)), "factories", "T factories",
             .has_log2 = record->has_unbounded_counts, .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(machine->algorithm_qubits)),
             "algorithm_physical_qubits", "Physical qubits for the algorithm",
             .has_log2 = record->has_unbounded_counts, .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(machine->factory_qubits)),
             "factory_physical_qubits", "Physical qubits for the factories",
             .has_log2 = record->has_unbounded_counts, .provenance = provenance);
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_big(machine->qubits)), "physical_qubits",
             "Physical qubits in all", .has_log2 = record->has_unbounded_counts,
             .provenance = provenance, .sweep_order = 3,
             QISS_HEADLINE("Physical qubits", "Physical qubits"));
    QISS_ADD(facts, IF_KNOWN(cost, qiss_value_number(QISS_VALUE_SECONDS, machine->seconds)),
             "runtime_seconds", "Run time", .has_log2 = TRUE, .sweep_role = QISS_SWEEP_ALWAYS,
             .provenance = provenance, .sweep_order = 3,
             QISS_HEADLINE("Run time", "Run time (seconds)"));
    add_hardware(facts, hardware);
}

void qiss_report_fault_tolerant_cost(QissRecord *record, const QissEstimate *estimate)
{
    const QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    const char *run = "a whole search";
    if (cost->is_known) {
        const char *rotations = qiss_phrase_run(record, &estimate->instance, cost->rotations);
        QissProvenance provenance = run_provenance(estimate, QISS_PROVENANCE_EXACT);
        run = qiss_record_keep(record, qiss_label_with_provenance(rotations, provenance));
    }
    add_gates(record, estimate, run);
    add_logical(record, estimate, run);
    record->sweep_heading = estimate->options.hardware.name
                                ? "Surface-code estimates"
                                : "Fault-tolerant resources, as executed";
    record->sweep_omitted_axes = QISS_AXIS_DECOMPOSITION;
    /* A sweep over the qubit budget asks what the qubits save in Toffolis. */
    if ((record->varied_axes & QISS_AXIS_QUBITS) && !(record->varied_axes & QISS_AXIS_DAYS)) {
        record->sweep_plot_x = "qubits";
        record->sweep_plot_y = estimate->options.hardware.name ? "toffolis" : "toffoli";
    }
    if (estimate->options.hardware.name)
        add_physical(record, estimate, run);
}
