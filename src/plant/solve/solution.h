/* What is known of a problem's cheapest schedule. */
#pragma once

#include "plant/model/schedule.h"

typedef struct {
    guint8 *schedule; /* NULL if none was found */
    gint64 cost, volume;
    gboolean is_proved; /* that no valid schedule is cheaper or, without one, that none exists */
    gint64 lower_bound; /* until then: none costs less than this */
    gboolean timed_out; /* the clock ended the search, so another run may end elsewhere */
    gboolean has_n_optimal, has_n_valid;
    mpz_t n_optimal, n_valid; /* numbers of schedules */
} QissSolution;

static inline void qiss_solution_free(QissSolution *solution)
{
    mpz_clears(solution->n_optimal, solution->n_valid, NULL);
    g_free(solution->schedule);
    g_free(solution);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSolution, qiss_solution_free)
