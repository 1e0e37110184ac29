#include "command/common/keeps-optimum.h"
#include "plant/solve/planner.h"

/* The work that the solver may do. More would leave fewer answers unknown. */
#define SOLVER_SECONDS 1

/* Returns NULL if the problem is too large for the solver. */
static QissSolution *solve_briefly(const QissProblem *problem, const QissProgress *progress)
{
    QissEffort effort = {.seconds = SOLVER_SECONDS, .untimed = TRUE};
    return qiss_solve(problem, effort, progress, NULL);
}

/* Updates the cheapest known cost and the lower bound by solving without the encoding. */
static void compare_with_all_schedules(QissOptimumCheck *check, const QissInstance *instance)
{
    QissProblem plain = instance->problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution = solve_briefly(&plain, instance->setup.progress);
    if (!solution)
        return;
    if (solution->schedule && (check->cheapest_known < 0 || solution->cost < check->cheapest_known))
        check->cheapest_known = solution->cost;
    gboolean is_optimum = solution->is_proved && solution->schedule;
    check->lower_bound = is_optimum ? solution->cost : solution->lower_bound;
}

QissOptimumCheck qiss_optimum_check_from_cost(const QissInstance *instance, gint64 cheapest_encoded,
                                              gboolean is_proved)
{
    QissOptimumCheck check = {
        .keeps = QISS_KEEPS_ONE,
        .cheapest_encoded = cheapest_encoded,
        .cheapest_known = cheapest_encoded,
        .lower_bound = instance->problem.lower_bound,
    };
    if (instance->setup.encoding != QISS_GUIDED || cheapest_encoded == check.lower_bound)
        return check;

    compare_with_all_schedules(&check, instance);
    /* A code word that meets the lower bound is optimal. */
    if (cheapest_encoded >= 0 && cheapest_encoded <= check.lower_bound)
        return check;
    /* To deny it takes a cheaper schedule, and a proof that no code word can match that. */
    gboolean found_cheaper = check.cheapest_known != cheapest_encoded;
    check.keeps = is_proved && found_cheaper ? QISS_KEEPS_NONE : QISS_KEEPS_UNKNOWN;
    return check;
}

QissOptimumCheck qiss_optimum_check_by_solving(const QissInstance *instance)
{
    g_autoptr(QissSolution) solution = NULL;
    if (instance->setup.encoding == QISS_GUIDED)
        solution = solve_briefly(&instance->problem, instance->setup.progress);
    gint64 cheapest_encoded = solution && solution->schedule ? solution->cost : -1;
    return qiss_optimum_check_from_cost(instance, cheapest_encoded,
                                        solution && solution->is_proved);
}
