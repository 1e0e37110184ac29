/* The states that schedules can be in after some steps, held one by one. Its work follows the
 * states that are reached, whatever the size of the numbers. It does not know the guided encoding.
 */
#pragma once

#include "plant/solve/lower-bound.h"

/* Which schedules a state stands for, and counts. */
typedef enum {
    QISS_KEEP_ONE,      /* a cheapest one, and no count */
    QISS_KEEP_CHEAPEST, /* all the cheapest */
    QISS_KEEP_ALL,
    QISS_KEEP_BY_COST, /* all, with a state for each cost */
} QissFrontierMode;

typedef struct {
    gint64 cost;
    gint64 remaining_bound;    /* by the floor */
    double remaining_estimate; /* likewise */
    guint32 origin;            /* the state before it times QISS_MAX_OPTIONS, plus the option */
    /* So far, by each stage of each product. Then, where the line needs them, the spare quota of
     * the stage at work, and what each stage but the last made in this shift. Then the count. */
    gint64 made[];
} QissFrontierState;

typedef struct {
    char *states;
    gint64 count, limbs;
    gsize state_size, capacity; /* bytes of one state, and of all */
} QissFrontierLayer;

typedef struct {
    const QissProblem *problem;
    QissFrontierMode mode;
    gint64 ceiling; /* a state goes if it cannot end at this cost or less */
    gint64 step;
    int n_words;            /* of a state before its count, */
    int spare_at, fresh_at; /* and where those two are among them, or 0 */
    double work;            /* so far, in tries of an option on a short line */
    QissFrontierLayer current, next;
    QissLowerBound *lower_bound;
    double count_bits;
    guint32 *slots;
    gsize n_slots;
} QissFrontier;

void qiss_frontier_init(QissFrontier *frontier, const QissProblem *problem, QissFrontierMode mode,
                        gint64 ceiling);
void qiss_frontier_clear(QissFrontier *frontier);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissFrontier, qiss_frontier_clear)

/* Takes one step. After the last, every state is a valid schedule's. Returns FALSE, and does
 * nothing, if the states would not fit in memory. */
gboolean qiss_frontier_advance(QissFrontier *frontier);

/* The work of one state's step, as a mean over the shops. */
double qiss_frontier_step_work(const QissFrontier *frontier);

static inline gint64 qiss_frontier_steps(const QissProblem *problem)
{
    return problem->shifts * problem->model->n_shops;
}

static inline QissFrontierState *qiss_frontier_layer_state(const QissFrontierLayer *layer,
                                                           gint64 index)
{
    return (QissFrontierState *)(layer->states + index * layer->state_size);
}

static inline mp_limb_t *qiss_frontier_state_count(const QissFrontier *frontier,
                                                   QissFrontierState *state)
{
    return (mp_limb_t *)(state->made + frontier->n_words);
}
