#include "oracle/oracle.h"
#include "oracle/constructions.h"

static const struct {
    const char *name;
    QissProgram *(*build)(const QissProblem *problem);
    const char *why_no_formula;
} constructions[QISS_N_CONSTRUCTIONS] = {
    [QISS_FOURIER] = {"fourier", qiss_build_fourier, NULL},
    [QISS_PUBLISHED] = {"published", qiss_build_published, NULL},
    [QISS_TOFFOLI] = {"toffoli", qiss_build_toffoli,
                      "its counters depend on the binary digits of n"},
    [QISS_NARROW] = {"narrow", qiss_build_narrow, "its checkpoints are placed anew for each n"},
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
    g_autofree char *quoted = qiss_quote(name);
    return QISS_FAIL(error, INPUT, "%s is no circuit; use fourier, published, toffoli or narrow",
                     quoted);
}

gboolean qiss_has_published_shape(const QissModel *model)
{
    return model->n_shops == 2 && model->n_buffers == 1 && model->shifts_per_day == 1 &&
           !model->idles;
}

QissProgram *qiss_oracle_build(const QissProblem *problem, QissConstruction construction,
                               QissRules rules, GError **error)
{
    if (construction == QISS_PUBLISHED && !qiss_has_published_shape(problem->model)) {
        g_set_error(error, QISS_ERROR, QISS_ERROR_INPUT,
                    "%s: the published circuit is for two shops, one buffer, one shift a day and "
                    "overflow = invalid; use --circuit fourier for this line",
                    problem->model->name);
        return NULL;
    }
    QissProgram *program = constructions[construction].build(problem);
    if (rules)
        qiss_program_rewrite(program, rules);
    return program;
}
