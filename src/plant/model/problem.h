/* A scheduling problem: a line over a number of days.
 *
 * The volume of a schedule is what the last stage delivers over all days. The corridor is the range
 * of volumes that are allowed: the target times the days, give or take the tolerance. A schedule is
 * valid if no buffer overflows, each product's volume ends in its corridor and, where the cost is
 * tested, its cost is below the threshold. schedule.h applies these rules to one schedule.
 *
 * This module bounds the volume, the cost and the buffers' levels over all schedules, by interval
 * arithmetic on each stage's least and greatest output. That takes no longer for more days. The
 * bounds are safe, but need not be reached. The circuits size their registers by them. */
#pragma once

#include "plant/model/model.h"

#define QISS_MAX_DAYS 1000000

/* A circuit over more shifts than this carries no hints for the prover, and is not proved. */
#define QISS_MAX_PROVED_SHIFTS 5000

/* This is defined in plant/encoding/encoding.h. */
typedef struct QissEncoding QissEncoding;

/* A problem owns nothing, so a caller may copy it to change the threshold or the encoding. */
typedef struct {
    const QissModel *model;
    gint64 days;
    gint64 shifts; /* Over all days. */

    /* What the searched qubits stand for. With NULL, they hold the shops' options themselves. */
    const QissEncoding *encoding;
    int shift_bits;       /* The searched qubits of one shift. */
    gint64 decision_bits; /* The searched qubits of all shifts. */
    /* If this is 0, an index names a code word by its bits. Otherwise it names a word of the random
     * sample that has this seed (plant/encoding/code-word.h). */
    guint64 sample_seed;

    QissRange corridors[QISS_MAX_PRODUCTS]; /* The volumes that are allowed, by product. */
    QissRange volumes[QISS_MAX_PRODUCTS];   /* No schedule's volume lies outside these. */
    QissRange corridor;                     /* The sum of @corridors. */
    QissRange volume;                       /* The sum of @volumes. */
    QissRange cost;     /* The costs of the cheapest and the dearest schedule, valid or not. */
    gint64 lower_bound; /* No valid schedule costs less. This is the paper's Eq. 6. */

    /* The remaining fields are settings for the problem's circuit. */
    gint64 max_qubits;    /* The most qubits that it may take, or 0 for no limit. */
    gboolean keeps_hints; /* It carries hints for the prover. */
    gboolean tests_cost;  /* The threshold is one of the rules. */
    gint64 threshold;     /* A valid schedule then costs fewer cost units than this. */
} QissProblem;

/* Bounds on one buffer, with all its products together, in a shift before which the schedule has
 * broken no rule. Supply is what the stage before the buffer makes, and demand is what the stage
 * after it would take if it had the parts. */
typedef struct {
    /* Level + supply - demand. Where it is negative, the next stage lacks parts and the new level
     * is 0. */
    QissRange balance;
    QissRange first_balance; /* The same in the first shift, where the level is known. */
    gint64 peak;             /* The highest new level, before the capacity is applied. */
    gint64 capacity;         /* The buffer's capacity, or the peak if that is lower. */
} QissBufferRange;

/* Sets up @problem in the plain encoding, with the cost test switched on and a threshold above
 * every schedule. It fails if @days is out of range, or if a volume or a cost could reach 2^57. */
gboolean qiss_problem_init(QissProblem *problem, const QissModel *model, gint64 days,
                           GError **error);

QissBufferRange qiss_problem_buffer_range(const QissProblem *problem, int buffer);

/* The range of level + supply - demand for one @product in @buffer. */
QissRange qiss_problem_balance(const QissProblem *problem, int buffer, int product);

/* The least that @stage must make of @product over all shifts: the corridor's lower end, less what
 * the buffers after the stage hold at the start. It is negative if they hold more than that. */
gint64 qiss_stage_required_output(const QissProblem *problem, int stage, int product);

/* Returns a message that says why no schedule is valid, if the bounds alone show that. Otherwise it
 * returns NULL, which does not prove that a valid schedule exists. */
char *qiss_problem_why_infeasible(const QissProblem *problem);

/* A range that holds the cost of every valid schedule, found without solving. */
QissRange qiss_problem_valid_costs(const QissProblem *problem);

/* The threshold, moved to the edge of qiss_problem_valid_costs if it lies beyond. That changes no
 * schedule's validity, and it bounds the register that compares the cost with the threshold. */
gint64 qiss_problem_clamped_threshold(const QissProblem *problem);

/* The bits that hold any valid cost minus any clamped threshold in two's complement, so that the
 * sign bit is the result of the cost test. */
int qiss_problem_cost_bits(const QissProblem *problem);

/* A width w such that no volume outside its corridor equals one inside, modulo 2^w. A volume
 * register of w bits may therefore wrap around, and still be tested against the corridor. */
int qiss_problem_volume_bits(const QissProblem *problem);
