#include "grover/oracle/fourier-widths.h"

#include <string.h>

/* Returns the width at which the volume test is right. The two sign tests together accept the
 * volumes that equal one in the corridor modulo 2^width, provided that the corridor spans less than
 * half of the register. And no reachable volume outside the corridor may be among those. */
static int sound_volume_bits(const QissProblem *problem)
{
    gint64 span = 0;
    for (int p = 0; p < problem->model->n_products; p++)
        span = MAX(span, problem->corridors[p].max - problem->corridors[p].min);
    return MAX(qiss_problem_volume_bits(problem), qiss_unsigned_bits(span) + 1);
}

/* The paper's Table 2 has ceil(log2(highest cost)) qubits, and none for a sign. */
static int published_cost_bits(const QissProblem *problem)
{
    return MAX(1, qiss_unsigned_bits(problem->cost.max - 1));
}

/* A level goes up to the buffer's peak. It goes lowest either when the demand is taken from it, or
 * when the capacity test subtracts capacity + 1 from an empty buffer. */
static void size_level(QissFourierWidths *widths, const QissProblem *problem, int buffer)
{
    const QissModel *model = problem->model;
    QissBufferRange range = qiss_problem_buffer_range(problem, buffer);
    if (model->n_products == 1) {
        gint64 lowest = MIN(range.balance.min, -range.capacity - 1);
        widths->level[buffer] = qiss_signed_bits(lowest, range.peak);
        widths->first_level[buffer] =
            qiss_signed_bits(range.first_balance.min, range.first_balance.max);
        return;
    }
    /* With several products, a register may also hold the sum of all their levels. And it may lose
     * a whole stage's output: the next stage's as demand, or its own stage's when that idles. */
    gint64 max_output = MAX(model->stage_output[buffer].max, model->stage_output[buffer + 1].max);
    gint64 lowest = -MAX(range.capacity + 1, max_output);
    widths->level[buffer] = qiss_signed_bits(lowest, range.peak);
    widths->first_level[buffer] = widths->level[buffer];
}

void qiss_fourier_widths_init(QissFourierWidths *widths, const QissProblem *problem,
                              gboolean published)
{
    const QissModel *model = problem->model;
    *widths = (QissFourierWidths){.reuses_level = model->n_levels == 1 && !model->idles_when_full,
                                  .one_shift = problem->shifts == 1};
    for (int b = 0; b < model->n_buffers; b++)
        size_level(widths, problem, b);

    /* Start from the paper's widths, and widen them for `fourier` where they are not enough. */
    if (widths->reuses_level)
        widths->volume = widths->level[0];
    if (problem->tests_cost)
        widths->cost = published_cost_bits(problem);
    if (published)
        return;
    widths->volume = MAX(widths->volume, sound_volume_bits(problem));
    if (problem->tests_cost)
        widths->cost = MAX(widths->cost, qiss_problem_cost_bits(problem));
}

/* Returns whether all of @values have the top bit @top, modulo 2^@bits. The top bit alternates
 * between blocks of 2^(bits - 1) integers, so both ends must lie in one block of the right kind. */
static gboolean all_have_top_bit(QissRange values, int bits, gint64 top)
{
    if (values.min > values.max)
        return TRUE;
    gint64 first_block = values.min >> (bits - 1);
    gint64 last_block = values.max >> (bits - 1);
    return first_block == last_block && (first_block & 1) == top;
}

/* Returns whether the top one of @bits is the true sign of every valid cost minus the threshold. */
static gboolean cost_test_holds(const QissProblem *problem, int bits)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    QissRange difference = {costs.min - problem->threshold, costs.max - problem->threshold};
    QissRange negative = {difference.min, MIN(difference.max, -1)};
    QissRange not_negative = {MAX(difference.min, 0), difference.max};
    return all_have_top_bit(negative, bits, 1) && all_have_top_bit(not_negative, bits, 0);
}

char *qiss_published_why_unsound(const QissProblem *problem)
{
    QissFourierWidths widths;
    qiss_fourier_widths_init(&widths, problem, TRUE);
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    int needed = sound_volume_bits(problem);
    if (widths.volume < needed)
        return g_strdup_printf("the published circuit can mark wrong schedules at %s: it tests the "
                               "volume modulo %ld, on %d qubits where %d are needed; the fourier "
                               "circuit is right at every size",
                               days, 1L << widths.volume, widths.volume, needed);
    if (!problem->tests_cost || cost_test_holds(problem, widths.cost))
        return NULL;
    g_autofree char *threshold = qiss_model_format_cost(problem->model, problem->threshold);
    return g_strdup_printf("the published circuit can mark wrong schedules at %s: a cost minus the "
                           "threshold %s need not fit its %d cost qubits; the fourier circuit is "
                           "right for every threshold",
                           days, threshold, widths.cost);
}

/* Returns whether @original, taken over @days instead, is within the limits and has @widths. */
static gboolean has_widths(const QissProblem *original, gint64 days, gboolean published,
                           const QissFourierWidths *widths)
{
    QissProblem problem;
    if (!qiss_problem_init(&problem, original->model, days, NULL))
        return FALSE;
    problem.tests_cost = original->tests_cost;
    QissFourierWidths other;
    qiss_fourier_widths_init(&other, &problem, published);
    return memcmp(&other, widths, sizeof other) == 0;
}

/* The tolerance is rounded, so a width can shrink as the days grow. Bisection would miss that. */
QissRange qiss_fourier_widths_constant_days(const QissProblem *problem, gboolean published)
{
    QissFourierWidths widths;
    qiss_fourier_widths_init(&widths, problem, published);
    QissRange days = {problem->days, problem->days};
    while (has_widths(problem, days.min - 1, published, &widths))
        days.min--;
    while (has_widths(problem, days.max + 1, published, &widths))
        days.max++;
    return days;
}
