#include "grover/oracle/oracle.h"
#include "base/memory.h"
#include "grover/oracle/constructions.h"
#include "plant/encoding/encoding.h"
#include "quantum/arith/lookup.h"

#include <math.h>

/* These are empirical estimates of a DAG's memory. They decide only which circuits are refused. */

/* Rewriting adds the rewritten blocks to the DAG, beside the originals. */
#define GROWTH_BY_REWRITING 3
/* Phase folding makes further copies, and under a budget several circuits exist at one time. */
#define GROWTH_BY_FURTHER_COPIES 3
/* This is for each call between two checkpoints in `narrow`. */
#define BYTES_PER_PEBBLING_CALL 1200
/* This is for the logic that looks up one shop's option in one entry of an encoding's table. */
#define BYTES_PER_TABLE_ENTRY 1500.0

typedef struct {
    const char *name;
    QissProgram *(*build)(const QissProblem *problem);
    /* The DAG takes so many bytes for each shop and each pair of register bits. This was measured
     * on the widest lines. */
    double bytes_per_bit_pair;
    const char *why_no_formula;
} Construction;

static const Construction constructions[QISS_N_CONSTRUCTIONS] = {
    [QISS_FOURIER] = {.name = "fourier", .build = qiss_build_fourier, .bytes_per_bit_pair = 400},
    [QISS_PUBLISHED] = {.name = "published",
                        .build = qiss_build_published,
                        .bytes_per_bit_pair = 400},
    [QISS_TOFFOLI] = {.name = "toffoli",
                      .build = qiss_build_toffoli,
                      .bytes_per_bit_pair = 950,
                      .why_no_formula = "its counters depend on the binary digits of n"},
    [QISS_NARROW] = {.name = "narrow",
                     .build = qiss_build_narrow,
                     .bytes_per_bit_pair = 350,
                     .why_no_formula = "its checkpoints are placed anew for each n"},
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
        if (g_str_equal(name, constructions[i].name)) {
            *construction = (QissConstruction)i;
            return TRUE;
        }
    }
    return QISS_REFUSE(error, name, "is no circuit; use fourier, published, toffoli or narrow");
}

gboolean qiss_construction_supports_model(QissConstruction construction, const QissModel *model)
{
    if (construction != QISS_PUBLISHED)
        return TRUE;
    return model->n_shops == 2 && model->n_levels == 1 && model->shifts_per_day == 1 &&
           !model->idles_when_full;
}

/* Returns the bits, with a sign, of the largest cost, volume or level that the oracle handles. */
static int widest_register(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    gint64 largest = MAX(problem->cost.max, MAX(problem->corridor.max, problem->volume.max));
    for (int b = 0; b < model->n_buffers; b++) {
        gint64 peak = qiss_problem_buffer_range(problem, b).peak;
        largest = MAX(largest, peak + model->stage_output[b + 1].max);
    }
    return qiss_unsigned_bits(largest) + 1;
}

/* Estimates the arithmetic of one shift, which is stored once however often it runs. Its gates grow
 * with the square of the register width, and with that width times a shop's options. */
static double arithmetic_bytes(const QissProblem *problem, QissConstruction construction)
{
    const QissModel *model = problem->model;
    double per_pair = constructions[construction].bytes_per_bit_pair;
    double width = widest_register(problem);
    double bytes = 0;
    for (int i = 0; i < model->n_shops; i++)
        bytes += per_pair * width * (width + model->shops[i].n_options);
    return bytes * model->n_products;
}

static double lookup_bytes(const QissEncoding *encoding)
{
    double bytes = 0;
    for (int i = 0; i < encoding->n_tables; i++) {
        const QissLookupTable *table = &encoding->tables[i];
        int entries = MIN(table->n_keys, QISS_LOOKUP_MAX_ROWS) << table->bits;
        bytes += BYTES_PER_TABLE_ENTRY * table->n_shops * entries;
    }
    return bytes;
}

gboolean qiss_oracle_check_memory(const QissProblem *problem, QissConstruction construction,
                                  QissRules rules, GError **error)
{
    double bytes = arithmetic_bytes(problem, construction);
    if (problem->encoding)
        bytes += lookup_bytes(problem->encoding);
    if (rules)
        bytes *= GROWTH_BY_REWRITING;
    if ((rules & QISS_RULES_OPTIMIZE) || problem->max_qubits)
        bytes *= GROWTH_BY_FURTHER_COPIES;
    /* Pebbling in three levels uses r registers for about r^3 / 6 shifts. Its DAG has some r
     * different segments, of up to r calls each. */
    if (construction == QISS_NARROW || problem->max_qubits)
        bytes += BYTES_PER_PEBBLING_CALL * pow((double)problem->shifts, 2.0 / 3);
    return qiss_memory_check(bytes, "building the circuit", error);
}

/* Fails unless @construction can serve the problem's encoding, its budget and its line. */
static gboolean check_supported(const QissProblem *problem, QissConstruction construction,
                                GError **error)
{
    const char *name = constructions[construction].name;
    if (problem->encoding && !qiss_construction_takes_encodings(construction))
        return QISS_FAIL(
            error, INPUT,
            "the %s circuit adds hours in the Fourier basis, straight from the searched qubits, "
            "and cannot look them up; the %s encoding needs --circuit toffoli or narrow",
            name, qiss_encoding_name(problem->encoding->kind));
    if (problem->max_qubits && construction != QISS_TOFFOLI)
        return QISS_FAIL(
            error, INPUT,
            "the %s circuit has a fixed size; a budget of qubits needs --circuit toffoli", name);
    if (!qiss_construction_supports_model(construction, problem->model))
        return QISS_FAIL(
            error, INPUT,
            "%s: the published circuit is for two shops, one buffer, one product, one shift a day "
            "and overflow = invalid; use --circuit fourier for this line",
            problem->model->name);
    return TRUE;
}

QissProgram *qiss_oracle_build(const QissProblem *problem, QissConstruction construction,
                               QissRules rules, GError **error)
{
    if (!check_supported(problem, construction, error) ||
        !qiss_oracle_check_memory(problem, construction, rules, error))
        return NULL;
    g_autoptr(QissProgram) program = problem->max_qubits
                                         ? qiss_build_within_budget(problem, error)
                                         : constructions[construction].build(problem);
    if (!program)
        return NULL;
    if (rules)
        qiss_program_rewrite(program, rules);

    /* A call whose slices do not fit its callee is a bug in a builder, and unsafe to walk. */
    const char *binding_error = qiss_dag_binding_error(program->dag);
    if (binding_error)
        return QISS_FAIL_NULL(error, FAILED, "the %s circuit was built wrongly: %s",
                              constructions[construction].name, binding_error);
    return g_steal_pointer(&program);
}
