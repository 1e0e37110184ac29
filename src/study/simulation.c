#include "study/simulation.h"
#include "solve/optimum.h"

#include <math.h>

#define MAX_ROTATIONS_IN_ALL 1e9

static gboolean rotate(QissSimulation *simulation, GError **error)
{
    QissSubject *subject = &simulation->subject;
    QissMeasureOptions options = {qiss_capped_rotations(&subject->setup), simulation->options.shots,
                                  subject->setup.seed, simulation->options.listed};
    if (!qiss_search_check_size(&subject->problem, (double)MAX(0, options.rotations), error) ||
        !qiss_subject_build(subject, 0, error))
        return FALSE;
    simulation->warning = g_strdup(subject->program->warning);
    simulation->outcomes = qiss_outcomes_find(&subject->problem, subject->program, &options,
                                              subject->setup.progress, error);
    return simulation->outcomes != NULL;
}

static gboolean adapt(QissSimulation *simulation, GError **error)
{
    const QissSetup *setup = &simulation->subject.setup;
    const QissProblem *problem = &simulation->subject.problem;
    QissSimulationOptions *options = &simulation->options;
    double root = floor(exp2((double)problem->decision_bits / 2));
    double budget = options->budget < 0 ? root : (double)options->budget;
    if (!qiss_search_check_size(problem, fmin(budget, root), error))
        return FALSE;
    options->budget = (gint64)budget;
    if (budget * (double)options->runs > MAX_ROTATIONS_IN_ALL)
        return QISS_FAIL(error, LIMIT,
                         "%ld runs of %ld rotations are past the limit of 10^9 in all",
                         options->runs, options->budget);
    g_autoptr(QissSolution) solution =
        options->runs ? qiss_solve(problem, (QissEffort){0}, setup->progress, error) : NULL;
    if (options->runs && !solution)
        return FALSE;
    if (solution && !solution->is_proved)
        return QISS_FAIL(error, LIMIT,
                         "the runs cannot be graded, since the optimum is out of reach");
    simulation->optimum = solution && solution->schedule ? solution->cost : -1;
    g_autoptr(QissSampler) sampler = qiss_sampler_new(
        problem, setup->construction, simulation->subject.rules, setup->progress, error);
    if (!sampler)
        return FALSE;
    simulation->statistics = qiss_gas_statistics(
        problem, sampler, &(QissGasOptions){options->growth, options->budget, setup->seed},
        MAX(1, options->runs), simulation->optimum, setup->progress, error);
    simulation->warning = g_strdup(qiss_sampler_warning(sampler));
    return simulation->statistics != NULL;
}

QissSimulation *qiss_study_simulation(const QissSetup *setup, const QissSimulationOptions *options,
                                      GError **error)
{
    g_autoptr(QissSimulation) simulation = g_new0(QissSimulation, 1);
    simulation->options = *options;
    if (!qiss_subject_init(&simulation->subject, setup, error))
        return NULL;
    /* What runs is what is exported, where the gates with many controls are ladders. */
    simulation->subject.rules |= QISS_RULES_EXPORT;
    return (options->adaptive ? adapt : rotate)(simulation, error) ? g_steal_pointer(&simulation)
                                                                   : NULL;
}

void qiss_simulation_free(QissSimulation *simulation)
{
    g_clear_pointer(&simulation->outcomes, qiss_outcomes_free);
    g_clear_pointer(&simulation->statistics, qiss_gas_statistics_free);
    qiss_subject_clear(&simulation->subject);
    g_free(simulation->warning);
    g_free(simulation);
}
