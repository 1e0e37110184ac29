/* The paper's tables: components (Table 5), operators (4), registers (2) and the encoding (1). */
#include "job/estimate/breakdown.h"
#include "oracle/widths.h"

#include <math.h>

static void add_total_figures(QissEstimate *estimate, const QissSearchTally *total)
{
    mpz_srcptr rotations = estimate->subject.job->rotations;
    QISS_BIG(count);
    qiss_estimate_add_qubits(estimate, "Qubits", qiss_program_width(estimate->program));
    for (int i = 0; i < QISS_N_COLUMNS; i++) {
        qiss_columns_count(&qiss_paper_columns, i, total, rotations, count);
        qiss_estimate_add_count(estimate, qiss_paper_columns.of[i].key,
                                qiss_paper_columns.of[i].header, count)
            ->panel = "Gates";
    }
    qiss_count_over(count, qiss_tally_gates(&total->once), qiss_tally_gates(&total->each),
                    rotations);
    qiss_figure_make_headline(qiss_estimate_add_count(estimate, "gates", "All gates", count),
                              "Gates");
    estimate->figures_heading = "Qubits, and gates in the accounting of the paper's Table 5";
}

static void add_component_table(QissEstimate *estimate, const QissBreakdown *breakdown,
                                const QissSearchTally *totals)
{
    const QissSubject *subject = &estimate->subject;
    const QissModel *model = subject->problem.model;
    g_autofree char *phrase = qiss_rotations_phrase(breakdown->rotations);
    g_autofree char *qubits = qiss_format_plural(qiss_program_width(estimate->program), "qubit");
    g_autofree char *heading = g_strdup_printf("Gates of %s on %s", phrase, qubits);
    QissTable *table =
        qiss_subject_add_table(subject, estimate->report, "components", heading, 0, FALSE);
    qiss_breakdown_fill_table(breakdown, table);
    qiss_breakdown_add_total(breakdown, table, "Total", &totals[QISS_AS_TABLED], TRUE);
    qiss_breakdown_add_total(breakdown, table, "As executed", &totals[QISS_AS_EXECUTED], FALSE);
    qiss_report_note(
        estimate->report,
        "A row sums all its calls. Total follows the paper's Table 5, which counts the "
        "preparation in the oracle and again in its inverse. As executed prepares once.");
    if (subject->job->model && model->n_shops == 2 && subject->construction <= QISS_PUBLISHED)
        qiss_report_note(estimate->report, "Shop 1 is %s, and shop 2 is %s.", model->shops[0].name,
                         model->shops[1].name);
}

static void report_components(QissEstimate *estimate, gboolean shown)
{
    const QissJob *job = estimate->subject.job;
    /* With no rotation there is no oracle to count the preparation in. */
    gboolean rotates = mpz_sgn(job->rotations) > 0;
    QissAccounting accounting = rotates ? QISS_AS_TABLED : QISS_AS_EXECUTED;
    const QissSearchTally totals[] = {
        qiss_counter_search(estimate->counter, estimate->program, accounting),
        qiss_counter_search(estimate->counter, estimate->program, QISS_AS_EXECUTED)};
    if (shown)
        add_total_figures(estimate, &totals[QISS_AS_TABLED]);
    json_t *json = estimate->report->json;
    if (!json && !estimate->alone)
        return;

    g_autoptr(GArray) components =
        qiss_components_list(estimate->counter, estimate->program, accounting, rotates);
    const QissBreakdown breakdown = {&qiss_paper_columns, components, job->rotations};
    if (json) {
        qiss_json_set(json, "components", qiss_breakdown_json(&breakdown));
        qiss_json_set(json, "total",
                      qiss_columns_json(&qiss_paper_columns, &totals[0], job->rotations));
        qiss_json_set(json, "executed",
                      qiss_columns_json(&qiss_paper_columns, &totals[1], job->rotations));
    }
    if (shown && estimate->alone)
        add_component_table(estimate, &breakdown, totals);
    if (job->plot && estimate->alone)
        qiss_breakdown_plot(&breakdown, estimate, 0);
}

static void add_operator(const QissEstimate *estimate, QissTable *table, json_t *list,
                         const char *name, const QissBlock *block, const QissTally *tally)
{
    QissSearchTally once = {.once = *tally};
    mpz_srcptr unused = estimate->subject.job->rotations;
    /* The diffuser is given every register, but acts on the decision qubits. */
    gint64 qubits = g_str_equal(block->operator_name, "Diffuser")
                        ? estimate->program->decision.value
                        : block->arguments;
    qiss_table_add_row(table);
    qiss_table_add(table, qiss_component_cell(name));
    qiss_table_add(table, qiss_cell_count(qubits));
    qiss_columns_add_cells(&qiss_paper_columns, table, &once, unused);
    json_array_append_new(list, json_pack("{ss sI so}", "name", name, "qubits", (json_int_t)qubits,
                                          "gates",
                                          qiss_columns_json(&qiss_paper_columns, &once, unused)));
}

/* As in Table 4, each operator stands whole, and then decomposed if that differs. */
static void report_operators(QissEstimate *estimate)
{
    const QissSubject *subject = &estimate->subject;
    g_autoptr(QissProgram) whole =
        qiss_oracle_build(&subject->problem, subject->construction, 0, NULL);
    g_autoptr(GPtrArray) operators = qiss_operators_list(whole);
    g_autoptr(GPtrArray) decomposed = g_ptr_array_copy(operators, NULL, NULL);
    qiss_rewrite((QissBlock **)decomposed->pdata, (int)decomposed->len, QISS_RULES_DECOMPOSE);
    g_autoptr(QissCounter) counter = qiss_counter_new(whole->dag);

    estimate->figures_heading = "Gates of each operator, whole and decomposed";
    QissTable *table =
        qiss_subject_add_table(subject, estimate->report, "operators", estimate->figures_heading,
                               QISS_OMIT_DECOMPOSITION, FALSE);
    qiss_table_add_column(table, "operator", "Operator");
    qiss_table_add_column(table, "operator_qubits", "Qubits");
    qiss_columns_add_to(&qiss_paper_columns, table);
    json_auto_t *list = json_array();
    for (guint i = 0; i < operators->len; i++) {
        const QissBlock *block = operators->pdata[i];
        g_autofree char *name = g_strdup_printf("Decomposition of %s", block->operator_name);
        add_operator(estimate, table, list, block->operator_name, block,
                     qiss_counter_tally(counter, block));
        if (decomposed->pdata[i] != block)
            add_operator(estimate, table, list, name, block,
                         qiss_counter_tally(counter, decomposed->pdata[i]));
    }
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "operators", json_incref(list));
}

static void add_register_table(QissEstimate *estimate, const GArray *registers)
{
    const QissSubject *subject = &estimate->subject;
    g_autoptr(GArray) formulas =
        qiss_job_has(subject->job, "paper") ? qiss_published_register_formulas(estimate) : NULL;
    QissTable *table =
        qiss_subject_add_table(subject, estimate->report, "qubits", "Qubit registers", 0, FALSE);
    qiss_table_add_column(table, "register", "Register");
    qiss_table_add_column(table, "register_qubits", "Qubits");
    if (formulas) {
        qiss_table_add_column(table, "formula", "n days");
        qiss_report_note(estimate->report, "The column for n days holds from 2 days on.");
    }
    for (guint i = 0; i <= registers->len; i++) {
        const QissRegister total = {NULL, "Total",
                                    qiss_fixed(qiss_program_width(estimate->program))};
        const QissRegister *reg =
            i < registers->len ? &g_array_index(registers, QissRegister, i) : &total;
        qiss_table_add_row(table)->ruled = reg == &total;
        qiss_table_add(table, qiss_cell_text("%s", reg->name));
        qiss_table_add(table, qiss_cell_count(reg->size.value));
        if (formulas)
            qiss_table_add(table, qiss_cell_copy(&g_array_index(formulas, QissCell, i)));
    }
}

static void report_registers(QissEstimate *estimate, gboolean shown)
{
    g_autoptr(GArray) registers = qiss_program_registers(estimate->program);
    gint64 total = qiss_program_width(estimate->program);
    json_auto_t *list = estimate->report->json ? json_array() : NULL;
    if (shown) {
        qiss_estimate_add_qubits(estimate, "Qubits", total);
        estimate->figures_heading = "Qubit registers";
    }
    for (guint i = 0; i < registers->len; i++) {
        const QissRegister *reg = &g_array_index(registers, QissRegister, i);
        if (list)
            json_array_append_new(list, json_pack("{ss sI}", "name", reg->name, "qubits",
                                                  (json_int_t)reg->size.value));
        if (shown)
            qiss_estimate_add_figure(estimate, reg->name, reg->name,
                                     qiss_cell_count(reg->size.value), qiss_real(reg->size.value));
    }
    if (list)
        qiss_json_set(estimate->report->json, "qubits",
                      json_pack("{sI sO}", "total", (json_int_t)total, "registers", list));
    if (shown && estimate->alone)
        add_register_table(estimate, registers);
}

static void report_encoding(QissEstimate *estimate)
{
    const QissProblem *problem = &estimate->subject.problem;
    const QissModel *model = problem->model;
    estimate->figures_heading = "Encoding of the shift lengths";
    QissTable *table = qiss_subject_add_table(&estimate->subject, estimate->report, "encoding",
                                              estimate->figures_heading,
                                              QISS_OMIT_DAYS | QISS_OMIT_DECOMPOSITION, FALSE);
    qiss_table_add_column(table, "shop", "Shop");
    qiss_table_add_column(table, "state", "Qubit state");
    qiss_table_add_column(table, "hours", "Hours");
    qiss_table_add_column(table, "units", "Units");
    qiss_table_add_column(table, "cost", "Cost");
    for (const QissShop *shop = model->shops; shop < model->shops + model->n_shops; shop++) {
        for (int option = 0; option < shop->n_options; option++) {
            char digits[8] = "";
            for (int bit = 0; bit < shop->bits; bit++)
                digits[shop->bits - 1 - bit] = option >> bit & 1 ? '1' : '0';
            QissCell state = qiss_cell_text("|%s>", digits);
            state.latex = g_strdup_printf("$|%s\\rangle$", digits);
            qiss_table_add_row(table)->ruled = option == 0 && shop > model->shops;
            qiss_table_add(table, qiss_cell_text("%s", shop->name));
            qiss_table_add(table, state);
            qiss_table_add(table, qiss_cell_decimal(qiss_format_hours(shop->hours[option])));
            qiss_table_add(table, qiss_cell_count(shop->units[option]));
            qiss_table_add(table, qiss_cost_cell(problem, shop->cost[option]));
        }
    }
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "encoding", qiss_table_json(table));
}

static void note_difference_from_paper(const QissEstimate *estimate)
{
    const QissProblem *problem = &estimate->subject.problem;
    if (estimate->subject.construction != QISS_FOURIER || !qiss_has_published_shape(problem->model))
        return;
    QissWidths ours;
    QissWidths theirs;
    qiss_widths_init(&ours, problem, FALSE);
    qiss_widths_init(&theirs, problem, TRUE);
    gint64 more = ours.volume - theirs.volume + ours.cost - theirs.cost;
    if (more == 0)
        return;
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    g_autofree char *qubits = qiss_format_count(qiss_program_width(estimate->program) - more);
    gboolean volume = ours.volume > theirs.volume;
    qiss_report_note(
        estimate->report,
        "At %s the published circuit has %s qubits. It tests the %s on %d qubits where %d "
        "are needed, and so can mark wrong schedules.",
        days, qubits, volume ? "volume" : "cost", volume ? theirs.volume : theirs.cost,
        volume ? ours.volume : ours.cost);
}

void qiss_estimate_gates(QissEstimate *estimate, gboolean shown)
{
    report_registers(estimate, shown && estimate->table == QISS_TABLE_QUBITS);
    report_components(estimate, shown && estimate->table == QISS_TABLE_COMPONENTS);
    if (shown && estimate->table == QISS_TABLE_OPERATORS)
        report_operators(estimate);
    if (shown && estimate->table == QISS_TABLE_ENCODING)
        report_encoding(estimate);
    note_difference_from_paper(estimate);
}
