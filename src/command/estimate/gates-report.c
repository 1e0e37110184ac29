/* The paper's tables: components (Table 5), operators (4), registers (2) and the encoding (1). The
 * first and the third are in JSON whichever is shown. */
#include "command/common/encoding-report.h"
#include "command/estimate/component-table.h"
#include "command/job/views.h"

static gboolean is_shown(const QissEstimate *estimate, QissTableKind kind)
{
    return estimate->options.shows_table && estimate->options.table == kind;
}

/* Whether a sweep shows this table's figures, and not those of a further level. */
static gboolean is_swept(const QissEstimate *estimate, QissTableKind kind)
{
    const QissEstimateOptions *options = &estimate->options;
    return is_shown(estimate, kind) && !options->formula && !options->search &&
           !qiss_estimate_is_priced(options);
}

static void add_sweep_totals(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchGateCounts *total = &estimate->totals[QISS_AS_TABLED];
    mpz_srcptr rotations = estimate->instance.setup.rotations;
    QISS_BIG(count);
    qiss_count_whole_search(count, qiss_gate_counts_total(&total->once),
                            qiss_gate_counts_total(&total->per_rotation), rotations);
    QISS_ADD(qiss_record_facts(record, NULL, NULL, ""), qiss_value_big(count), "gates",
             .csv_since = 1, QISS_HEADLINE("All gates", "Gates"));
    record->sweep_heading = estimate->instance.setup.qasm
                                ? "Qubits and gates"
                                : "Qubits, and gates in the accounting of the paper's Table 5";
}

static void add_components(QissRecord *record, const QissEstimate *estimate)
{
    const QissInstance *instance = &estimate->instance;
    const QissModel *model = instance->problem.model;
    const QissColumnSet *columns = &qiss_paper_columns;
    mpz_srcptr rotations = instance->setup.rotations;
    gboolean swept = is_swept(estimate, QISS_TABLE_COMPONENTS);
    g_autofree char *qubits = qiss_format_plural(qiss_program_width(instance->program), "qubit");
    const char *heading = qiss_record_printf(record, "Gates of %s on %s",
                                             qiss_phrase_run(record, instance, rotations), qubits);
    QissTable *table =
        qiss_record_list(record, "components",
                         is_shown(estimate, QISS_TABLE_COMPONENTS) ? heading : NULL, "components");
    qiss_component_table_fill(table, columns, estimate->components, rotations);
    qiss_component_table_start_total(table, "Total", "total", TRUE);
    for (int i = 0; i < columns->count; i++)
        QISS_ADD(table,
                 qiss_columns_value(columns, i, &estimate->totals[QISS_AS_TABLED], rotations),
                 columns->of[i].key, columns->of[i].label,
                 .sweep_label = swept ? columns->of[i].label : NULL, .plot_panel = "Gates");
    qiss_component_table_start_total(table, "As executed", "executed", FALSE);
    qiss_columns_add(columns, table, NULL, &estimate->totals[QISS_AS_EXECUTED], rotations);
    if (swept)
        add_sweep_totals(record, estimate);
    if (record->wants_plot)
        qiss_component_table_plot(record, columns, estimate->components, 0);
    if (!table->heading)
        return;
    if (instance->setup.qasm)
        QISS_NOTE(table, TABLE, "A row sums all calls of one gate definition.");
    else
        QISS_NOTE(table, TABLE,
                  "A row sums all its calls. Total follows the paper's Table 5, which counts the "
                  "preparation in the oracle and again in its inverse. As executed prepares once.");
    if (!model->is_default && instance->program->labels_shops_by_number)
        QISS_NOTE(table, TABLE, "Shop 1 is %s, and shop 2 is %s.", model->shops[0].name,
                  model->shops[1].name);
}

static void add_registers(QissRecord *record, const QissEstimate *estimate)
{
    gboolean swept = is_swept(estimate, QISS_TABLE_QUBITS);
    gboolean shown = is_shown(estimate, QISS_TABLE_QUBITS);
    /* A user's register must not pass for another column of a sweep. */
    const char *prefix = estimate->instance.setup.qasm ? "qreg " : "";
    gboolean general = shown && estimate->options.general_column && estimate->formulas.general;
    QissTable *table =
        qiss_record_list(record, "qubits", shown ? "Qubit registers" : NULL, "qubits.registers");
    for (guint i = 0; i <= estimate->registers->len; i++) {
        if (i < estimate->registers->len) {
            const QissRegister *reg = &g_array_index(estimate->registers, QissRegister, i);
            const char *sweep_label =
                swept ? qiss_record_printf(record, "%s%s", prefix, reg->name) : NULL;
            qiss_table_row(table, NULL);
            QISS_ADD(table, qiss_value_text("%s", reg->name), "name", "Register",
                     .csv_name = "register");
            QISS_ADD(table, qiss_value_count(reg->size.value), "qubits", "Qubits",
                     .csv_name = "register_qubits", .sweep_label = sweep_label,
                     .sweep_name = sweep_label);
        } else {
            qiss_table_row(table, "qubits")->has_rule_above = TRUE;
            QISS_ADD(table, qiss_value_text("Total"), NULL, "Register", .csv_name = "register");
            QISS_ADD(table, qiss_value_count(qiss_program_width(estimate->instance.program)), NULL,
                     "Qubits", .csv_name = "register_qubits",
                     .sweep_label =
                         swept || is_swept(estimate, QISS_TABLE_COMPONENTS) ? "Qubits" : NULL,
                     .sweep_name = "qubits", .sweep_order = -1, .plot_panel = "Logical qubits",
                     .is_headline = TRUE);
        }
        if (general)
            QISS_ADD(table, qiss_value_general_formula(estimate, i),
                     i < estimate->registers->len ? "formula" : NULL, "n days",
                     .csv_name = "formula");
    }
    if (general)
        QISS_NOTE(table, TABLE, "The column for n days holds from %d days on.", QISS_GENERAL_DAYS);
    if (shown)
        record->sweep_heading = table->heading;
}

/* A sweep has no figure for these tables, and stacks them. */
static QissTable *start_stacked(QissRecord *record, const char *name, const char *heading,
                                guint omitted)
{
    QissTable *table = qiss_record_list(record, name, heading, name);
    table->omitted_axes = omitted | QISS_AXIS_DECOMPOSITION;
    record->sweep_heading = heading;
    record->sweep_omitted_axes = QISS_AXIS_DECOMPOSITION;
    return table;
}

static void add_operators(QissRecord *record, const QissEstimate *estimate)
{
    QissTable *table =
        start_stacked(record, "operators", "Gates of each operator, whole and decomposed", 0);
    for (guint i = 0; i < estimate->operators->len; i++) {
        const QissOperator *own = &g_array_index(estimate->operators, QissOperator, i);
        qiss_table_row(table, NULL);
        QISS_ADD(
            table,
            qiss_value(QISS_VALUE_SYMBOL,
                       g_strconcat(own->decomposed ? "Decomposition of " : "", own->name, NULL)),
            "name", "Operator", .csv_name = "operator");
        QISS_ADD(table, qiss_value_count(own->qubits), "qubits", "Qubits",
                 .csv_name = "operator_qubits");
        qiss_columns_add(&qiss_paper_columns, table, "gates",
                         &(QissSearchGateCounts){.once = own->counts},
                         estimate->instance.setup.rotations);
    }
}

static void add_encoding(QissRecord *record, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissTable *table = start_stacked(record, "encoding", "Encoding of the shift lengths",
                                     problem->encoding ? 0 : QISS_AXIS_DAYS);
    if (problem->encoding) {
        qiss_report_lookup_tables(table, problem);
        return;
    }
    for (const QissShop *shop = model->shops; shop < model->shops + model->n_shops; shop++) {
        for (int option = 0; option < shop->n_options; option++) {
            qiss_table_row(table, NULL)->has_rule_above = option == 0 && shop > model->shops;
            QISS_ADD(table, qiss_value_text("%s", shop->name), "shop", "Shop");
            QISS_ADD(table, qiss_value_ket(shop->bits, option), "state", "Qubit state");
            QISS_ADD(table, qiss_value(QISS_VALUE_DECIMAL, qiss_format_hours(shop->hours[option])),
                     "hours", "Hours");
            QISS_ADD(table, qiss_value_count(shop->units[option]), "units", "Units");
            QISS_ADD(table, qiss_value_cost(problem, shop->cost[option]), "cost", "Cost");
        }
    }
}

void qiss_report_gates(QissRecord *record, const QissEstimate *estimate)
{
    add_registers(record, estimate);
    add_components(record, estimate);
    if (is_shown(estimate, QISS_TABLE_OPERATORS))
        add_operators(record, estimate);
    if (is_shown(estimate, QISS_TABLE_ENCODING))
        add_encoding(record, &estimate->instance.problem);
}
