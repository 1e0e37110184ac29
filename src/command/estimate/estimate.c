#include "command/estimate/estimate.h"
#include "grover/oracle/fourier-widths.h"

static QissShortfall find_shortfall(const QissInstance *instance)
{
    if (instance->setup.qasm || instance->setup.construction != QISS_FOURIER ||
        !qiss_construction_supports_model(QISS_PUBLISHED, instance->problem.model))
        return (QissShortfall){0};
    QissFourierWidths ours;
    QissFourierWidths theirs;
    qiss_fourier_widths_init(&ours, &instance->problem, FALSE);
    qiss_fourier_widths_init(&theirs, &instance->problem, TRUE);
    gboolean in_volume = ours.volume > theirs.volume;
    return (QissShortfall){ours.volume - theirs.volume + ours.cost - theirs.cost, in_volume,
                           in_volume ? theirs.volume : theirs.cost,
                           in_volume ? ours.volume : ours.cost};
}

/* Table 4 has each operator whole and decomposed, whichever the rest of the estimate is. */
static gboolean list_operators(QissEstimate *estimate, GError **error)
{
    const QissInstance *instance = &estimate->instance;
    g_autoptr(QissProgram) whole =
        qiss_oracle_build(&instance->problem, instance->setup.construction, 0, error);
    estimate->operators = whole ? qiss_operators_list(whole) : NULL;
    return whole != NULL;
}

static gboolean lower(QissEstimate *estimate, GError **error)
{
    estimate->lowered = qiss_instance_lower(&estimate->instance, error);
    if (!estimate->lowered)
        return FALSE;
    g_autoptr(QissCounter) counter = qiss_counter_new(estimate->lowered->dag);
    estimate->lowered_rotation =
        *qiss_counter_block(counter, estimate->lowered->roots[QISS_ROOT_ROTATION]);
    return TRUE;
}

static gboolean price(QissEstimate *estimate, gboolean components, GError **error)
{
    const QissInstance *instance = &estimate->instance;
    const QissEstimateOptions *options = &estimate->options;
    QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    mpz_set(cost->rotations, instance->setup.rotations);
    cost->is_known =
        !options->search || qiss_search_forecast_rotations(&estimate->forecast, &instance->problem,
                                                           options->price, cost->rotations);
    if (mpz_sizeinbase(cost->rotations, 2) > QISS_MAX_RUN_BITS + 1)
        return QISS_FAIL(error, LIMIT, "the run is past the limit of 2^%d rotations",
                         QISS_MAX_RUN_BITS);
    cost->logical = qiss_logical_new();
    if (!qiss_logical_count(cost->logical, estimate->lowered,
                            cost->is_known ? instance->problem.days : G_MAXINT64, cost->rotations,
                            error))
        return FALSE;
    qiss_logical_count_t_total(cost->logical, options->error_budget);
    g_autoptr(QissCounter) counter = qiss_counter_new(estimate->lowered->dag);
    if (components)
        cost->components = qiss_components_list(counter, estimate->lowered, QISS_AS_EXECUTED,
                                                mpz_sgn(cost->rotations) > 0);
    return !options->hardware.name || !cost->is_known ||
           (cost->physical = qiss_physical_estimate(cost->logical, &options->hardware, error));
}

QissEstimate *qiss_estimate_new(const QissSetup *setup, const QissEstimateOptions *options,
                                gboolean components, QissEstimateCache *cache, GError **error)
{
    g_autoptr(QissEstimate) estimate = g_new0(QissEstimate, 1);
    QissInstance *instance = &estimate->instance;
    estimate->options = *options;
    mpz_init(estimate->fault_tolerant.rotations);
    if (!qiss_instance_init(instance, setup, error) || !qiss_instance_build(instance, 0, error))
        return NULL;

    g_autoptr(QissCounter) counter = qiss_counter_new(instance->program->dag);
    /* With no rotation there is no oracle to count the preparation in. */
    gboolean rotates = mpz_sgn(setup->rotations) > 0;
    QissAccounting tabled = rotates ? QISS_AS_TABLED : QISS_AS_EXECUTED;
    estimate->totals[QISS_AS_TABLED] = qiss_counter_search(counter, instance->program, tabled);
    estimate->totals[QISS_AS_EXECUTED] =
        qiss_counter_search(counter, instance->program, QISS_AS_EXECUTED);
    estimate->registers = qiss_program_registers(instance->program);
    estimate->shortfall = find_shortfall(instance);
    if (components)
        estimate->components = qiss_components_list(counter, instance->program, tabled, rotates);
    if (options->formula)
        qiss_formulas_find(&estimate->formulas, instance, counter, tabled, &cache->formulas);
    if (options->general_column || options->formula)
        qiss_formulas_find_general(&estimate->formulas, instance);
    if (options->search)
        estimate->forecast = qiss_search_forecast_find(instance, &cache->forecast);
    if ((options->shows_table && options->table == QISS_TABLE_OPERATORS &&
         !list_operators(estimate, error)) ||
        ((options->search || qiss_estimate_is_priced(options)) && !lower(estimate, error)) ||
        (qiss_estimate_is_priced(options) && !price(estimate, components, error)))
        return NULL;
    return g_steal_pointer(&estimate);
}

void qiss_estimate_free(QissEstimate *estimate)
{
    QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    g_clear_pointer(&estimate->registers, g_array_unref);
    g_clear_pointer(&estimate->components, g_array_unref);
    g_clear_pointer(&estimate->operators, g_array_unref);
    g_clear_pointer(&estimate->formulas.general, g_array_unref);
    g_clear_pointer(&cost->components, g_array_unref);
    g_clear_pointer(&estimate->lowered, qiss_program_free);
    g_clear_pointer(&cost->logical, qiss_logical_free);
    g_clear_pointer(&cost->physical, qiss_physical_free);
    mpz_clear(cost->rotations);
    qiss_instance_clear(&estimate->instance);
    g_free(estimate);
}

void qiss_estimate_cache_clear(QissEstimateCache *cache)
{
    qiss_search_forecast_cache_clear(&cache->forecast);
    g_clear_pointer(&cache->formulas.ranges, g_array_unref);
}
