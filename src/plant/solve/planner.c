/* A line with few levels gets the table. Any other gets ever wider beams, until one meets the floor
 * or drops no state. Time is measured out as work, so that a seed gives one result. */
#include "plant/solve/planner.h"
#include "base/memory.h"
#include "plant/encoding/encoding.h"
#include "plant/solve/beam.h"
#include "plant/solve/exact-count.h"
#include "plant/solve/meet-in-the-middle.h"
#include "plant/solve/random-search.h"

#include <math.h>

#define DEFAULT_SECONDS 5
#define BEAM_WORK_PER_SECOND 8e6
#define EXACT_COUNT_WORK_PER_SECOND 6e6
#define TABLE_WORK_PER_SECOND 1.5e9

#define SMALL_TABLE_MAX_TRIES 2e4
#define LARGE_TABLE_MAX_WORK 3e11
#define NARROWEST_BEAM_MAX_WORK 2e9
#define MAX_ORIGIN_BYTES 2e8
#define FIRST_WIDTH 16
#define WIDENING 4

typedef struct {
    const QissProblem *problem;
    QissEffort effort;
    const QissProgress *progress;
    double seconds;
    gint64 deadline;
    QissSolution *solution;
} Solver;

static void set_schedule(const Solver *solver, guint8 *schedule)
{
    QissSolution *solution = solver->solution;
    g_free(solution->schedule);
    solution->schedule = schedule;
    solution->cost = qiss_schedule_evaluate(solver->problem, schedule).cost;
}

static gboolean run_beams(const Solver *solver, GError **error)
{
    const QissProblem *problem = solver->problem;
    QissSolution *solution = solver->solution;
    g_auto(QissFrontier) start;
    qiss_frontier_init(&start, problem, QISS_KEEP_ONE, 0);
    double steps = (double)qiss_frontier_steps(problem);
    double work_for_one = steps * qiss_frontier_step_work(&start);
    double left = solver->seconds * BEAM_WORK_PER_SECOND;
    if (work_for_one > (solver->effort.untimed ? left : NARROWEST_BEAM_MAX_WORK))
        return QISS_FAIL(error, LIMIT,
                         "too large to solve: %" G_GINT64_FORMAT
                         " shifts of %d shops are past the limit even for "
                         "the narrowest search",
                         problem->shifts, problem->model->n_shops);
    for (double last = 0; solution->cost > solution->lower_bound;) {
        double width = floor(fmin(fmax(WIDENING * last, FIRST_WIDTH),
                                  fmin(left / work_for_one, MAX_ORIGIN_BYTES / 4 / steps)));
        if (last > 0 && width < 1.5 * last)
            return TRUE;
        width = fmax(1, width);
        if (!qiss_memory_check(steps * (4 * width + 6), "solving", last > 0 ? NULL : error))
            return last > 0;
        QissBeamResult find = qiss_beam_search(
            problem, &(QissBeamOptions){(gint64)width, solution->cost - 1, solver->effort.seed,
                                        solver->deadline, solver->progress});
        solution->timed_out = find.gave_up && solver->deadline;
        if (find.schedule)
            set_schedule(solver, find.schedule);
        if (find.gave_up)
            return TRUE;
        if (find.is_exhaustive)
            break;
        left -= find.work;
        last = width;
    }
    solution->is_proved = TRUE;
    return TRUE;
}

static gboolean count(const Solver *solver, QissFrontierMode keep, gint64 ceiling, mpz_t total)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, solver->problem, keep, ceiling);
    if (!qiss_exact_count_run(&frontier, solver->seconds * EXACT_COUNT_WORK_PER_SECOND,
                              solver->progress))
        return FALSE;
    qiss_exact_count_total(&frontier, total);
    return TRUE;
}

/* A beam cannot keep to guided tables, so past the table's reach their words are drawn. */
static void solve_guided(const Solver *solver)
{
    QissGraphLimits limits = {QISS_MAX_TRIES / 10, solver->seconds * TABLE_WORK_PER_SECOND};
    if (qiss_meet_in_the_middle(solver->problem, solver->effort.counts, limits, solver->progress,
                                solver->solution) ||
        solver->effort.untimed)
        return;
    g_auto(QissRandomSearch) draws =
        qiss_random_search(solver->problem, solver->effort.seed, solver->progress);
    if (draws.best)
        set_schedule(solver, g_steal_pointer(&draws.best));
    solver->solution->is_proved = solver->solution->cost <= solver->solution->lower_bound;
}

static gint64 initial_lower_bound(const QissProblem *problem)
{
    g_autoptr(QissLowerBound) floor = qiss_lower_bound_new(problem);
    gint64 rest =
        qiss_lower_bound_remaining(floor, (const gint64[QISS_MAX_SHOPS]){0}, 0, &(double){0});
    return MAX(rest, problem->lower_bound);
}

static gboolean solve_sparsely(const Solver *solver, GError **error)
{
    QissSolution *solution = solver->solution;
    if (!run_beams(solver, error))
        return FALSE;
    if (solver->effort.counts && solution->is_proved) {
        solution->has_n_optimal = !solution->schedule || count(solver, QISS_KEEP_CHEAPEST,
                                                               solution->cost, solution->n_optimal);
        solution->has_n_valid =
            !solution->schedule ||
            (solution->has_n_optimal &&
             count(solver, QISS_KEEP_ALL, QISS_INFINITE_COST, solution->n_valid));
    }
    if (solver->effort.seconds > 0 ||
        (solution->is_proved && (solution->has_n_valid || !solver->effort.counts)))
        return TRUE;
    const QissGraphLimits patient = {
        QISS_MAX_TRIES / (solver->problem->model->n_products > 1 ? 20 : 1), LARGE_TABLE_MAX_WORK};
    if (!qiss_meet_in_the_middle(solver->problem, solver->effort.counts, patient, solver->progress,
                                 solution) &&
        !solution->is_proved && solver->effort.counts)
        qiss_meet_in_the_middle(solver->problem, FALSE, patient, solver->progress, solution);
    return TRUE;
}

QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error)
{
    QissProblem free_of_cost = *problem;
    free_of_cost.tests_cost = FALSE;
    g_autoptr(QissSolution) solution = g_new0(QissSolution, 1);
    mpz_inits(solution->n_optimal, solution->n_valid, NULL);
    solution->cost = QISS_INFINITE_COST;
    solution->lower_bound = initial_lower_bound(problem);
    gboolean timed = effort.seconds > 0 && !effort.untimed;
    Solver solver = {&free_of_cost,
                     effort,
                     progress,
                     effort.seconds > 0 ? effort.seconds : DEFAULT_SECONDS,
                     timed ? g_get_monotonic_time() + (gint64)(effort.seconds * G_USEC_PER_SEC) : 0,
                     solution};
    /* Without the counts, a beam is mostly quicker than any but a small table. */
    QissGraphLimits soon = {SMALL_TABLE_MAX_TRIES,
                            TABLE_WORK_PER_SECOND *
                                (effort.counts ? solver.seconds : fmin(solver.seconds, 0.35))};
    g_autofree char *why_infeasible = qiss_problem_why_infeasible(problem);
    if (why_infeasible) {
        solution->is_proved = TRUE;
        solution->has_n_optimal = solution->has_n_valid = effort.counts;
    } else if (qiss_problem_encoding_kind(problem) == QISS_GUIDED) {
        solve_guided(&solver);
    } else if (!(qiss_graph_is_small(problem->model) &&
                 qiss_meet_in_the_middle(&free_of_cost, effort.counts, soon, progress, solution)) &&
               !solve_sparsely(&solver, error)) {
        return NULL;
    }
    if (!solution->schedule)
        return g_steal_pointer(&solution);
    QissVerdict verdict = qiss_schedule_evaluate(&free_of_cost, solution->schedule);
    solution->volume = verdict.volume;
    if (verdict.broken_rule != QISS_RULE_NONE || verdict.cost != solution->cost ||
        verdict.cost < solution->lower_bound)
        return QISS_FAIL_NULL(
            error, FAILED,
            "the solver's schedule fails the line's own rules; this is a fault in qiss");
    return g_steal_pointer(&solution);
}
