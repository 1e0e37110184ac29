#include "command/common/instance.h"
#include "plant/encoding/build.h"
#include "quantum/formats/read-qasm.h"

#define MAX_THRESHOLD_BITS 62

gboolean qiss_instance_init(QissInstance *subject, const QissSetup *setup, GError **error)
{
    *subject = (QissInstance){.setup = *setup,
                              .rules = setup->lowered      ? QISS_RULES_CLIFFORD_T
                                       : setup->decomposed ? QISS_RULES_DECOMPOSE
                                                           : 0};
    subject->rules |= setup->optimized ? QISS_RULES_OPTIMIZE : 0;
    if (!qiss_problem_init(&subject->problem, setup->model, setup->days, error))
        return FALSE;
    subject->encoding = qiss_encoding_new(&subject->problem, setup->encoding);
    qiss_problem_set_encoding(&subject->problem, subject->encoding);
    subject->problem.max_qubits = setup->max_qubits;
    subject->problem.tests_cost = setup->qasm ? setup->max_cost != NULL : !setup->no_cost;
    if (!setup->max_cost)
        return TRUE;
    QISS_BIG(ticks);
    qiss_model_cost_units_ceil(setup->model, setup->max_cost, ticks);
    /* A far higher threshold still admits every schedule, and keeps the bits a register sees. */
    if (mpz_sizeinbase(ticks, 2) > MAX_THRESHOLD_BITS) {
        mpz_fdiv_r_2exp(ticks, ticks, MAX_THRESHOLD_BITS - 1);
        mpz_setbit(ticks, MAX_THRESHOLD_BITS - 1);
    }
    subject->problem.threshold = mpz_get_si(ticks);
    return TRUE;
}

void qiss_instance_clear(QissInstance *subject)
{
    g_clear_pointer(&subject->program, qiss_program_free);
    g_clear_pointer(&subject->source, qiss_program_free);
    g_clear_pointer(&subject->encoding, qiss_encoding_free);
}

static QissProgram *build_with(const QissInstance *subject, QissRules rules, GError **error)
{
    return subject->source
               ? qiss_import_derive(subject->source, rules, error)
               : qiss_oracle_build(&subject->problem, subject->setup.construction, rules, error);
}

gboolean qiss_instance_build(QissInstance *subject, QissRules more, GError **error)
{
    subject->rules |= more;
    if (subject->setup.qasm && !(subject->source = qiss_import_file(subject->setup.qasm, error)))
        return FALSE;
    return (subject->program = build_with(subject, subject->rules, error)) != NULL;
}

QissProgram *qiss_instance_lower(const QissInstance *subject, GError **error)
{
    QissRules folding = subject->rules & QISS_RULES_OPTIMIZE;
    /* Decomposing has taken the Toffolis apart, which this form keeps. */
    if (subject->setup.decomposed)
        return build_with(subject, QISS_RULES_CLIFFORD_T | folding, error);
    if (subject->source)
        return qiss_import_derive(subject->program, QISS_RULES_CLIFFORD_T, error);
    return qiss_oracle_check_memory(&subject->problem, subject->setup.construction,
                                    QISS_RULES_CLIFFORD_T, error)
               ? qiss_program_derive(subject->program,
                                     folding ? QISS_RULES_EXPORT : QISS_RULES_CLIFFORD_T)
               : NULL;
}
