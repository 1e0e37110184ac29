#include "study/solution.h"

QissAnswer *qiss_study_solution(const QissSetup *setup, const QissSolveOptions *options,
                                GError **error)
{
    g_autoptr(QissAnswer) answer = g_new0(QissAnswer, 1);
    const QissProblem *problem = &answer->subject.problem;
    answer->counted = !options->no_count;
    if (!qiss_subject_init(&answer->subject, setup, error) ||
        (options->spectrum &&
         !(answer->spectrum = qiss_spectrum_find(problem, setup->progress, error))))
        return NULL;
    answer->solution = qiss_solve(problem, answer->counted ? QISS_SOLVE_AND_COUNT : QISS_SOLVE,
                                  setup->progress, error);
    return answer->solution ? g_steal_pointer(&answer) : NULL;
}

void qiss_answer_free(QissAnswer *answer)
{
    g_clear_pointer(&answer->solution, qiss_solution_free);
    g_clear_pointer(&answer->spectrum, g_array_unref);
    g_free(answer);
}
