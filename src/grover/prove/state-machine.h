/* The rules of the production line, tabulated as a finite-state machine. This is the specification
 * that the circuit is proved against. It is made by running the model's own classical rules.
 *
 *   - A state is the levels of all buffers between two shifts. State 0 is the start.
 *   - A code is the value of one shift's searched qubits.
 *   - A step is a state with a code, and has the number state * 2^code_bits + code. It is illegal
 *     if a buffer overflows, or if a shop's code stands for no option.
 *   - A legal schedule is one whose steps are all legal. It is valid if its totals are allowed too.
 *   - A total is a sum over the shifts. Total p is the volume of product p, and the one after the
 *     last product is the cost. What a step adds to a total is its gain.
 *
 * The rules are the same in every shift, so one table of steps serves them all. Shifts differ only
 * in which states can be reached. The states are found by a breadth-first search from the start,
 * which takes time in proportion to the shifts times the steps. */
#pragma once

#include "plant/model/problem.h"

#define QISS_ILLEGAL_STEP (-1)
#define QISS_MAX_TOTALS (QISS_MAX_PRODUCTS + 1)

typedef struct {
    const QissProblem *problem;
    int code_bits; /* The searched qubits of one shift. */
    guint n_states;
    /* States that are first reached by the last shift have no steps, so this may be less than
     * n_states * 2^code_bits. */
    guint n_steps;
    GArray *next;                   /* By step, an int: the next state, or QISS_ILLEGAL_STEP. */
    GArray *gains[QISS_MAX_TOTALS]; /* By total and then by step, a gint64. */
    /* By shift, a GArray of guint: the legal steps from the states that legal steps can reach
     * before that shift. Every legal schedule takes one of them. */
    GPtrArray *legal_steps;
} QissMachine;

/* Fails if the machine would be past a limit of size. It must be cleared even then. */
gboolean qiss_machine_init(QissMachine *machine, const QissProblem *problem, GError **error);

/* A machine that is all zeros may be cleared too. */
void qiss_machine_clear(QissMachine *machine);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissMachine, qiss_machine_clear)

/* The state from which @step starts. */
static inline guint qiss_machine_state(const QissMachine *machine, guint step)
{
    return step >> machine->code_bits;
}

/* The state to which @step leads, or QISS_ILLEGAL_STEP. */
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

/* A loop over the legal steps of @shift. In its body, *step is the step's number. */
#define QISS_FOR_LEGAL_STEPS(machine, shift)                                                       \
    for (const guint *step = (const guint *)qiss_machine_legal_steps(machine, shift)->data,        \
                     *end = step + qiss_machine_legal_steps(machine, shift)->len;                  \
         step < end; step++)

/* Returns a new array that says for each state whether legal steps can reach it just before
 * @shift. */
guint8 *qiss_machine_reachable_states(const QissMachine *machine, gint64 shift);
