/* Sparse forward dynamic programming, with branch and bound. Beam search (beam.h) and the exact
 * count (exact-count.h) are built on it.
 *
 * A step is one shop choosing an option in one shift. The frontier is the set of line states (the
 * buffers' levels and the volumes so far; see line-state.h) that partial schedules reach after some
 * steps. To advance, it tries each option of the next shop on each state, and merges equal results
 * through a hash table. It discards a state that breaks a rule, or whose cost plus the lower bound
 * on the rest (lower-bound.h) is above a ceiling.
 *
 * A step takes time in proportion to states times options. Only states that are reached are held,
 * so large capacities or outputs cost nothing in themselves, unlike in a table (table-pass.h).
 *
 * Counts are of code words: an option counts once for each code that stands for it. The encoding
 * must not be the guided one, in which the options on offer depend on the levels. */
#pragma once

#include "plant/model/line-state.h"
#include "plant/solve/lower-bound.h"

/* What a state records of the partial schedules that reach it. */
typedef enum {
    QISS_KEEP_ONE,      /* The least cost, and the last step of one schedule with it. No count. */
    QISS_KEEP_CHEAPEST, /* The least cost, and how many have it. */
    QISS_KEEP_ALL,      /* How many there are, whatever they cost. The ceiling must be infinite. */
    QISS_KEEP_BY_COST,  /* How many there are of one cost. Each cost has a state of its own. */
} QissFrontierMode;

typedef struct {
    gint64 cost;               /* The cost of the steps so far. */
    gint64 remaining_bound;    /* The lower bound on the cost of the remaining steps. */
    double remaining_estimate; /* The same bound without rounding, by which a beam ranks states. */
    /* The step that led here: the index of the state in the layer before, times QISS_MAX_OPTIONS,
     * plus the option. */
    guint32 origin;
    /* The line state, followed by the count as the limbs of a GMP integer. A word is 64 bits here,
     * and has nothing to do with a code word. */
    gint64 words[];
} QissFrontierState;

/* All states after one number of steps, end to end in the order in which they were found. */
typedef struct {
    char *states;
    gint64 count;     /* The number of states. */
    gint64 limbs;     /* The length of each state's count. */
    gsize state_size; /* The bytes of one state. */
    gsize capacity;   /* The bytes allocated for @states. */
} QissFrontierLayer;

typedef struct {
    const QissProblem *problem;
    QissFrontierMode mode;
    gint64 ceiling; /* A state is discarded if it cannot end at this cost or less. */
    QissLineStateLayout layout;
    QissLowerBound *lower_bound;

    gint64 step; /* The steps taken so far. */
    /* The work done so far. One unit is about one option tried on a line with one buffer and one
     * product. Limits are set in work and not in time, so that every run gives the same result. */
    double work;
    QissFrontierLayer current; /* The states after @step steps. */

    /* The rest is private to qiss_frontier_advance. */
    QissFrontierLayer next;
    double count_bits; /* No count in @current is above 2^this. */
    guint32 *slots;    /* The hash table over @next: a state's index plus one, or 0 if free. */
    gsize n_slots;     /* The slots that are allocated. */
    gsize slot_mask;   /* The slots in use, which are a power of two, less one. */
} QissFrontier;

/* Starts with the one state before the first step. */
void qiss_frontier_init(QissFrontier *frontier, const QissProblem *problem, QissFrontierMode mode,
                        gint64 ceiling);
void qiss_frontier_clear(QissFrontier *frontier);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissFrontier, qiss_frontier_clear)

/* Takes one step. After the last, every state is the end of valid schedules. Returns FALSE, and
 * leaves the current layer as it is, if the next one might not fit in memory. */
gboolean qiss_frontier_advance(QissFrontier *frontier);

/* The work of taking one state through one step, as a mean over the shops. */
double qiss_frontier_step_work(const QissFrontier *frontier);

/* The number of steps in a whole schedule. */
static inline gint64 qiss_frontier_steps(const QissProblem *problem)
{
    return problem->shifts * problem->model->n_shops;
}

static inline QissFrontierState *qiss_frontier_layer_state(const QissFrontierLayer *layer,
                                                           gint64 index)
{
    return (QissFrontierState *)(layer->states + index * layer->state_size);
}

/* The limbs of the count of @state. Its layer says how many there are. */
static inline mp_limb_t *qiss_frontier_state_count(const QissFrontier *frontier,
                                                   QissFrontierState *state)
{
    return (mp_limb_t *)(state->words + frontier->layout.n_words);
}
