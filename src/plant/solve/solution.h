/* What is known of a problem's cheapest valid schedule. The planner starts with an empty solution,
 * and each method that it runs adds what it finds. */
#pragma once

#include "plant/model/schedule.h"

typedef struct {
    guint8 *schedule; /* The cheapest valid schedule that was found, or NULL. */
    gint64 cost;      /* In cost units (model.h), or QISS_INFINITE_COST without a schedule. */
    gint64 volume;    /* Its volume, of all products together. */
    /* No valid schedule is cheaper or, if @schedule is NULL, none exists. */
    gboolean is_proved;
    gint64 lower_bound; /* No valid schedule costs less than this. */
    /* The clock ended the search, so another run may find another schedule. */
    gboolean timed_out;
    gboolean has_n_optimal; /* Whether @n_optimal is known. */
    gboolean has_n_valid;   /* Whether @n_valid is known. */
    mpz_t n_optimal;        /* The number of valid schedules of the least cost. */
    mpz_t n_valid;          /* The number of all valid schedules. */
} QissSolution;

/* Makes @schedule the best one known, and takes ownership of it. */
static inline void qiss_solution_take_schedule(QissSolution *solution, const QissProblem *problem,
                                               guint8 *schedule)
{
    g_free(solution->schedule);
    solution->schedule = schedule;
    solution->cost = qiss_schedule_evaluate(problem, schedule).cost;
}

static inline void qiss_solution_free(QissSolution *solution)
{
    mpz_clears(solution->n_optimal, solution->n_valid, NULL);
    g_free(solution->schedule);
    g_free(solution);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSolution, qiss_solution_free)
