#include "command/estimate/estimate.h"
#include "grover/oracle/fourier-widths.h"

static QissShortfall find_shortfall(const QissInstance *subject)
{
    if (subject->setup.qasm || subject->setup.construction != QISS_FOURIER ||
        !qiss_construction_supports_model(QISS_PUBLISHED, subject->problem.model))
        return (QissShortfall){0};
    QissFourierWidths ours;
    QissFourierWidths theirs;
    qiss_fourier_widths_init(&ours, &subject->problem, FALSE);
    qiss_fourier_widths_init(&theirs, &subject->problem, TRUE);
    gboolean in_volume = ours.volume > theirs.volume;
    return (QissShortfall){ours.volume - theirs.volume + ours.cost - theirs.cost, in_volume,
                           in_volume ? theirs.volume : theirs.cost,
                           in_volume ? ours.volume : ours.cost};
}

/* Table 4 has each operator whole and decomposed, whichever the rest of the estimate is. */
static gboolean list_operators(QissEstimate *estimate, GError **error)
{
    const QissInstance *subject = &estimate->instance;
    g_autoptr(QissProgram) whole =
        qiss_oracle_build(&subject->problem, subject->setup.construction, 0, error);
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
    const QissInstance *subject = &estimate->instance;
    const QissEstimateOptions *options = &estimate->options;
    QissFaultTolerantCost *pricing = &estimate->fault_tolerant;
    mpz_set(pricing->rotations, subject->setup.rotations);
    pricing->is_known =
        !options->search || qiss_search_forecast_rotations(&estimate->forecast, &subject->problem,
                                                           options->price, pricing->rotations);
    if (mpz_sizeinbase(pricing->rotations, 2) > QISS_MAX_RUN_BITS + 1)
        return QISS_FAIL(error, LIMIT, "the run is past the limit of 2^%d rotations",
                         QISS_MAX_RUN_BITS);
    pricing->logical = qiss_logical_new();
    if (!qiss_logical_count(pricing->logical, estimate->lowered,
                            pricing->is_known ? subject->problem.days : G_MAXINT64,
                            pricing->rotations, error))
        return FALSE;
    qiss_logical_count_t_total(pricing->logical, options->error_budget);
    g_autoptr(QissCounter) counter = qiss_counter_new(estimate->lowered->dag);
    if (components)
        pricing->components = qiss_components_list(counter, estimate->lowered, QISS_AS_EXECUTED,
                                                   mpz_sgn(pricing->rotations) > 0);
    return !options->hardware.name || !pricing->is_known ||
           (pricing->physical =
                qiss_physical_estimate(pricing->logical, &options->hardware, error));
}

QissEstimate *qiss_estimate_new(const QissSetup *setup, const QissEstimateOptions *options,
                                gboolean components, QissEstimateCache *memo, GError **error)
{
    g_autoptr(QissEstimate) estimate = g_new0(QissEstimate, 1);
    QissInstance *subject = &estimate->instance;
    estimate->options = *options;
    mpz_init(estimate->fault_tolerant.rotations);
    if (!qiss_instance_init(subject, setup, error) || !qiss_instance_build(subject, 0, error))
        return NULL;

    g_autoptr(QissCounter) counter = qiss_counter_new(subject->program->dag);
    /* With no rotation there is no oracle to count the preparation in. */
    gboolean rotates = mpz_sgn(setup->rotations) > 0;
    QissAccounting tabled = rotates ? QISS_AS_TABLED : QISS_AS_EXECUTED;
    estimate->totals[QISS_AS_TABLED] = qiss_counter_search(counter, subject->program, tabled);
    estimate->totals[QISS_AS_EXECUTED] =
        qiss_counter_search(counter, subject->program, QISS_AS_EXECUTED);
    estimate->registers = qiss_program_registers(subject->program);
    estimate->shortfall = find_shortfall(subject);
    if (components)
        estimate->components = qiss_components_list(counter, subject->program, tabled, rotates);
    if (options->formula)
        qiss_formulas_find(&estimate->formulas, subject, counter, tabled, &memo->formulas);
    if (options->general_column || options->formula)
        qiss_formulas_find_general(&estimate->formulas, subject);
    if (options->search)
        estimate->forecast = qiss_search_forecast_find(subject, &memo->forecast);
    if ((options->shows_table && options->table == QISS_TABLE_OPERATORS &&
         !list_operators(estimate, error)) ||
        ((options->search || qiss_estimate_is_priced(options)) && !lower(estimate, error)) ||
        (qiss_estimate_is_priced(options) && !price(estimate, components, error)))
        return NULL;
    return g_steal_pointer(&estimate);
}

void qiss_estimate_free(QissEstimate *estimate)
{
    QissFaultTolerantCost *pricing = &estimate->fault_tolerant;
    g_clear_pointer(&estimate->registers, g_array_unref);
    g_clear_pointer(&estimate->components, g_array_unref);
    g_clear_pointer(&estimate->operators, g_array_unref);
    g_clear_pointer(&estimate->formulas.general, g_array_unref);
    g_clear_pointer(&pricing->components, g_array_unref);
    g_clear_pointer(&estimate->lowered, qiss_program_free);
    g_clear_pointer(&pricing->logical, qiss_logical_free);
    g_clear_pointer(&pricing->physical, qiss_physical_free);
    mpz_clear(pricing->rotations);
    qiss_instance_clear(&estimate->instance);
    g_free(estimate);
}

void qiss_estimate_cache_clear(QissEstimateCache *memo)
{
    qiss_search_forecast_cache_clear(&memo->forecast);
    g_clear_pointer(&memo->formulas.ranges, g_array_unref);
}
