#include "plant/solve/exact-count.h"

/* The work ahead is forecast as this share of what the remaining steps would take at the present
 * number of states, because a frontier shrinks towards the end. It is a tuning choice, which
 * decides only how soon a count is given up. */
#define REMAINING_WORK_SHARE 0.4

gboolean qiss_exact_count_run(QissFrontier *frontier, double max_work, const QissProgress *progress)
{
    g_assert(frontier->mode != QISS_KEEP_ONE);
    gint64 steps = qiss_frontier_steps(frontier->problem);
    while (frontier->step < steps && frontier->current.count > 0) {
        double ahead = (double)frontier->current.count * qiss_frontier_step_work(frontier) *
                       (double)(steps - frontier->step);
        if (frontier->work + REMAINING_WORK_SHARE * ahead > max_work)
            return FALSE;
        if (!qiss_frontier_advance(frontier))
            return FALSE;
        qiss_progress_report(progress, "counting schedules", (double)frontier->step, (double)steps);
    }
    return TRUE;
}

/* Makes @view a read-only integer over the count of a current @state, and returns it. */
static mpz_srcptr count_of(mpz_t view, const QissFrontier *frontier, QissFrontierState *state)
{
    return mpz_roinit_n(view, qiss_frontier_state_count(frontier, state), frontier->current.limbs);
}

void qiss_exact_count_total(const QissFrontier *frontier, mpz_t total)
{
    mpz_set_ui(total, 0);
    for (gint64 i = 0; i < frontier->current.count; i++) {
        QissFrontierState *state = qiss_frontier_layer_state(&frontier->current, i);
        mpz_t view;
        mpz_add(total, total, count_of(view, frontier, state));
    }
}

static gboolean count_schedules(const QissProblem *problem, QissFrontierMode mode, gint64 ceiling,
                                double max_work, const QissProgress *progress, mpz_t total)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, mode, ceiling);
    if (!qiss_exact_count_run(&frontier, max_work, progress))
        return FALSE;
    qiss_exact_count_total(&frontier, total);
    return TRUE;
}

void qiss_exact_count_solution(const QissProblem *problem, double max_work,
                               const QissProgress *progress, QissSolution *solution)
{
    g_assert(solution->is_proved);
    if (!solution->schedule) {
        /* No schedule is valid, so both counts stay zero. */
        solution->has_n_optimal = TRUE;
        solution->has_n_valid = TRUE;
        return;
    }
    solution->has_n_optimal = count_schedules(problem, QISS_KEEP_CHEAPEST, solution->cost, max_work,
                                              progress, solution->n_optimal);
    /* The second count visits every state of the first, so it cannot succeed where that failed. */
    if (solution->has_n_optimal)
        solution->has_n_valid = count_schedules(problem, QISS_KEEP_ALL, QISS_INFINITE_COST,
                                                max_work, progress, solution->n_valid);
}

GArray *qiss_exact_count_histogram(const QissProblem *problem, gint64 ceiling, double *work_left,
                                   const QissProgress *progress)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, QISS_KEEP_BY_COST, ceiling);
    if (!qiss_exact_count_run(&frontier, *work_left, progress))
        return NULL;
    *work_left -= frontier.work;
    GArray *histogram = g_array_new(FALSE, FALSE, sizeof(QissHistogramBin));
    for (gint64 i = 0; i < frontier.current.count; i++) {
        QissFrontierState *state = qiss_frontier_layer_state(&frontier.current, i);
        mpz_t view;
        QissHistogramBin bin = {.cost = state->cost,
                                .volume = qiss_line_state_volume(problem->model, state->words),
                                .schedules = qiss_real_of_big(count_of(view, &frontier, state))};
        g_array_append_val(histogram, bin);
    }
    return histogram;
}
