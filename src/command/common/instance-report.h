/* What every view starts with: the run's subject, in its titles and as facts. */
#pragma once

#include "command/common/instance.h"
#include "report/record.h"

/* Returns the facts, which are the record's first table. */
QissTable *qiss_report_instance(QissRecord *record, const QissInstance *instance,
                                gboolean has_circuit);

/* "1 Grover rotation" */
const char *qiss_phrase_rotations(QissRecord *record, const mpz_t rotations);

/* The same, or what stands for it if the circuit is the user's. */
const char *qiss_phrase_run(QissRecord *record, const QissInstance *instance,
                            const mpz_t rotations);

static inline QissValue qiss_value_cost(const QissProblem *problem, gint64 cost_units)
{
    return qiss_value(QISS_VALUE_DECIMAL, qiss_model_format_cost(problem->model, cost_units));
}

static inline QissValue qiss_value_seed(const QissInstance *instance)
{
    return qiss_value(QISS_VALUE_DECIMAL,
                      g_strdup_printf("%" G_GUINT64_FORMAT, instance->setup.seed));
}

/* A cost as a plot needs it. */
static inline double qiss_plotted_cost(const QissProblem *problem, double cost_units)
{
    return cost_units * mpz_get_d(problem->model->cost_unit) / QISS_MILLION / QISS_MILLION;
}
