#include "command/simulate/simulation.h"
#include "command/common/search-forecast.h"
#include "grover/verify/oracle-check.h"
#include "plant/encoding/code-word.h"
#include "plant/solve/planner.h"
#include "quantum/resources/gate-counts.h"

#include <math.h>

#define MAX_ROTATIONS_IN_ALL 1e9
#define MAX_BUDGET 100000

/* A pool is as large as keeps one threshold's gates times words below this. */
#define SAMPLE_WORK 1e11
#define MAX_SAMPLES (1 << 17)
#define MIN_SAMPLES (1 << 12)

static gboolean rotate(QissSimulation *simulation, GError **error)
{
    QissInstance *instance = &simulation->instance;
    QissMeasureOptions options = {qiss_capped_rotations(&instance->setup),
                                  simulation->options.shots, instance->setup.seed,
                                  simulation->options.listed};
    if (!qiss_grover_search_check_size(&instance->problem, (double)MAX(0, options.rotations),
                                       error) ||
        !qiss_instance_build(instance, 0, error))
        return FALSE;
    simulation->warning = g_strdup(instance->program->warning);
    simulation->optimum_check = qiss_optimum_check_by_solving(instance);
    simulation->outcomes = qiss_outcomes_find(&instance->problem, instance->program, &options,
                                              instance->setup.progress, error);
    return simulation->outcomes != NULL;
}

/* Sets up a pool of random code words. Only if the diffuser is the reflection does the state stay
 * in the plane of the marked and the unmarked words, so that is checked on samples too. */
static gboolean prepare_sample(QissSimulation *simulation, GError **error)
{
    QissInstance *instance = &simulation->instance;
    gint64 *samples = &simulation->options.samples;
    if (!qiss_instance_build(instance, 0, error))
        return FALSE;
    double gates = (double)qiss_gates_per_grover_rotation(instance->program);
    if (*samples == 0)
        *samples = (gint64)exp2(floor(log2(CLAMP(SAMPLE_WORK / gates, MIN_SAMPLES, MAX_SAMPLES))));
    if (gates * (double)*samples > 100 * SAMPLE_WORK)
        return QISS_FAIL(error, LIMIT,
                         "running %" G_GINT64_FORMAT
                         " code words through %.2g gates is past the limit of 10^13 for "
                         "their product",
                         *samples, gates);
    qiss_problem_sample_words(&instance->problem, instance->setup.seed);
    QissStructureCheck structure = {0};
    if (!qiss_check_structure(&structure, instance->program, instance->problem.decision_bits,
                              QISS_DEFAULT_SAMPLES, instance->setup.seed, instance->setup.progress,
                              error))
        return FALSE;
    g_autofree char *fault = structure.fault;
    return !fault || QISS_FAIL(error, FAILED, "%s", fault);
}

/* The classical count says when to stop and what the encoding keeps, but never what is marked. */
static gboolean find_stop_rule(QissSimulation *simulation, double *budget, GError **error)
{
    const QissInstance *instance = &simulation->instance;
    g_auto(QissSearchForecastCache) cache = {0};
    QissSearchForecast forecast = qiss_search_forecast_find(instance, &cache);
    simulation->optimum_check = forecast.optimum_check;
    simulation->assumed_share = simulation->options.budget < 0 ? forecast.assumed_share : 0;
    *budget = fmin(qiss_real_value(forecast.rotations[QISS_PLAN_STOP_RULE]), MAX_BUDGET);
    double rarity = qiss_real_log2(forecast.classical_samples);
    if (!instance->problem.sample_seed || rarity <= log2((double)simulation->options.samples) ||
        (isnan(rarity) && instance->setup.encoding == QISS_GUIDED))
        return TRUE;
    if (instance->setup.encoding == QISS_GUIDED || simulation->options.budget >= 0) {
        simulation->warning = g_strdup("the cheapest code words are too rare to be among those "
                                       "that were sampled, so a real search would go further");
        return TRUE;
    }
    return QISS_FAIL(error, LIMIT,
                     "the cheapest code words are too rare for a sample of %" G_GINT64_FORMAT
                     " to hold one; use "
                     "fewer days, more --samples or the guided encoding, or set --max-rotations",
                     simulation->options.samples);
}

static gboolean grade(QissSimulation *simulation, GError **error)
{
    QissProblem plain = simulation->instance.problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution =
        qiss_solve(&plain, (QissEffort){0}, simulation->instance.setup.progress, error);
    simulation->is_graded = solution && solution->is_proved;
    simulation->optimum = simulation->is_graded && solution->schedule ? solution->cost : -1;
    return solution != NULL;
}

static gboolean adapt(QissSimulation *simulation, GError **error)
{
    const QissSetup *setup = &simulation->instance.setup;
    const QissProblem *problem = &simulation->instance.problem;
    QissSimulationOptions *options = &simulation->options;
    double budget = floor(exp2((double)problem->decision_bits / 2));
    gboolean is_sampled = options->samples > 0 ||
                          (problem->encoding && problem->decision_bits > QISS_EXHAUSTIVE_BITS);
    if (!(is_sampled
              ? prepare_sample(simulation, error)
              : qiss_grover_search_check_size(
                    problem, options->budget < 0 ? budget : fmin(budget, (double)options->budget),
                    error)) ||
        ((is_sampled || problem->encoding) && !find_stop_rule(simulation, &budget, error)))
        return FALSE;
    options->budget = options->budget < 0 ? (gint64)budget : options->budget;
    if ((double)options->budget * (double)options->runs > MAX_ROTATIONS_IN_ALL)
        return QISS_FAIL(error, LIMIT,
                         "%" G_GINT64_FORMAT " runs of %" G_GINT64_FORMAT
                         " rotations are past the limit of 10^9 in all",
                         options->runs, options->budget);
    simulation->optimum = -1;
    if (options->runs && !grade(simulation, error))
        return FALSE;
    g_autoptr(QissSampler) sampler =
        qiss_sampler_new(problem, options->samples, setup->construction, simulation->instance.rules,
                         setup->progress, error);
    if (!sampler)
        return FALSE;
    simulation->statistics = qiss_adaptive_search(
        problem, sampler, &(QissAdaptiveOptions){options->growth, options->budget, setup->seed},
        MAX(1, options->runs), simulation->optimum, setup->progress, error);
    if (!simulation->warning)
        simulation->warning = g_strdup(qiss_sampler_warning(sampler));
    return simulation->statistics != NULL;
}

QissSimulation *qiss_simulation_new(const QissSetup *setup, const QissSimulationOptions *options,
                                    GError **error)
{
    g_autoptr(QissSimulation) simulation = g_new0(QissSimulation, 1);
    simulation->options = *options;
    if (!qiss_instance_init(&simulation->instance, setup, error))
        return NULL;
    /* What runs is what is exported, where the gates with many controls are ladders. */
    simulation->instance.rules |= QISS_RULES_EXPORT;
    return (options->adaptive ? adapt : rotate)(simulation, error) ? g_steal_pointer(&simulation)
                                                                   : NULL;
}

void qiss_simulation_free(QissSimulation *simulation)
{
    g_clear_pointer(&simulation->outcomes, qiss_outcomes_free);
    g_clear_pointer(&simulation->statistics, qiss_adaptive_statistics_free);
    qiss_instance_clear(&simulation->instance);
    g_free(simulation->warning);
    g_free(simulation);
}
