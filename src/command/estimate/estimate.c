#include "command/estimate/estimate.h"

/* Table 5 counts the preparation as a part of the oracle. A run without Grover rotations has no
 * oracle, so it is counted as executed. */
static QissAccounting tabled_accounting(const QissSetup *setup)
{
    return mpz_sgn(setup->rotations) > 0 ? QISS_AS_TABLED : QISS_AS_EXECUTED;
}

static void count_gates(QissEstimate *estimate, QissCounter *counter, gboolean lists_components)
{
    const QissSetup *setup = &estimate->instance.setup;
    const QissProgram *program = estimate->instance.program;
    QissAccounting tabled = tabled_accounting(setup);
    estimate->totals[QISS_AS_TABLED] = qiss_counter_search(counter, program, tabled);
    estimate->totals[QISS_AS_EXECUTED] = qiss_counter_search(counter, program, QISS_AS_EXECUTED);
    estimate->registers = qiss_program_registers(program);
    if (lists_components)
        estimate->components =
            qiss_components_list(counter, program, tabled, mpz_sgn(setup->rotations) > 0);
}

/* Table 4 has each operator both whole and decomposed. So it is read off a build without any
 * rewriting, whatever the rest of the estimate uses. */
static gboolean list_operators(QissEstimate *estimate, GError **error)
{
    const QissInstance *instance = &estimate->instance;
    g_autoptr(QissProgram) whole =
        qiss_oracle_build(&instance->problem, instance->setup.construction, 0, error);
    if (!whole)
        return FALSE;
    estimate->operators = qiss_operators_list(whole);
    return TRUE;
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

/* Prices the setup's Grover rotations or, for a search, those of the chosen plan. */
static gboolean price(QissEstimate *estimate, gboolean lists_components, GError **error)
{
    const QissInstance *instance = &estimate->instance;
    const QissEstimateOptions *options = &estimate->options;
    QissFaultTolerantCost *cost = &estimate->fault_tolerant;
    g_assert(estimate->lowered);
    mpz_set(cost->rotations, instance->setup.rotations);
    cost->is_known = TRUE;
    if (options->search)
        cost->is_known = qiss_search_forecast_rotations(&estimate->forecast, &instance->problem,
                                                        options->price, cost->rotations);
    if (mpz_sizeinbase(cost->rotations, 2) > QISS_MAX_RUN_BITS + 1)
        return QISS_FAIL(error, LIMIT, "the run is past the limit of 2^%d rotations",
                         QISS_MAX_RUN_BITS);

    /* Depths are slow, and are skipped past a limit of days. An unknown cost shows none, so it
     * claims to be past that limit. */
    gint64 days = cost->is_known ? instance->problem.days : G_MAXINT64;
    cost->logical = qiss_logical_new();
    if (!qiss_logical_count(cost->logical, estimate->lowered, days, cost->rotations, error))
        return FALSE;
    qiss_logical_count_t_total(cost->logical, options->error_budget);
    if (lists_components) {
        g_autoptr(QissCounter) counter = qiss_counter_new(estimate->lowered->dag);
        cost->components = qiss_components_list(counter, estimate->lowered, QISS_AS_EXECUTED,
                                                mpz_sgn(cost->rotations) > 0);
    }

    if (!options->hardware.name || !cost->is_known)
        return TRUE;
    cost->physical = qiss_physical_estimate(cost->logical, &options->hardware, error);
    return cost->physical != NULL;
}

QissEstimate *qiss_estimate_new(const QissSetup *setup, const QissEstimateOptions *options,
                                gboolean lists_components, QissEstimateCache *cache, GError **error)
{
    g_autoptr(QissEstimate) estimate = g_new0(QissEstimate, 1);
    QissInstance *instance = &estimate->instance;
    estimate->options = *options;
    mpz_init(estimate->fault_tolerant.rotations);
    if (!qiss_instance_init(instance, setup, error) || !qiss_instance_build(instance, 0, error))
        return NULL;

    g_autoptr(QissCounter) counter = qiss_counter_new(instance->program->dag);
    count_gates(estimate, counter, lists_components);
    if (options->formula)
        qiss_formulas_find(&estimate->formulas, instance, counter, tabled_accounting(setup),
                           &cache->formulas);
    if (options->general_column || options->formula)
        qiss_formulas_find_general(&estimate->formulas, instance);
    if (options->search)
        estimate->forecast = qiss_search_forecast_find(instance, &cache->forecast);

    gboolean shows_operators = options->shows_table && options->table == QISS_TABLE_OPERATORS;
    if (shows_operators && !list_operators(estimate, error))
        return NULL;
    gboolean is_priced = qiss_estimate_is_priced(options);
    if ((options->search || is_priced) && !lower(estimate, error))
        return NULL;
    if (is_priced && !price(estimate, lists_components, error))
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
