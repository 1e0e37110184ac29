#include "command/simulate/adaptive-simulation.h"
#include "command/common/search-forecast.h"
#include "grover/search/grover-search.h"
#include "grover/verify/oracle-check.h"
#include "plant/encoding/code-word.h"
#include "plant/solve/planner.h"
#include "quantum/resources/gate-counts.h"

#include <math.h>

/* These limits keep a simulation within reach: on the Grover rotations of all runs together, and on
 * the budget that a forecast's stop rule may set. */
#define MAX_ROTATIONS_IN_ALL 1e9
#define MAX_BUDGET 100000

/* The work at one threshold is the gates of a Grover rotation times the sampled code words. The
 * default sample is the largest power of two within the usual work, and within the two sizes. A
 * larger one takes longer, and can hold rarer code words. */
#define USUAL_SAMPLE_WORK 1e11
#define MAX_SAMPLE_WORK 1e13
#define MIN_DEFAULT_SAMPLES (1 << 12)
#define MAX_DEFAULT_SAMPLES (1 << 17)

/* Settles the size of the sample, and refuses one that is too much work. */
static gboolean size_sample(gint64 *samples, const QissProgram *program, GError **error)
{
    double gates = (double)qiss_gates_per_grover_rotation(program);
    if (*samples == 0) {
        double affordable =
            CLAMP(USUAL_SAMPLE_WORK / gates, MIN_DEFAULT_SAMPLES, MAX_DEFAULT_SAMPLES);
        *samples = (gint64)exp2(floor(log2(affordable)));
    }
    if (gates * (double)*samples > MAX_SAMPLE_WORK)
        return QISS_FAIL(error, LIMIT,
                         "running %" G_GINT64_FORMAT
                         " code words through %.2g gates is past the limit of 10^13 for "
                         "their product",
                         *samples, gates);
    return TRUE;
}

/* Lets a random sample of code words stand in for all. The sampler then turns the state in the
 * plane of the marked and the unmarked words. That is right only if the diffuser is the reflection
 * about the uniform state, so the structure of the circuit is checked here, on samples too. */
static gboolean prepare_sample(QissAdaptiveSimulation *simulation, GError **error)
{
    QissInstance *instance = &simulation->instance;
    const QissSetup *setup = &instance->setup;
    if (!qiss_instance_build(instance, 0, error) ||
        !size_sample(&simulation->options.samples, instance->program, error))
        return FALSE;
    qiss_problem_sample_words(&instance->problem, setup->seed);

    QissStructureCheck structure = {0};
    if (!qiss_check_structure(&structure, instance->program, instance->problem.decision_bits,
                              QISS_DEFAULT_SAMPLES, setup->seed, setup->progress, error))
        return FALSE;
    g_autofree char *fault = structure.fault;
    if (fault)
        return QISS_FAIL(error, FAILED, "%s", fault);
    return TRUE;
}

/* A search on a sample can find only what the sample holds. If the cheapest code words are rarer
 * than one in a sample, the guided encoding or a budget of the user's goes on with a warning, and
 * anything else is refused. */
static gboolean check_sample_holds_cheapest(QissAdaptiveSimulation *simulation,
                                            const QissSearchForecast *forecast, GError **error)
{
    const QissAdaptiveSimulationOptions *options = &simulation->options;
    gboolean is_guided = simulation->instance.setup.encoding == QISS_GUIDED;
    double rarity_log2 = qiss_real_log2(forecast->classical_samples);
    if (rarity_log2 <= log2((double)options->samples) || (isnan(rarity_log2) && is_guided))
        return TRUE;
    if (is_guided || options->budget != QISS_USE_STOP_RULE) {
        simulation->warning = g_strdup("the cheapest code words are too rare to be among those "
                                       "that were sampled, so a real search would go further");
        return TRUE;
    }
    return QISS_FAIL(error, LIMIT,
                     "the cheapest code words are too rare for a sample of %" G_GINT64_FORMAT
                     " to hold one; use "
                     "fewer days, more --samples or the guided encoding, or set --max-rotations",
                     options->samples);
}

/* Takes the @stop_rule, and whether the encoding keeps an optimum, from the search forecast. */
static gboolean consult_forecast(QissAdaptiveSimulation *simulation, double *stop_rule,
                                 GError **error)
{
    const QissInstance *instance = &simulation->instance;
    g_auto(QissSearchForecastCache) cache = {0};
    QissSearchForecast forecast = qiss_search_forecast_find(instance, &cache);
    simulation->optimum_check = forecast.optimum_check;
    if (simulation->options.budget == QISS_USE_STOP_RULE)
        simulation->assumed_share = forecast.assumed_share;
    *stop_rule = fmin(qiss_real_value(forecast.rotations[QISS_PLAN_STOP_RULE]), MAX_BUDGET);
    if (!instance->problem.sample_seed)
        return TRUE;
    return check_sample_holds_cheapest(simulation, &forecast, error);
}

/* Settles which code words are simulated and when a run stops, and refuses what is out of reach. */
static gboolean plan_runs(QissAdaptiveSimulation *simulation, GError **error)
{
    const QissProblem *problem = &simulation->instance.problem;
    QissAdaptiveSimulationOptions *options = &simulation->options;
    gboolean has_budget = options->budget != QISS_USE_STOP_RULE;
    double stop_rule = floor(exp2((double)problem->decision_bits / 2));

    gboolean is_sampled = options->samples > 0 ||
                          (problem->encoding && problem->decision_bits > QISS_EXHAUSTIVE_BITS);
    if (is_sampled) {
        if (!prepare_sample(simulation, error))
            return FALSE;
    } else {
        double rotations = has_budget ? fmin(stop_rule, (double)options->budget) : stop_rule;
        if (!qiss_grover_search_check_size(problem, rotations, error))
            return FALSE;
    }
    if ((is_sampled || problem->encoding) && !consult_forecast(simulation, &stop_rule, error))
        return FALSE;

    if (!has_budget)
        options->budget = (gint64)stop_rule;
    if ((double)options->budget * (double)options->runs > MAX_ROTATIONS_IN_ALL)
        return QISS_FAIL(error, LIMIT,
                         "%" G_GINT64_FORMAT " runs of %" G_GINT64_FORMAT
                         " rotations are past the limit of 10^9 in all",
                         options->runs, options->budget);
    return TRUE;
}

/* Runs are graded against the optimum of all schedules, whatever the encoding keeps. */
static gboolean find_optimum(QissAdaptiveSimulation *simulation, GError **error)
{
    QissProblem plain = simulation->instance.problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution =
        qiss_solve(&plain, (QissEffort){0}, simulation->instance.setup.progress, error);
    if (!solution)
        return FALSE;
    simulation->is_graded = solution->is_proved;
    if (solution->is_proved && solution->schedule)
        simulation->optimum = solution->cost;
    return TRUE;
}

static gboolean run_searches(QissAdaptiveSimulation *simulation, GError **error)
{
    const QissInstance *instance = &simulation->instance;
    const QissSetup *setup = &instance->setup;
    const QissAdaptiveSimulationOptions *options = &simulation->options;
    g_autoptr(QissSampler) sampler =
        qiss_sampler_new(&instance->problem, options->samples, setup->construction, instance->rules,
                         setup->progress, error);
    if (!sampler)
        return FALSE;
    QissAdaptiveOptions search = {
        .growth = options->growth, .budget = options->budget, .seed = setup->seed};
    simulation->statistics =
        qiss_adaptive_search(&instance->problem, sampler, &search, MAX(1, options->runs),
                             simulation->optimum, setup->progress, error);
    if (!simulation->warning)
        simulation->warning = g_strdup(qiss_sampler_warning(sampler));
    return simulation->statistics != NULL;
}

QissAdaptiveSimulation *qiss_adaptive_simulation_new(const QissSetup *setup,
                                                     const QissAdaptiveSimulationOptions *options,
                                                     GError **error)
{
    g_autoptr(QissAdaptiveSimulation) simulation = g_new0(QissAdaptiveSimulation, 1);
    simulation->options = *options;
    simulation->optimum = -1;
    if (!qiss_instance_init(&simulation->instance, setup, error))
        return NULL;
    /* The gates that run are those of an export, where gates with many controls are ladders. */
    simulation->instance.rules |= QISS_RULES_EXPORT;

    if (!plan_runs(simulation, error))
        return NULL;
    if (options->runs > 0 && !find_optimum(simulation, error))
        return NULL;
    if (!run_searches(simulation, error))
        return NULL;
    return g_steal_pointer(&simulation);
}

void qiss_adaptive_simulation_free(QissAdaptiveSimulation *simulation)
{
    g_clear_pointer(&simulation->statistics, qiss_adaptive_statistics_free);
    qiss_instance_clear(&simulation->instance);
    g_free(simulation->warning);
    g_free(simulation);
}
