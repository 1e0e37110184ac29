#include "command/common/instance.h"
#include "plant/encoding/build.h"
#include "quantum/formats/read-qasm.h"

/* A threshold is held in a gint64, with room to spare. */
#define MAX_THRESHOLD_BITS 62

static QissRules rules_of(const QissSetup *setup)
{
    QissRules rules = setup->optimized ? QISS_RULES_OPTIMIZE : 0;
    if (setup->lowered)
        rules |= QISS_RULES_CLIFFORD_T;
    else if (setup->decomposed)
        rules |= QISS_RULES_DECOMPOSE;
    return rules;
}

/* Converts the user's @max_cost to the model's cost units. Costs are whole units, so rounding up
 * keeps the same schedules below it. */
static gint64 threshold_of(const QissModel *model, mpz_srcptr max_cost)
{
    QISS_BIG(threshold);
    qiss_model_cost_units_ceil(model, max_cost, threshold);
    /* One that is too large is replaced by another that still lies above every schedule. It keeps
     * its low bits, which are all that a circuit's cost register sees of it. */
    if (mpz_sizeinbase(threshold, 2) > MAX_THRESHOLD_BITS) {
        mpz_fdiv_r_2exp(threshold, threshold, MAX_THRESHOLD_BITS - 1);
        mpz_setbit(threshold, MAX_THRESHOLD_BITS - 1);
    }
    return mpz_get_si(threshold);
}

gboolean qiss_instance_init(QissInstance *instance, const QissSetup *setup, GError **error)
{
    *instance = (QissInstance){
        .setup = *setup,
        .kind = setup->qasm ? &qiss_user_circuit : &qiss_built_circuit,
        .rules = rules_of(setup),
    };
    QissProblem *problem = &instance->problem;
    if (!qiss_problem_init(problem, setup->model, setup->days, error))
        return FALSE;
    instance->encoding = qiss_encoding_new(problem, setup->encoding);
    qiss_problem_set_encoding(problem, instance->encoding);
    problem->max_qubits = setup->max_qubits;
    /* A user's circuit is held to a cost test only if the user names its threshold. */
    problem->tests_cost =
        instance->kind->has_known_cost_test ? !setup->no_cost : setup->max_cost != NULL;
    if (setup->max_cost)
        problem->threshold = threshold_of(setup->model, setup->max_cost);
    return TRUE;
}

void qiss_instance_clear(QissInstance *instance)
{
    g_clear_pointer(&instance->program, qiss_program_free);
    g_clear_pointer(&instance->source, qiss_program_free);
    g_clear_pointer(&instance->encoding, qiss_encoding_free);
}

static QissProgram *build_with(const QissInstance *instance, QissRules rules, GError **error)
{
    if (instance->source)
        return qiss_import_derive(instance->source, rules, error);
    return qiss_oracle_build(&instance->problem, instance->setup.construction, rules, error);
}

gboolean qiss_instance_build(QissInstance *instance, QissRules more_rules, GError **error)
{
    g_assert(!instance->program);
    instance->rules |= more_rules;
    if (instance->setup.qasm) {
        instance->source = qiss_import_file(instance->setup.qasm, error);
        if (!instance->source)
            return FALSE;
    }
    instance->program = build_with(instance, instance->rules, error);
    return instance->program != NULL;
}

QissProgram *qiss_instance_lower(const QissInstance *instance, GError **error)
{
    g_assert(instance->program);
    QissRules optimization = instance->rules & QISS_RULES_OPTIMIZE;
    /* The lowered form keeps Toffolis whole, and decomposing has taken them apart. So a decomposed
     * circuit is made again from the start. */
    if (instance->setup.decomposed)
        return build_with(instance, QISS_RULES_CLIFFORD_T | optimization, error);
    if (instance->source)
        return qiss_import_derive(instance->program, QISS_RULES_CLIFFORD_T, error);
    if (!qiss_oracle_check_memory(&instance->problem, instance->setup.construction,
                                  QISS_RULES_CLIFFORD_T, error))
        return NULL;
    /* Optimising has lowered the controlled phases already. */
    return qiss_program_derive(instance->program,
                               optimization ? QISS_RULES_EXPORT : QISS_RULES_CLIFFORD_T);
}
