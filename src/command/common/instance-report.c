#include "command/common/instance-report.h"

#define FORMAT_VERSION 1

static void add_circuit(QissTable *facts, const QissInstance *instance)
{
    QissRecord *record = facts->record;
    const QissSetup *setup = &instance->setup;
    const char *circuit = setup->qasm ? qiss_record_keep(record, qiss_printable(setup->qasm))
                                      : qiss_construction_name(setup->construction);
    gboolean knows_cost_test = !setup->qasm || setup->max_cost;
    const char *cost =
        setup->max_cost
            ? qiss_record_keep(record, qiss_format_decimal(setup->max_cost, 2 * QISS_PLACES))
            : NULL;
    QISS_ADD(facts, qiss_value_text("%s", circuit), "circuit", .sweep_label = "Circuit",
             .axis = QISS_AXIS_CIRCUIT, .sweep_order = 9);
    QISS_ADD(facts, qiss_value_boolean(setup->decomposed), "decomposed");
    QISS_ADD(facts, knows_cost_test ? qiss_value_boolean(!setup->no_cost) : QISS_NO_VALUE,
             "cost_test");
    QISS_ADD(facts, cost ? qiss_value(QISS_VALUE_DECIMAL, g_strdup(cost)) : QISS_NO_VALUE,
             "max_cost", .csv_since = !cost, .sweep_label = "Cost below",
             .axis = QISS_AXIS_THRESHOLD);
    QISS_ADD(facts, setup->max_qubits ? qiss_value_count(setup->max_qubits) : QISS_NO_VALUE,
             "max_qubits", .csv_since = 1, .sweep_label = "Budget of qubits",
             .axis = QISS_AXIS_QUBITS);
    QISS_ADD(facts, qiss_value_boolean(setup->optimized), "optimized", .csv_since = 1);
    g_autofree char *budget = qiss_format_plural(setup->max_qubits, "qubit");
    if (setup->max_qubits)
        qiss_record_add_title_phrase(record, QISS_AXIS_QUBITS,
                                     qiss_record_printf(record, "within %s", budget));
    if (setup->optimized)
        qiss_record_add_title_phrase(record, QISS_AXIS_OPTIMIZATION, "optimised");
    if (setup->lowered)
        QISS_ADD(facts, qiss_value_boolean(TRUE), "lowered", .csv_since = 1);
    qiss_record_add_title_phrase(record, QISS_AXIS_CIRCUIT,
                                 setup->qasm ? circuit
                                             : qiss_record_printf(record, "%s circuit", circuit));
    qiss_record_add_title_phrase(record, QISS_AXIS_DECOMPOSITION,
                                 setup->lowered      ? "lowered"
                                 : setup->decomposed ? "decomposed"
                                                     : "not decomposed");
    if (knows_cost_test)
        qiss_record_add_title_phrase(record, QISS_AXIS_THRESHOLD,
                                     cost ? qiss_record_printf(record, "cost below %s", cost)
                                     : setup->no_cost ? "no cost test"
                                                      : "with the cost test");
    record->latex_label =
        qiss_record_printf(record, "%s-%s%s", record->latex_label, setup->qasm ? "qasm" : circuit,
                           setup->decomposed ? "-decomposed" : "");
}

QissTable *qiss_report_instance(QissRecord *record, const QissInstance *instance,
                                gboolean has_circuit)
{
    const QissModel *model = instance->problem.model;
    gint64 days = instance->problem.days;
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "");
    QISS_ADD(facts, qiss_value_count(FORMAT_VERSION), "format_version", QISS_JSON_ONLY);
    gboolean has_line = !instance->setup.has_no_line;
    QISS_ADD(facts, has_line ? qiss_value_text("%s", model->name) : QISS_NO_VALUE, "model",
             .sweep_label = "Line", .axis = QISS_AXIS_MODEL, .sweep_order = -1);
    QISS_ADD(facts, has_line ? qiss_value_count(days) : QISS_NO_VALUE, "days",
             .sweep_label = "Days", .axis = QISS_AXIS_DAYS, .sweep_order = -2);
    record->has_custom_line = !model->is_default;
    if (record->has_custom_line || record->varied_axes & QISS_AXIS_MODEL)
        qiss_record_add_title_phrase(record, QISS_AXIS_MODEL,
                                     qiss_record_printf(record, "line %s", model->name));
    if (has_line)
        qiss_record_add_title_phrase(record, QISS_AXIS_DAYS,
                                     qiss_record_keep(record, qiss_format_plural(days, "day")));
    record->latex_label = qiss_record_printf(record, "%" G_GINT64_FORMAT, days);
    const char *encoding = qiss_encoding_name(instance->setup.encoding);
    QISS_ADD(facts, qiss_value_text("%s", encoding), "encoding_name", .csv_since = 1,
             .sweep_label = "Encoding", .axis = QISS_AXIS_ENCODING, .sweep_order = 10);
    if (instance->encoding || record->varied_axes & QISS_AXIS_ENCODING)
        qiss_record_add_title_phrase(record, QISS_AXIS_ENCODING,
                                     qiss_record_printf(record, "%s encoding", encoding));
    if (has_circuit)
        add_circuit(facts, instance);
    return facts;
}

const char *qiss_phrase_rotations(QissRecord *record, const mpz_t rotations)
{
    QissValue value = qiss_value_big(rotations);
    g_autofree char *shown = qiss_value_display_text(&value);
    qiss_value_clear(&value);
    return qiss_record_printf(record, "%s Grover rotation%s", shown,
                              mpz_cmp_ui(rotations, 1) ? "s" : "");
}

const char *qiss_phrase_run(QissRecord *record, const QissInstance *instance, const mpz_t rotations)
{
    return instance->setup.qasm ? "the circuit" : qiss_phrase_rotations(record, rotations);
}
