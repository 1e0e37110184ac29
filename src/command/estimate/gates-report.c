/* The first level of an estimate's report: the paper's tables of registers (Table 2), components
 * (Table 5), operators (Table 4) and the encoding (Table 1).
 *
 * People see only the table that they chose. The registers and the components are added in any
 * case, without a heading if they are not shown, so that JSON always has them. */
#include "command/common/encoding-report.h"
#include "command/estimate/component-plot.h"
#include "command/estimate/estimate-report.h"

static gboolean is_shown(const QissEstimate *estimate, QissTableKind kind)
{
    return estimate->options.shows_table && estimate->options.table == kind;
}

/* Whether a sweep shows this table's figures, and not those of a later level. */
static gboolean is_swept(const QissEstimate *estimate, QissTableKind kind)
{
    return is_shown(estimate, kind) && !qiss_estimate_has_later_level(&estimate->options);
}

/* Adds the sum of all columns, by which a sweep compares its runs. */
static void add_sweep_totals(QissRecord *record, const QissEstimate *estimate)
{
    const QissSearchGateCounts *total = &estimate->totals[QISS_AS_TABLED];
    mpz_srcptr rotations = estimate->instance.setup.rotations;
    QISS_BIG(count);
    qiss_count_whole_search(count, qiss_gate_counts_total(&total->once),
                            qiss_gate_counts_total(&total->per_rotation), rotations);
    QISS_ADD(qiss_record_facts(record, NULL, NULL, ""), qiss_value_big(count), "gates",
             .csv_since = 1, .has_log2 = record->has_unbounded_counts,
             QISS_HEADLINE("All gates", "Gates"));
    record->sweep_heading = estimate->instance.kind->gates_sweep_heading;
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
    qiss_component_table_fill(table, columns, estimate->components, rotations, NULL);
    qiss_component_table_start_total(table, "Total", "total", TRUE);
    for (int i = 0; i < columns->count; i++)
        QISS_ADD(table,
                 qiss_columns_value(columns, i, &estimate->totals[QISS_AS_TABLED], rotations),
                 columns->of[i].key, columns->of[i].label, .has_log2 = record->has_unbounded_counts,
                 .sweep_label = swept ? columns->of[i].label : NULL, .plot_panel = "Gates");
    qiss_component_table_start_total(table, "As executed", "executed", FALSE);
    qiss_columns_add(columns, table, NULL, &estimate->totals[QISS_AS_EXECUTED], rotations);
    if (swept)
        add_sweep_totals(record, estimate);
    if (record->wants_plot)
        qiss_plot_component_gates(record, instance->kind->components_plot_heading, columns,
                                  estimate->components);
    if (!table->heading)
        return;
    QISS_NOTE(table, TABLE, "%s", instance->kind->components_note);
    if (!model->is_default && instance->program->labels_shops_by_number)
        QISS_NOTE(table, TABLE, "Shop 1 is %s, and shop 2 is %s.", model->shops[0].name,
                  model->shops[1].name);
}

/* Adds the row of a register. In a sweep, each register is a column. None is left out, since
 * they must add up to the total. */
static void add_register(QissTable *table, const QissEstimate *estimate, const QissRegister *reg)
{
    const char *sweep_name = NULL;
    if (is_swept(estimate, QISS_TABLE_QUBITS))
        sweep_name = qiss_record_printf(table->record, "%s%s",
                                        estimate->instance.kind->register_prefix, reg->name);
    qiss_table_row(table, NULL);
    QISS_ADD(table, qiss_value_text("%s", reg->name), "name", "Register", .csv_name = "register");
    QISS_ADD(table, qiss_value_count(reg->size.value), "qubits", "Qubits",
             .csv_name = "register_qubits", .sweep_label = sweep_name, .sweep_name = sweep_name,
             .sweep_role = QISS_SWEEP_ALWAYS);
}

/* Adds the row of all qubits, which a sweep of components shows too. */
static void add_register_total(QissTable *table, const QissEstimate *estimate)
{
    gboolean swept =
        is_swept(estimate, QISS_TABLE_QUBITS) || is_swept(estimate, QISS_TABLE_COMPONENTS);
    qiss_table_row(table, "qubits")->has_rule_above = TRUE;
    QISS_ADD(table, qiss_value_text("Total"), NULL, "Register", .csv_name = "register");
    QISS_ADD(table, qiss_value_count(qiss_program_width(estimate->instance.program)), NULL,
             "Qubits", .csv_name = "register_qubits", .sweep_label = swept ? "Qubits" : NULL,
             .sweep_name = "qubits", .sweep_order = -1, .sweep_role = QISS_SWEEP_ALWAYS,
             .plot_panel = "Logical qubits", .is_headline = TRUE);
}

static void add_registers(QissRecord *record, const QissEstimate *estimate)
{
    const GArray *registers = estimate->registers;
    gboolean shown = is_shown(estimate, QISS_TABLE_QUBITS);
    gboolean has_formulas = shown && estimate->options.general_column && estimate->formulas.general;
    QissTable *table =
        qiss_record_list(record, "qubits", shown ? "Qubit registers" : NULL, "qubits.registers");
    for (guint i = 0; i < registers->len; i++) {
        add_register(table, estimate, &g_array_index(registers, QissRegister, i));
        if (has_formulas)
            QISS_ADD(table, qiss_value_general_formula(estimate, i), "formula", "n days",
                     .csv_name = "formula");
    }
    add_register_total(table, estimate);
    if (has_formulas) {
        QISS_ADD(table, qiss_value_general_formula(estimate, registers->len), NULL, "n days",
                 .csv_name = "formula");
        QISS_NOTE(table, TABLE, "The column for n days holds from %d days on.", QISS_GENERAL_DAYS);
    }
    if (shown)
        record->sweep_heading = table->heading;
}

/* Starts a table that has no figure for a sweep to show. A sweep then stacks the tables of its
 * runs. Such a table is the same whether or not the circuit is decomposed. */
static QissTable *start_stacked(QissRecord *record, const char *name, const char *heading,
                                guint omitted_axes)
{
    QissTable *table = qiss_record_list(record, name, heading, name);
    table->omitted_axes = omitted_axes | QISS_AXIS_DECOMPOSITION;
    record->sweep_heading = heading;
    record->sweep_omitted_axes = QISS_AXIS_DECOMPOSITION;
    return table;
}

static void add_operators(QissRecord *record, const QissEstimate *estimate)
{
    QissTable *table =
        start_stacked(record, "operators", "Gates of each operator, whole and decomposed", 0);
    for (guint i = 0; i < estimate->operators->len; i++) {
        const QissOperator *row = &g_array_index(estimate->operators, QissOperator, i);
        qiss_table_row(table, NULL);
        QISS_ADD(
            table,
            qiss_value(QISS_VALUE_SYMBOL,
                       g_strconcat(row->decomposed ? "Decomposition of " : "", row->name, NULL)),
            "name", "Operator", .csv_name = "operator");
        QISS_ADD(table, qiss_value_count(row->qubits), "qubits", "Qubits",
                 .csv_name = "operator_qubits");
        /* An operator counts once, whatever the number of Grover rotations. */
        qiss_columns_add(&qiss_paper_columns, table, "gates",
                         &(QissSearchGateCounts){.once = row->counts},
                         estimate->instance.setup.rotations);
    }
}

/* In the plain encoding, each shop's qubits hold the number of its option, whatever the days. */
static void add_encoding(QissRecord *record, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissTable *table = start_stacked(record, "encoding", "Encoding of the shift lengths",
                                     problem->encoding ? 0 : QISS_AXIS_DAYS);
    if (problem->encoding) {
        qiss_report_lookup_tables(table, problem);
        return;
    }
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        for (int option = 0; option < shop->n_options; option++) {
            qiss_table_row(table, NULL)->has_rule_above = option == 0 && i > 0;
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
