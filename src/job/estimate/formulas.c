/* Counts as expressions in the days. The DAG gives each count and its growth for a day; within a
 * run of days in which no width changes, that is the whole formula. */
#include "job/estimate/breakdown.h"
#include "oracle/widths.h"

#include <math.h>

typedef struct {
    mpz_t per_day, constant;
} Line;

static void line_clear(Line *line)
{
    mpz_clears(line->per_day, line->constant, NULL);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Line, line_clear)

/* The line through a count at @days, with @once + @rotations * @each for both value and growth. */
static Line line_through(QissSize once, QissSize each, const mpz_t rotations, gint64 days)
{
    Line line;
    mpz_inits(line.per_day, line.constant, NULL);
    qiss_count_over(line.per_day, once.per_day, each.per_day, rotations);
    qiss_count_over(line.constant, once.value, each.value, rotations);
    mpz_submul_ui(line.constant, line.per_day, days);
    return line;
}

static char *expression(const Line *line)
{
    g_autofree char *slope = qiss_format_big(line->per_day);
    g_autofree char *constant = qiss_format_big(line->constant);
    if (mpz_sgn(line->per_day) == 0)
        return g_steal_pointer(&constant);
    const char *factor = g_str_equal(slope, "1") ? "" : slope;
    if (mpz_sgn(line->constant) == 0)
        return g_strdup_printf("%sn", factor);
    gboolean negative = constant[0] == '-';
    return g_strdup_printf("%sn %c %s", factor, negative ? '-' : '+', constant + negative);
}

static json_t *signed_json(const mpz_t value)
{
    QISS_BIG(size);
    mpz_abs(size, value);
    if (mpz_sizeinbase(size, 2) <= 53)
        return json_integer(mpz_get_si(value));
    g_autofree char *digits = qiss_format_big(value);
    return json_string(digits);
}

static json_t *line_json(const Line *line)
{
    g_autofree char *text = expression(line);
    return json_pack("{ss so so}", "expression", text, "per_day", signed_json(line->per_day),
                     "constant", signed_json(line->constant));
}

static Line size_line(QissSize size, gint64 days)
{
    QISS_BIG(none);
    return line_through(size, qiss_fixed(0), none, days);
}

static QissSize all_qubits(const GArray *registers)
{
    QissSize total = {0};
    for (guint i = 0; i < registers->len; i++) {
        total.value += g_array_index(registers, QissRegister, i).size.value;
        total.per_day += g_array_index(registers, QissRegister, i).size.per_day;
    }
    return total;
}

GArray *qiss_published_register_formulas(const QissEstimate *estimate)
{
    const QissSubject *subject = &estimate->subject;
    QissProblem problem;
    if (subject->job->model || subject->construction != QISS_PUBLISHED ||
        !subject->problem.tests_cost ||
        !qiss_problem_init(&problem, subject->problem.model, 2, NULL))
        return NULL;
    g_autoptr(QissProgram) program = qiss_oracle_build(&problem, QISS_PUBLISHED, 0, NULL);
    g_autoptr(GArray) registers = qiss_program_registers(program);
    g_autofree char *cost = g_strdup_printf("ceil(log2(%ldn))", problem.model->shift_cost.most);
    GArray *cells = qiss_cells_new(registers->len + 1);
    QissSize rest = all_qubits(registers);
    for (guint i = 0; i < registers->len; i++) {
        const QissRegister *reg = &g_array_index(registers, QissRegister, i);
        gboolean is_cost = g_str_equal(reg->id, "cost");
        g_auto(Line) line = size_line(reg->size, problem.days);
        QissCell cell = qiss_cell_formula(is_cost ? g_strdup(cost) : expression(&line));
        g_array_append_val(cells, cell);
        rest.value -= is_cost ? reg->size.value : 0;
    }
    g_auto(Line) line = size_line(rest, problem.days);
    g_autofree char *linear = expression(&line);
    QissCell total = qiss_cell_formula(g_strdup_printf("%s + %s", linear, cost));
    g_array_append_val(cells, total);
    return cells;
}

static void add_formula(QissEstimate *estimate, QissTable *table, const char *key, const char *name,
                        const Line *line)
{
    QISS_BIG(value);
    mpz_set(value, line->constant);
    mpz_addmul_ui(value, line->per_day, estimate->subject.problem.days);
    QissFigure *figure = qiss_estimate_add_figure(
        estimate, key, name, qiss_cell_formula(expression(line)), qiss_real(NAN));
    qiss_table_add_row(table);
    qiss_table_add(table, qiss_cell_text("%s", name));
    qiss_table_add(table, qiss_cell_copy(&figure->cell));
    qiss_table_add(table, qiss_cell_big(value));
}

/* Returns the JSON. @table gets the rows, if it is given. */
static json_t *gate_formulas(QissEstimate *estimate, QissAccounting accounting, QissTable *table)
{
    QissSearchTally value = qiss_counter_search(estimate->counter, estimate->program, accounting);
    QissSearchTally growth =
        qiss_counter_search_growth(estimate->counter, estimate->program, accounting);
    json_t *gates = json_object();
    for (int i = 0; i < QISS_N_COLUMNS; i++) {
        g_auto(Line) line = line_through(
            (QissSize){qiss_tally_column(&value.once, i), qiss_tally_column(&growth.once, i)},
            (QissSize){qiss_tally_column(&value.each, i), qiss_tally_column(&growth.each, i)},
            estimate->subject.job->rotations, estimate->subject.problem.days);
        qiss_json_set(gates, qiss_paper_columns.of[i].key, line_json(&line));
        if (table)
            add_formula(estimate, table, qiss_paper_columns.of[i].key,
                        qiss_paper_columns.of[i].header, &line);
    }
    return gates;
}

static QissTable *add_formula_table(QissEstimate *estimate, QissRange days)
{
    const QissSubject *subject = &estimate->subject;
    g_autofree char *phrase = qiss_rotations_phrase(subject->job->rotations);
    g_autofree char *heading = g_strdup_printf("Counts of %s for n days, from n = %ld to %ld",
                                               phrase, days.least, days.most);
    g_autofree char *at = g_strdup_printf("At n = %ld", subject->problem.days);
    QissTable *table = qiss_subject_add_table(subject, estimate->report, "formulas", heading,
                                              QISS_OMIT_DAYS, FALSE);
    qiss_table_add_column(table, "count", "Count");
    qiss_table_add_column(table, "formula", "Formula");
    qiss_table_add_column(table, "value", at);
    QissTable *range = qiss_report_add_facts(estimate->report, "range", NULL);
    qiss_table_add_fact(range, "from_days", "", qiss_cell_count(days.least));
    qiss_table_add_fact(range, "to_days", "", qiss_cell_count(days.most));
    qiss_estimate_add_figure(estimate, "holds", "Holds for n",
                             qiss_cell_text("%ld..%ld", days.least, days.most), qiss_real(NAN));
    qiss_report_note(estimate->report,
                     "Gates follow the accounting of the paper's Table 5. Outside the "
                     "range of n, a register has another width.");
    g_autoptr(GArray) general = qiss_published_register_formulas(estimate);
    if (general)
        qiss_report_note(estimate->report, "From 2 days on, the published circuit has %s qubits.",
                         g_array_index(general, QissCell, general->len - 1).shown);
    return table;
}

/* Finding a range takes time in proportion to its length, so the sizes of a sweep share them. */
static QissRange steady_days(const QissSubject *subject, GArray *known)
{
    for (guint i = 0; i < known->len; i++)
        if (qiss_range_has(g_array_index(known, QissRange, i), subject->problem.days))
            return g_array_index(known, QissRange, i);
    QissRange days =
        qiss_widths_steady_days(&subject->problem, subject->construction == QISS_PUBLISHED);
    g_array_append_val(known, days);
    return days;
}

static json_t *add_formulas(QissEstimate *estimate, GArray *steady)
{
    const QissSubject *subject = &estimate->subject;
    QissRange days = steady_days(subject, steady);
    QissTable *table = add_formula_table(estimate, days);
    g_autoptr(GArray) registers = qiss_program_registers(estimate->program);
    g_auto(Line) qubits = size_line(all_qubits(registers), subject->problem.days);
    add_formula(estimate, table, "qubits", "Qubits", &qubits);
    gboolean rotates = mpz_sgn(subject->job->rotations) > 0;
    json_t *total = gate_formulas(estimate, rotates ? QISS_AS_TABLED : QISS_AS_EXECUTED, table);
    return json_pack("{sI sI so so so}", "from_days", (json_int_t)days.least, "to_days",
                     (json_int_t)days.most, "qubits", line_json(&qubits), "total", total,
                     "executed", gate_formulas(estimate, QISS_AS_EXECUTED, NULL));
}

void qiss_estimate_formulas(QissEstimate *estimate, GArray *steady)
{
    QissConstruction construction = estimate->subject.construction;
    const char *why_not = qiss_construction_why_no_formula(construction);
    estimate->figures_heading = "Counts as formulas in the number of days n";
    json_auto_t *json = why_not ? json_null() : add_formulas(estimate, steady);
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "formula", json_incref(json));
    if (!why_not)
        return;
    QissTable *facts = qiss_subject_add_table(&estimate->subject, estimate->report, "formulas",
                                              estimate->figures_heading, 0, TRUE);
    qiss_table_add_fact(facts, "formula", "Formula", qiss_cell_text("none"));
    qiss_estimate_add_figure(estimate, "holds", "Holds for n", qiss_cell_text("no formula"),
                             qiss_real(NAN));
    qiss_report_note(estimate->report,
                     "The %s circuit has no formula in n: %s. A sweep gives its exact counts.",
                     qiss_construction_name(construction), why_not);
}
