#include "command/common/keeps-optimum.h"
#include "plant/solve/planner.h"

#define SOLVER_SECONDS 1

QissOptimumCheck qiss_optimum_check_from_cost(const QissInstance *instance, gint64 least,
                                              gboolean is_proved)
{
    QissOptimumCheck check = {QISS_KEEPS_ONE, least, least, instance->problem.lower_bound};
    if (instance->setup.encoding != QISS_GUIDED || least == check.lower_bound)
        return check;
    QissProblem plain = instance->problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution =
        qiss_solve(&plain, (QissEffort){.seconds = SOLVER_SECONDS, .untimed = TRUE},
                   instance->setup.progress, NULL);
    if (solution && solution->schedule && (least < 0 || solution->cost < least))
        check.cheapest_known = solution->cost;
    if (solution)
        check.lower_bound =
            solution->is_proved && solution->schedule ? solution->cost : solution->lower_bound;
    if (least < 0 || least > check.lower_bound)
        check.keeps =
            is_proved && check.cheapest_known != least ? QISS_KEEPS_NONE : QISS_KEEPS_UNKNOWN;
    return check;
}

QissOptimumCheck qiss_optimum_check_by_solving(const QissInstance *instance)
{
    g_autoptr(QissSolution) solution =
        instance->setup.encoding == QISS_GUIDED
            ? qiss_solve(&instance->problem,
                         (QissEffort){.seconds = SOLVER_SECONDS, .untimed = TRUE},
                         instance->setup.progress, NULL)
            : NULL;
    return qiss_optimum_check_from_cost(instance,
                                        solution && solution->schedule ? solution->cost : -1,
                                        solution && solution->is_proved);
}
