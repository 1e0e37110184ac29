#include "plant/solve/exact-count.h"

/* Frontiers shrink towards the end, so of the steps that are left only a share is reckoned in. */
#define REMAINING_WORK_SHARE 0.4

gboolean qiss_exact_count_run(QissFrontier *frontier, double max_work, const QissProgress *progress)
{
    gint64 steps = qiss_frontier_steps(frontier->problem);
    while (frontier->step < steps && frontier->current.count > 0) {
        double ahead = (double)frontier->current.count * qiss_frontier_step_work(frontier) *
                       (double)(steps - frontier->step);
        if (frontier->work + REMAINING_WORK_SHARE * ahead > max_work ||
            !qiss_frontier_advance(frontier))
            return FALSE;
        qiss_progress_report(progress, "counting schedules", (double)frontier->step, (double)steps);
    }
    return TRUE;
}

void qiss_exact_count_total(const QissFrontier *frontier, mpz_t total)
{
    mpz_set_ui(total, 0);
    for (gint64 i = 0; i < frontier->current.count; i++) {
        mpz_t view;
        mpz_add(total, total,
                mpz_roinit_n(view,
                             qiss_frontier_state_count(
                                 frontier, qiss_frontier_layer_state(&frontier->current, i)),
                             frontier->current.limbs));
    }
}
