/* The line's rules as a finite machine. A state is the levels of the buffers, and a step is a state
 * with one shift's code bits: state * 2^bits + code. */
#pragma once

#include "plant/model/problem.h"

#define QISS_ILLEGAL_STEP (-1)

/* The totals that the rules test: each product's volume, and then the cost. */
#define QISS_MAX_TOTALS (QISS_MAX_PRODUCTS + 1)

typedef struct {
    const QissProblem *problem;
    int code_bits;
    guint n_states,
        n_steps;  /* state 0 is the start; those that only the end reaches have no steps */
    GArray *next; /* by step: a state, or QISS_ILLEGAL_STEP for an overflow or an unused code */
    GArray *gains[QISS_MAX_TOTALS]; /* by step */
    GPtrArray
        *legal_steps; /* by shift: the steps that break no rule, after shifts that broke none */
} QissMachine;

gboolean qiss_machine_init(QissMachine *machine, const QissProblem *problem, GError **error);
void qiss_machine_clear(QissMachine *machine);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissMachine, qiss_machine_clear)

static inline int qiss_machine_next(const QissMachine *machine, guint step)
{
    return g_array_index(machine->next, int, step);
}

static inline gint64 qiss_machine_gain(const QissMachine *machine, int total, guint step)
{
    return g_array_index(machine->gains[total], gint64, step);
}

static inline GArray *qiss_machine_legal_steps(const QissMachine *machine, gint64 shift)
{
    return machine->legal_steps->pdata[shift];
}

/* Runs a pointer called step over the lawful steps of @shift. */
#define QISS_FOR_LEGAL_STEPS(machine, shift)                                                       \
    for (const guint *step = (const guint *)qiss_machine_legal_steps(machine, shift)->data,        \
                     *end = step + qiss_machine_legal_steps(machine, shift)->len;                  \
         step < end; step++)

/* By state, whether a schedule can be in it before @shift, and have broken no rule. */
guint8 *qiss_machine_reachable_states(const QissMachine *machine, gint64 shift);

/* The least and the greatest @total of the lawful schedules, of which there must be one. */
QissRange qiss_machine_range(const QissMachine *machine, int total);

/* No lawful schedule costs less, unless one of its volumes is below the corridor. */
gint64 qiss_machine_cost_lower_bound(const QissMachine *machine);
