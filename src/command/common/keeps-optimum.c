#include "command/common/keeps-optimum.h"
#include "plant/solve/planner.h"

#define SOLVER_SECONDS 1

QissOptimumCheck qiss_optimum_check_from_cost(const QissInstance *subject, gint64 least,
                                              gboolean is_proved)
{
    QissOptimumCheck fidelity = {QISS_KEEPS_ONE, least, least, subject->problem.lower_bound};
    if (subject->setup.encoding != QISS_GUIDED || least == fidelity.lower_bound)
        return fidelity;
    QissProblem plain = subject->problem;
    qiss_problem_set_encoding(&plain, NULL);
    g_autoptr(QissSolution) solution =
        qiss_solve(&plain, (QissEffort){.seconds = SOLVER_SECONDS, .untimed = TRUE},
                   subject->setup.progress, NULL);
    if (solution && solution->schedule && (least < 0 || solution->cost < least))
        fidelity.cheapest_known = solution->cost;
    if (solution)
        fidelity.lower_bound =
            solution->is_proved && solution->schedule ? solution->cost : solution->lower_bound;
    if (least < 0 || least > fidelity.lower_bound)
        fidelity.keeps =
            is_proved && fidelity.cheapest_known != least ? QISS_KEEPS_NONE : QISS_KEEPS_UNKNOWN;
    return fidelity;
}

QissOptimumCheck qiss_optimum_check_by_solving(const QissInstance *subject)
{
    g_autoptr(QissSolution) solution =
        subject->setup.encoding == QISS_GUIDED
            ? qiss_solve(&subject->problem,
                         (QissEffort){.seconds = SOLVER_SECONDS, .untimed = TRUE},
                         subject->setup.progress, NULL)
            : NULL;
    return qiss_optimum_check_from_cost(subject,
                                        solution && solution->schedule ? solution->cost : -1,
                                        solution && solution->is_proved);
}
