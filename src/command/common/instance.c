#include "command/common/instance.h"
#include "plant/encoding/build.h"
#include "quantum/formats/read-qasm.h"

#define MAX_THRESHOLD_BITS 62

gboolean qiss_instance_init(QissInstance *instance, const QissSetup *setup, GError **error)
{
    *instance = (QissInstance){.setup = *setup,
                               .rules = setup->lowered      ? QISS_RULES_CLIFFORD_T
                                        : setup->decomposed ? QISS_RULES_DECOMPOSE
                                                            : 0};
    instance->rules |= setup->optimized ? QISS_RULES_OPTIMIZE : 0;
    if (!qiss_problem_init(&instance->problem, setup->model, setup->days, error))
        return FALSE;
    instance->encoding = qiss_encoding_new(&instance->problem, setup->encoding);
    qiss_problem_set_encoding(&instance->problem, instance->encoding);
    instance->problem.max_qubits = setup->max_qubits;
    instance->problem.tests_cost = setup->qasm ? setup->max_cost != NULL : !setup->no_cost;
    if (!setup->max_cost)
        return TRUE;
    QISS_BIG(cost_units);
    qiss_model_cost_units_ceil(setup->model, setup->max_cost, cost_units);
    /* A far higher threshold still admits every schedule, and keeps the bits a register sees. */
    if (mpz_sizeinbase(cost_units, 2) > MAX_THRESHOLD_BITS) {
        mpz_fdiv_r_2exp(cost_units, cost_units, MAX_THRESHOLD_BITS - 1);
        mpz_setbit(cost_units, MAX_THRESHOLD_BITS - 1);
    }
    instance->problem.threshold = mpz_get_si(cost_units);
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
    return instance->source
               ? qiss_import_derive(instance->source, rules, error)
               : qiss_oracle_build(&instance->problem, instance->setup.construction, rules, error);
}

gboolean qiss_instance_build(QissInstance *instance, QissRules more, GError **error)
{
    instance->rules |= more;
    if (instance->setup.qasm && !(instance->source = qiss_import_file(instance->setup.qasm, error)))
        return FALSE;
    return (instance->program = build_with(instance, instance->rules, error)) != NULL;
}

QissProgram *qiss_instance_lower(const QissInstance *instance, GError **error)
{
    QissRules folding = instance->rules & QISS_RULES_OPTIMIZE;
    /* Decomposing has taken the Toffolis apart, which this form keeps. */
    if (instance->setup.decomposed)
        return build_with(instance, QISS_RULES_CLIFFORD_T | folding, error);
    if (instance->source)
        return qiss_import_derive(instance->program, QISS_RULES_CLIFFORD_T, error);
    return qiss_oracle_check_memory(&instance->problem, instance->setup.construction,
                                    QISS_RULES_CLIFFORD_T, error)
               ? qiss_program_derive(instance->program,
                                     folding ? QISS_RULES_EXPORT : QISS_RULES_CLIFFORD_T)
               : NULL;
}
