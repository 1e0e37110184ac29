/* The start of every report, which says what instance it is about, and small helpers that the
 * reports of all tools share.
 *
 * A report fills a record (report/record.h), from which every format is written. A record's tables
 * are lists, with a row for each item, or facts, which have one row. A table without a heading is
 * hidden from people.
 *
 * Each figure is added by one QISS_ADD, whose arguments are the table, the value, the JSON key and
 * the label for people. A NULL key or label hides it from those readers. Named fields may follow:
 *
 *   .provenance   says whether it is exact, a bound, estimated, sampled or assumed.
 *   .csv_since    is the minor release that added its column, so that older ones keep their places.
 *   .sweep_label  puts it into a sweep's table. With an .axis, that is only if the axis varies.
 *   .sweep_order  moves it to the right in that table, and .plot_panel puts it into the plot.
 *
 * QISS_HEADLINE marks a figure by which a sweep compares its runs. QISS_NOTE adds a sentence under
 * a table. One on its FIGURES goes along into a sweep, and one on the TABLE itself does not. */
#pragma once

#include "command/common/instance.h"
#include "report/record.h"

/* Adds the line, the days and the encoding to @record, and the circuit if the run @has_circuit.
 * They go in as facts, as phrases of the titles, and into the LaTeX label. Returns those facts,
 * which are the record's first table. */
QissTable *qiss_report_instance(QissRecord *record, const QissInstance *instance,
                                gboolean has_circuit);

/* Returns a phrase such as "1 Grover rotation", which @record owns. */
const char *qiss_phrase_rotations(QissRecord *record, const mpz_t rotations);

/* The same for a Grover search, and "the circuit" for anything else. */
const char *qiss_phrase_run(QissRecord *record, const QissInstance *instance,
                            const mpz_t rotations);

/* So many of the model's @cost_units, as an exact decimal in the line's currency. */
static inline QissValue qiss_value_cost(const QissProblem *problem, gint64 cost_units)
{
    return qiss_value_money(qiss_model_format_cost(problem->model, cost_units));
}

/* The same as a double, for a plot or a mean. */
static inline double qiss_plotted_cost(const QissProblem *problem, double cost_units)
{
    return cost_units * mpz_get_d(problem->model->cost_unit) / QISS_MILLION / QISS_MILLION;
}

/* A seed takes all 64 bits, so it is not a count, which has a sign. */
static inline QissValue qiss_value_seed(const QissInstance *instance)
{
    return qiss_value(QISS_VALUE_DECIMAL,
                      g_strdup_printf("%" G_GUINT64_FORMAT, instance->setup.seed));
}

/* Takes @value, and returns it as a sentence has it, as in "4,251.50" or "126 µs". The text belongs
 * to @record. */
const char *qiss_phrase_value(QissRecord *record, QissValue value);
