#include "grover/oracle/fourier-widths.h"

#include <string.h>

/* The two sign tests also need the corridor to span less than half of the register. */
static int volume_bits(const QissProblem *problem)
{
    gint64 span = 0;
    for (int p = 0; p < problem->model->n_products; p++)
        span = MAX(span, problem->corridors[p].max - problem->corridors[p].min);
    return MAX(qiss_problem_volume_bits(problem), qiss_unsigned_bits(span) + 1);
}

/* Table 2: ceil(log2(dearest cost)), with no sign qubit. */
static int published_cost_bits(const QissProblem *problem)
{
    return MAX(1, qiss_unsigned_bits(problem->cost.max - 1));
}

void qiss_fourier_widths_init(QissFourierWidths *widths, const QissProblem *problem,
                              gboolean published)
{
    const QissModel *model = problem->model;
    *widths = (QissFourierWidths){.reuses_level = model->n_levels == 1 && !model->idles_when_full,
                                  .one_shift = problem->shifts == 1};
    for (int b = 0; b < model->n_buffers; b++) {
        QissBufferRange range = qiss_problem_buffer_range(problem, b);
        widths->level[b] =
            qiss_signed_bits(MIN(range.balance.min, -range.capacity - 1), range.peak);
        widths->first_level[b] = qiss_signed_bits(range.first_balance.min, range.first_balance.max);
        /* Several products' registers also hold their sum, and what is taken back from them. */
        gint64 least = -MAX(range.capacity + 1,
                            MAX(model->stage_output[b].max, model->stage_output[b + 1].max));
        if (model->n_products > 1)
            widths->level[b] = widths->first_level[b] = qiss_signed_bits(least, range.peak);
    }
    int volume = published ? 0 : volume_bits(problem);
    widths->volume = widths->reuses_level ? MAX(volume, widths->level[0]) : volume;
    if (problem->tests_cost)
        widths->cost =
            MAX(published_cost_bits(problem), published ? 0 : qiss_problem_cost_bits(problem));
}

/* Whether all of @values have the top bit @top, modulo 2^@bits. */
static gboolean all_have_top_bit(QissRange values, int bits, gint64 top)
{
    gint64 half = values.min >> (bits - 1);
    return values.min > values.max || (half == values.max >> (bits - 1) && (half & 1) == top);
}

static gboolean cost_test_holds(const QissProblem *problem, int bits)
{
    QissRange costs = qiss_problem_valid_costs(problem);
    QissRange gap = {costs.min - problem->threshold, costs.max - problem->threshold};
    return all_have_top_bit((QissRange){gap.min, MIN(gap.max, -1)}, bits, 1) &&
           all_have_top_bit((QissRange){MAX(gap.min, 0), gap.max}, bits, 0);
}

char *qiss_published_why_unsound(const QissProblem *problem)
{
    QissFourierWidths widths;
    qiss_fourier_widths_init(&widths, problem, TRUE);
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    if (widths.volume < volume_bits(problem))
        return g_strdup_printf("the published circuit can mark wrong schedules at %s: it tests the "
                               "volume modulo %ld, on %d qubits where %d are needed; the fourier "
                               "circuit is right at every size",
                               days, 1L << widths.volume, widths.volume, volume_bits(problem));
    if (!problem->tests_cost || cost_test_holds(problem, widths.cost))
        return NULL;
    g_autofree char *threshold = qiss_model_format_cost(problem->model, problem->threshold);
    return g_strdup_printf("the published circuit can mark wrong schedules at %s: a cost minus the "
                           "threshold %s need not fit its %d cost qubits; the fourier circuit is "
                           "right for every threshold",
                           days, threshold, widths.cost);
}

static gboolean has_widths(const QissProblem *like, gint64 days, gboolean published,
                           const QissFourierWidths *widths)
{
    QissProblem problem;
    if (!qiss_problem_init(&problem, like->model, days, NULL))
        return FALSE;
    problem.tests_cost = like->tests_cost;
    QissFourierWidths other;
    qiss_fourier_widths_init(&other, &problem, published);
    return memcmp(&other, widths, sizeof other) == 0;
}

/* A rounded tolerance can make a width step back, so bisection would not do. */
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
