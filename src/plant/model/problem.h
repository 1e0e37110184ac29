/* A line over a number of days: its constraints, and the ranges that its quantities can take. */
#pragma once

#include "plant/model/model.h"

#define QISS_MAX_DAYS 1000000
#define QISS_MAX_PROVED_SHIFTS 5000

typedef struct QissEncoding QissEncoding;

typedef struct {
    const QissModel *model;
    gint64 days, shifts;
    const QissEncoding *encoding; /* NULL for plain */
    int shift_bits;               /* the searched qubits of one shift, */
    gint64 decision_bits;         /* and of all */
    guint64 sample_seed; /* unless it is 0, an index numbers the words of a random pool with this
                            seed */
    QissRange corridors[QISS_MAX_PRODUCTS]; /* the volumes that are allowed */
    QissRange volumes[QISS_MAX_PRODUCTS];   /* no schedule's volume lies outside */
    QissRange corridor, volume;             /* their sums */
    QissRange cost;       /* the cheapest and the dearest schedule, valid or not */
    gint64 lower_bound;   /* Eq. 6: no valid schedule costs less */
    gint64 max_qubits;    /* that its circuit may take, or 0 */
    gboolean keeps_hints; /* its circuit carries hints for the prover */
    gboolean tests_cost;
    gint64 threshold; /* a valid schedule costs less than this */
} QissProblem;

/* What one buffer, with all its products, can go through in a schedule that has kept to the rules
 * so far. */
typedef struct {
    QissRange balance;       /* level + supply - demand, before it is held at zero */
    QissRange first_balance; /* the same in the first shift */
    gint64 peak;             /* the highest level before the capacity is applied */
    gint64 capacity;         /* the buffer's own, or the peak if that is lower */
} QissBufferRange;

/* The cost test starts switched on, with a threshold above every schedule. */
gboolean qiss_problem_init(QissProblem *problem, const QissModel *model, gint64 days,
                           GError **error);

QissBufferRange qiss_problem_buffer_range(const QissProblem *problem, int buffer);

/* The same balance for one product. */
QissRange qiss_problem_balance(const QissProblem *problem, int buffer, int product);

/* What @stage must make of @product over all shifts. It may be negative. */
gint64 qiss_stage_required_output(const QissProblem *problem, int stage, int product);

/* Why no schedule can be valid, where the ranges alone show that. Otherwise NULL. */
char *qiss_problem_why_infeasible(const QissProblem *problem);

/* The costs that valid schedules can have, as far as is known without solving. */
QissRange qiss_problem_valid_costs(const QissProblem *problem);

/* The threshold, moved to the edge of the valid costs if it lies beyond. That changes no answer. */
gint64 qiss_problem_clamped_threshold(const QissProblem *problem);

/* Bits whose sign tells every valid cost minus the near threshold from zero. */
int qiss_problem_cost_bits(const QissProblem *problem);

/* The fewest bits w for which no volume outside its corridor equals one inside, modulo 2^w. */
int qiss_problem_volume_bits(const QissProblem *problem);
