/* Counts schedules with a frontier that drops no state. */
#pragma once

#include "base/progress.h"
#include "plant/solve/frontier.h"

/* Takes @frontier through all steps. Gives up as soon as that is plainly more than @most_work. */
gboolean qiss_exact_count_run(QissFrontier *frontier, double max_work,
                              const QissProgress *progress);

/* The schedules that the frontier's states stand for. */
void qiss_exact_count_total(const QissFrontier *frontier, mpz_t total);
