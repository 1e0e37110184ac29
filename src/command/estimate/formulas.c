#include "command/estimate/formulas.h"
#include "grover/oracle/fourier-widths.h"

/* An entry of the cache: days over which a construction's registers keep their widths. */
typedef struct {
    const QissModel *model;
    QissConstruction construction;
    QissRange days;
} KnownRange;

static QissRange constant_width_days(const QissSetup *setup, const QissProblem *problem,
                                     QissFormulaCache *cache)
{
    if (!cache->ranges)
        cache->ranges = g_array_new(FALSE, FALSE, sizeof(KnownRange));
    for (guint i = 0; i < cache->ranges->len; i++) {
        const KnownRange *known = &g_array_index(cache->ranges, KnownRange, i);
        if (known->model == setup->model && known->construction == setup->construction &&
            qiss_range_contains(known->days, setup->days))
            return known->days;
    }
    KnownRange found = {
        .model = setup->model,
        .construction = setup->construction,
        .days = qiss_fourier_widths_constant_days(problem, setup->construction == QISS_PUBLISHED),
    };
    g_array_append_val(cache->ranges, found);
    return found.days;
}

static QissSize all_qubits(const QissProgram *program)
{
    QissSize total = {.value = qiss_program_width(program), .per_day = 0};
    for (guint i = 0; i < program->registers->len; i++)
        total.per_day += g_array_index(program->registers, QissRegister, i).size.per_day;
    return total;
}

void qiss_formulas_find(QissFormulas *formulas, const QissInstance *instance, QissCounter *counter,
                        QissAccounting tabled, QissFormulaCache *cache)
{
    formulas->why_none = qiss_construction_why_no_formula(instance->setup.construction);
    if (formulas->why_none)
        return;
    formulas->days = constant_width_days(&instance->setup, &instance->problem, cache);
    formulas->qubits = all_qubits(instance->program);
    formulas->growth[QISS_AS_TABLED] =
        qiss_counter_search_growth(counter, instance->program, tabled);
    formulas->growth[QISS_AS_EXECUTED] =
        qiss_counter_search_growth(counter, instance->program, QISS_AS_EXECUTED);
}

void qiss_formulas_find_general(QissFormulas *formulas, const QissInstance *instance)
{
    QissProblem problem;
    if (!instance->problem.model->is_default || instance->setup.construction != QISS_PUBLISHED ||
        !instance->problem.tests_cost ||
        !qiss_problem_init(&problem, instance->problem.model, QISS_GENERAL_DAYS, NULL))
        return;
    g_autoptr(QissProgram) program = qiss_oracle_build(&problem, QISS_PUBLISHED, 0, NULL);
    if (!program)
        return;
    formulas->general = g_array_new(FALSE, FALSE, sizeof(QissSize));
    QissSize total = all_qubits(program);
    for (guint i = 0; i < program->registers->len; i++) {
        const QissRegister *reg = &g_array_index(program->registers, QissRegister, i);
        QissSize size = reg->size;
        if (g_str_equal(reg->id, "cost")) {
            total.value -= size.value;
            size = qiss_fixed(0);
        }
        g_array_append_val(formulas->general, size);
    }
    g_array_append_val(formulas->general, total);
}
