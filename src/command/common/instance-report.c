#include "command/common/instance-report.h"

/* The version of the JSON layout, which every JSON report states. */
#define FORMAT_VERSION 1

const char *qiss_phrase_value(QissRecord *record, QissValue value)
{
    const char *text = qiss_record_keep(record, qiss_value_display_text(&value));
    qiss_value_clear(&value);
    return text;
}

/* The name of the construction, or of the user's file. */
static const char *circuit_name(QissRecord *record, const QissSetup *setup)
{
    if (setup->qasm)
        return qiss_record_keep(record, qiss_printable(setup->qasm));
    return qiss_construction_name(setup->construction);
}

/* The user's threshold as a decimal, or NULL if there is none. */
static const char *max_cost_text(QissRecord *record, const QissSetup *setup)
{
    if (!setup->max_cost)
        return NULL;
    return qiss_record_keep(record, qiss_format_decimal(setup->max_cost, 2 * QISS_PLACES));
}

static gboolean is_cost_test_known(const QissInstance *instance)
{
    return instance->kind->has_known_cost_test || instance->setup.max_cost;
}

static void add_circuit_facts(QissTable *facts, const QissInstance *instance, const char *name,
                              const char *max_cost)
{
    const QissSetup *setup = &instance->setup;
    QISS_ADD(facts, qiss_value_text("%s", name), "circuit", .sweep_label = "Circuit",
             .axis = QISS_AXIS_CIRCUIT, .sweep_order = 9);
    QISS_ADD(facts, qiss_value_boolean(setup->decomposed), "decomposed");
    QISS_ADD(facts,
             is_cost_test_known(instance) ? qiss_value_boolean(!setup->no_cost) : QISS_NO_VALUE,
             "cost_test");
    /* The first release had this CSV column only where a threshold was given. */
    QISS_ADD(facts, max_cost ? qiss_value_money(g_strdup(max_cost)) : QISS_NO_VALUE, "max_cost",
             .csv_since = max_cost ? 0 : 1, .sweep_label = "Cost below",
             .axis = QISS_AXIS_THRESHOLD);
    QISS_ADD(facts, setup->max_qubits ? qiss_value_count(setup->max_qubits) : QISS_NO_VALUE,
             "max_qubits", .csv_since = 1, .sweep_label = "Qubit budget", .axis = QISS_AXIS_QUBITS);
    QISS_ADD(facts, qiss_value_boolean(setup->optimized), "optimized", .csv_since = 1);
    if (setup->lowered)
        QISS_ADD(facts, qiss_value_boolean(TRUE), "lowered", .csv_since = 1);
}

static const char *decomposition_phrase(const QissSetup *setup)
{
    if (setup->lowered)
        return "lowered";
    return setup->decomposed ? "decomposed" : "not decomposed";
}

static const char *cost_test_phrase(QissRecord *record, const QissSetup *setup,
                                    const char *max_cost)
{
    if (max_cost)
        return qiss_record_printf(record, "cost below %s",
                                  qiss_phrase_value(record, qiss_value_money(g_strdup(max_cost))));
    return setup->no_cost ? "no cost test" : "with the cost test";
}

static void add_circuit_phrases(QissRecord *record, const QissInstance *instance, const char *name,
                                const char *max_cost)
{
    const QissSetup *setup = &instance->setup;
    if (setup->max_qubits) {
        g_autofree char *budget = qiss_format_plural(setup->max_qubits, "qubit");
        qiss_record_add_title_phrase(record, QISS_AXIS_QUBITS,
                                     qiss_record_printf(record, "within %s", budget));
    }
    if (setup->optimized)
        qiss_record_add_title_phrase(record, QISS_AXIS_OPTIMIZATION, "optimised");
    qiss_record_add_title_phrase(
        record, QISS_AXIS_CIRCUIT,
        qiss_record_printf(record, "%s%s", name, instance->kind->title_suffix));
    qiss_record_add_title_phrase(record, QISS_AXIS_DECOMPOSITION, decomposition_phrase(setup));
    if (is_cost_test_known(instance))
        qiss_record_add_title_phrase(record, QISS_AXIS_THRESHOLD,
                                     cost_test_phrase(record, setup, max_cost));
}

static void add_circuit(QissTable *facts, const QissInstance *instance)
{
    QissRecord *record = facts->record;
    const QissSetup *setup = &instance->setup;
    const char *name = circuit_name(record, setup);
    const char *max_cost = max_cost_text(record, setup);
    add_circuit_facts(facts, instance, name, max_cost);
    add_circuit_phrases(record, instance, name, max_cost);
    const char *latex_name = instance->kind->latex_name ? instance->kind->latex_name : name;
    record->latex_label = qiss_record_printf(record, "%s-%s%s", record->latex_label, latex_name,
                                             setup->decomposed ? "-decomposed" : "");
}

/* Titles name the line only if it is not the paper's, or if a sweep varies it. */
static void add_line_and_days(QissTable *facts, const QissInstance *instance)
{
    QissRecord *record = facts->record;
    const QissModel *model = instance->problem.model;
    gint64 days = instance->problem.days;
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
}

/* Titles name the encoding only if it is not the plain one, or if a sweep varies it. */
static void add_encoding(QissTable *facts, const QissInstance *instance)
{
    QissRecord *record = facts->record;
    const char *encoding = qiss_encoding_name(instance->setup.encoding);
    QISS_ADD(facts, qiss_value_text("%s", encoding), "encoding_name", .csv_since = 1,
             .sweep_label = "Encoding", .axis = QISS_AXIS_ENCODING, .sweep_order = 10);
    if (instance->encoding || record->varied_axes & QISS_AXIS_ENCODING)
        qiss_record_add_title_phrase(record, QISS_AXIS_ENCODING,
                                     qiss_record_printf(record, "%s encoding", encoding));
}

QissTable *qiss_report_instance(QissRecord *record, const QissInstance *instance,
                                gboolean has_circuit)
{
    QissTable *facts = qiss_record_facts(record, NULL, NULL, "");
    QISS_ADD(facts, qiss_value_count(FORMAT_VERSION), "format_version", QISS_JSON_ONLY);
    add_line_and_days(facts, instance);
    add_encoding(facts, instance);
    if (has_circuit)
        add_circuit(facts, instance);
    return facts;
}

const char *qiss_phrase_rotations(QissRecord *record, const mpz_t rotations)
{
    const char *shown = qiss_phrase_value(record, qiss_value_big(rotations));
    return qiss_record_printf(record, "%s Grover rotation%s", shown,
                              mpz_cmp_ui(rotations, 1) == 0 ? "" : "s");
}

const char *qiss_phrase_run(QissRecord *record, const QissInstance *instance, const mpz_t rotations)
{
    return instance->kind->is_grover_search ? qiss_phrase_rotations(record, rotations)
                                            : "the circuit";
}
