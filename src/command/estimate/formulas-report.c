/* The second level of an estimate's report: qubits and gates as linear expressions in the number of
 * days n, with the range of n in which they hold. */
#include "command/common/instance-report.h"
#include "command/estimate/component-table.h"
#include "command/estimate/estimate-report.h"

/* Writes @per_day times n plus @constant in its shortest form, as in "4n - 3", "n" or "12". */
static char *linear_expression(const mpz_t per_day, const mpz_t constant)
{
    g_autofree char *slope = qiss_format_big(per_day);
    g_autofree char *rest = qiss_format_big(constant);
    if (mpz_sgn(per_day) == 0)
        return g_steal_pointer(&rest);
    const char *factor = g_str_equal(slope, "1") ? "" : slope;
    if (mpz_sgn(constant) == 0)
        return g_strdup_printf("%sn", factor);
    if (rest[0] == '-')
        return g_strdup_printf("%sn - %s", factor, rest + 1);
    return g_strdup_printf("%sn + %s", factor, rest);
}

QissValue qiss_value_general_formula(const QissEstimate *estimate, guint index)
{
    const GArray *sizes = estimate->formulas.general;
    g_assert(sizes && index < sizes->len);
    QissSize size = g_array_index(sizes, QissSize, index);
    gboolean is_cost_register = size.value == 0;
    gboolean is_total = index + 1 == sizes->len;
    QISS_BIG(per_day);
    QISS_BIG(constant);
    mpz_set_si(per_day, size.per_day);
    mpz_set_si(constant, size.value - QISS_GENERAL_DAYS * size.per_day);
    GString *text = g_string_new(NULL);
    g_autofree char *linear = linear_expression(per_day, constant);
    if (!is_cost_register)
        g_string_append(text, linear);
    /* The cost register holds up to n times the dearest shift's cost. */
    if (is_cost_register || is_total)
        g_string_append_printf(text, "%sceil(log2(%" G_GINT64_FORMAT "n))", text->len ? " + " : "",
                               estimate->instance.problem.model->shift_cost.max);
    return qiss_value(QISS_VALUE_FORMULA, g_string_free(text, FALSE));
}

/* Adds the row of a count that has one part @once, and another for each Grover rotation. The line
 * through its value at the setup's days, with its growth as the slope, is the formula. */
static void add_formula(QissTable *table, const QissSetup *setup, const char *group,
                        const char *key, const char *label, QissSize once, QissSize per_rotation)
{
    QISS_BIG(value);
    QISS_BIG(per_day);
    QISS_BIG(constant);
    qiss_count_whole_search(value, once.value, per_rotation.value, setup->rotations);
    qiss_count_whole_search(per_day, once.per_day, per_rotation.per_day, setup->rotations);
    mpz_set(constant, value);
    mpz_submul_ui(constant, per_day, setup->days);
    qiss_table_row(table, qiss_record_printf(table->record, "%s.%s", group, key));
    QISS_ADD(table, qiss_value_text("%s", label), NULL, "Count", .csv_name = "count");
    QISS_ADD(table, qiss_value(QISS_VALUE_FORMULA, linear_expression(per_day, constant)),
             "expression", "Formula", .csv_name = "formula",
             .sweep_label = table->heading ? label : NULL, .sweep_name = key);
    QISS_ADD(table, qiss_value_big(value), "value",
             qiss_record_printf(table->record, "At n = %" G_GINT64_FORMAT, setup->days),
             .has_log2 = table->record->has_unbounded_counts);
    QISS_ADD(table, qiss_value_big(per_day), "per_day", .csv_since = 1,
             .has_log2 = table->record->has_unbounded_counts);
    QISS_ADD(table, qiss_value_big(constant), "constant", .csv_since = 1,
             .has_log2 = table->record->has_unbounded_counts);
}

static QissSize column_size(const QissGateCounts *value, const QissGateCounts *growth, int column)
{
    return (QissSize){.value = qiss_gate_counts_column(value, column),
                      .per_day = qiss_gate_counts_column(growth, column)};
}

static void add_gates(QissTable *table, const QissEstimate *estimate, QissAccounting accounting,
                      const char *group)
{
    const QissSearchGateCounts *value = &estimate->totals[accounting];
    const QissSearchGateCounts *growth = &estimate->formulas.growth[accounting];
    for (int i = 0; i < QISS_N_COLUMNS; i++)
        add_formula(table, &estimate->instance.setup, group, qiss_paper_columns.of[i].key,
                    qiss_paper_columns.of[i].label, column_size(&value->once, &growth->once, i),
                    column_size(&value->per_rotation, &growth->per_rotation, i));
}

static void add_formula_table(QissRecord *record, const QissEstimate *estimate)
{
    const QissSetup *setup = &estimate->instance.setup;
    const QissFormulas *formulas = &estimate->formulas;
    QissTable *table =
        qiss_record_list(record, "formulas",
                         qiss_record_printf(record,
                                            "Counts of %s for n days, from n = %" G_GINT64_FORMAT
                                            " to %" G_GINT64_FORMAT,
                                            qiss_phrase_rotations(record, setup->rotations),
                                            formulas->days.min, formulas->days.max),
                         NULL);
    table->omitted_axes = QISS_AXIS_DAYS;
    add_formula(table, setup, "formula", "qubits", "Qubits", formulas->qubits, qiss_fixed(0));
    add_gates(table, estimate, QISS_AS_TABLED, "formula.total");
    /* A list without a heading is for JSON alone. */
    add_gates(qiss_record_list(record, NULL, NULL, NULL), estimate, QISS_AS_EXECUTED,
              "formula.executed");
    QISS_NOTE(table, FIGURES,
              "Gates are counted as in Table 5 of Krol et al. Outside the range of n, a register "
              "has another width.");
    if (!formulas->general)
        return;
    QissValue all = qiss_value_general_formula(estimate, formulas->general->len - 1);
    QISS_NOTE(table, FIGURES, "From %d days on, the published circuit has %s qubits.",
              QISS_GENERAL_DAYS, all.text);
    qiss_value_clear(&all);
}

void qiss_report_formulas(QissRecord *record, const QissEstimate *estimate)
{
    const QissSetup *setup = &estimate->instance.setup;
    const QissFormulas *formulas = &estimate->formulas;
    record->sweep_heading = "Counts as formulas in the number of days n";
    QissTable *facts = qiss_record_facts(record, "formulas",
                                         formulas->why_none ? record->sweep_heading : NULL, "");
    QISS_ADD(facts,
             formulas->why_none ? qiss_value_text("no formula") : qiss_value_range(formulas->days),
             NULL, .csv_name = "holds", .csv_since = 1, .sweep_label = "Holds for n",
             .sweep_name = "holds", .sweep_role = QISS_SWEEP_ALWAYS);
    if (formulas->why_none) {
        QISS_ADD(facts, qiss_value_missing("none"), "formula", "Formula",
                 .why_missing = formulas->why_none);
        QISS_NOTE(facts, FIGURES, "The %s circuit has no formula in n: %s.",
                  qiss_construction_name(setup->construction), formulas->why_none);
        QISS_ADVISE(facts, FIGURES, "A sweep without --formula gives exact counts.");
        return;
    }
    QISS_ADD(facts, qiss_value_count(formulas->days.min), "from_days", .json_group = "formula");
    QISS_ADD(facts, qiss_value_count(formulas->days.max), "to_days", .json_group = "formula");
    add_formula_table(record, estimate);
}
