#include "grover/oracle/oracle.h"
#include "base/memory.h"
#include "grover/oracle/constructions.h"
#include "plant/encoding/encoding.h"

#include <math.h>

#define GROWTH_BY_REWRITING 3
#define BYTES_PER_PEBBLING_CALL 1200
#define BYTES_PER_TABLE_ENTRY 1500.0

static const struct {
    const char *name;
    QissProgram *(*build)(const QissProblem *problem);
    double bytes; /* of the DAG, for each shop and pair of register bits; measured on the widest
                     lines */
    const char *why_no_formula;
} constructions[QISS_N_CONSTRUCTIONS] = {
    [QISS_FOURIER] = {"fourier", qiss_build_fourier, 400, NULL},
    [QISS_PUBLISHED] = {"published", qiss_build_published, 400, NULL},
    [QISS_TOFFOLI] = {"toffoli", qiss_build_toffoli, 950,
                      "its counters depend on the binary digits of n"},
    [QISS_NARROW] = {"narrow", qiss_build_narrow, 350,
                     "its checkpoints are placed anew for each n"},
};

const char *qiss_construction_name(QissConstruction construction)
{
    return constructions[construction].name;
}

const char *qiss_construction_why_no_formula(QissConstruction construction)
{
    return constructions[construction].why_no_formula;
}

gboolean qiss_construction_find(const char *name, QissConstruction *construction, GError **error)
{
    for (int i = 0; i < QISS_N_CONSTRUCTIONS; i++) {
        *construction = (QissConstruction)i;
        if (g_str_equal(name, constructions[i].name))
            return TRUE;
    }
    return QISS_REFUSE(error, name, "is no circuit; use fourier, published, toffoli or narrow");
}

gboolean qiss_construction_supports_model(QissConstruction construction, const QissModel *model)
{
    return construction != QISS_PUBLISHED ||
           (model->n_shops == 2 && model->n_levels == 1 && model->shifts_per_day == 1 &&
            !model->idles_when_full);
}

gboolean qiss_oracle_check_memory(const QissProblem *problem, QissConstruction construction,
                                  QissRules rules, GError **error)
{
    const QissModel *model = problem->model;
    gint64 largest = MAX(problem->cost.max, MAX(problem->corridor.max, problem->volume.max));
    for (int b = 0; b < model->n_buffers; b++)
        largest = MAX(largest,
                      qiss_problem_buffer_range(problem, b).peak + model->stage_output[b + 1].max);
    double width = qiss_unsigned_bits(largest) + 1;
    double bytes = 0;
    for (int i = 0; i < model->n_shops; i++)
        bytes += constructions[construction].bytes * width * (width + model->shops[i].n_options);
    bytes *= model->n_products;
    for (int i = 0; problem->encoding && i < problem->encoding->n_tables; i++) {
        const QissLookupTable *table = &problem->encoding->tables[i];
        bytes += BYTES_PER_TABLE_ENTRY * table->n_shops *
                 (double)(MIN(table->n_keys, 256) << table->bits);
    }
    bytes *= (rules ? GROWTH_BY_REWRITING : 1) *
             (rules & QISS_RULES_OPTIMIZE || problem->max_qubits ? 3 : 1);
    if (construction == QISS_NARROW || problem->max_qubits)
        bytes += BYTES_PER_PEBBLING_CALL * pow((double)problem->shifts, 2.0 / 3);
    return qiss_memory_check(bytes, "building the circuit", error);
}

QissProgram *qiss_oracle_build(const QissProblem *problem, QissConstruction construction,
                               QissRules rules, GError **error)
{
    if (problem->encoding && !qiss_construction_takes_encodings(construction))
        return QISS_FAIL_NULL(
            error, INPUT,
            "the %s circuit adds hours in the Fourier basis, straight from the searched qubits, "
            "and cannot look them up; the %s encoding needs --circuit toffoli or narrow",
            constructions[construction].name, qiss_encoding_name(problem->encoding->kind));
    if (problem->max_qubits && construction != QISS_TOFFOLI)
        return QISS_FAIL_NULL(
            error, INPUT,
            "the %s circuit has a fixed size; a budget of qubits needs --circuit toffoli",
            constructions[construction].name);
    if (!qiss_construction_supports_model(construction, problem->model))
        return QISS_FAIL_NULL(error, INPUT,
                              "%s: the published circuit is for two shops, one buffer, one "
                              "product, one shift a day and "
                              "overflow = invalid; use --circuit fourier for this line",
                              problem->model->name);
    if (!qiss_oracle_check_memory(problem, construction, rules, error))
        return NULL;
    g_autoptr(QissProgram) program = problem->max_qubits
                                         ? qiss_build_within_budget(problem, error)
                                         : constructions[construction].build(problem);
    if (!program)
        return NULL;
    if (rules)
        qiss_program_rewrite(program, rules);
    if (!qiss_dag_binding_error(program->dag))
        return g_steal_pointer(&program);
    return QISS_FAIL_NULL(error, FAILED, "the %s circuit was built wrongly: %s",
                          constructions[construction].name, qiss_dag_binding_error(program->dag));
}
