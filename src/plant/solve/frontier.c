#include "plant/solve/frontier.h"
#include "base/memory.h"
#include "plant/encoding/encoding.h"

#include <math.h>
#include <string.h>

/* The frontier gives up if a layer could be larger than this. */
#define MAX_LAYER_BYTES 2e8

/* A layer that must grow gets this many times what it needs, so that it seldom grows again. */
#define LAYER_HEADROOM 1.25

/* The work of trying one option: a fixed part, a part for each word of the line state, and a part
 * for each limb of the count. */
#define WORK_PER_TRY 0.6
#define WORK_PER_WORD 0.2
#define WORK_PER_LIMB 0.05

static gsize state_size(const QissFrontier *frontier, gint64 limbs)
{
    return sizeof(QissFrontierState) + (frontier->layout.n_words + limbs) * sizeof(gint64);
}

void qiss_frontier_init(QissFrontier *frontier, const QissProblem *problem, QissFrontierMode mode,
                        gint64 ceiling)
{
    g_assert(qiss_problem_encoding_kind(problem) != QISS_GUIDED);
    g_assert(mode != QISS_KEEP_ALL || ceiling >= QISS_INFINITE_COST);
    *frontier = (QissFrontier){
        .problem = problem,
        .mode = mode,
        /* Even without a ceiling, a state with an infinite bound must be discarded. */
        .ceiling = MIN(ceiling, QISS_INFINITE_COST - 1),
        .layout = qiss_line_state_layout(problem->model),
        .lower_bound = qiss_lower_bound_new(problem),
    };
    gsize size = state_size(frontier, 1);
    frontier->current = (QissFrontierLayer){
        .states = g_malloc0(size), .count = 1, .limbs = 1, .state_size = size, .capacity = size};
    QissFrontierState *start = qiss_frontier_layer_state(&frontier->current, 0);
    qiss_line_state_init(problem->model, frontier->layout, start->words);
    *qiss_frontier_state_count(frontier, start) = 1;
}

void qiss_frontier_clear(QissFrontier *frontier)
{
    qiss_lower_bound_free(frontier->lower_bound);
    g_free(frontier->current.states);
    g_free(frontier->next.states);
    g_free(frontier->slots);
}

static double try_work(const QissFrontier *frontier)
{
    return WORK_PER_TRY + WORK_PER_WORD * frontier->layout.n_words +
           WORK_PER_LIMB * (double)frontier->current.limbs;
}

double qiss_frontier_step_work(const QissFrontier *frontier)
{
    const QissModel *model = frontier->problem->model;
    double options = 0;
    for (int i = 0; i < model->n_shops; i++)
        options += model->shops[i].n_options;
    return try_work(frontier) * options / model->n_shops;
}

/* A multiplicative hash of what can_merge compares. The constants only mix the bits. */
static gsize hash_state(const QissFrontier *frontier, const QissFrontierState *state)
{
    guint64 hash = frontier->mode == QISS_KEEP_BY_COST ? state->cost : 0;
    for (int i = 0; i < frontier->layout.n_words; i++)
        hash = (hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15 + state->words[i];
    return (hash * 0xD6E8FEB86659FD93) >> 32;
}

static gboolean can_merge(const QissFrontier *frontier, const QissFrontierState *a,
                          const QissFrontierState *b)
{
    for (int i = 0; i < frontier->layout.n_words; i++)
        if (a->words[i] != b->words[i])
            return FALSE;
    return frontier->mode != QISS_KEEP_BY_COST || a->cost == b->cost;
}

/* Returns the slot of the state in the next layer that @state merges with, or else the free slot
 * for @state. This is linear probing, which ends because the table is never full. */
static guint32 *find_slot(const QissFrontier *frontier, const QissFrontierState *state)
{
    for (gsize at = hash_state(frontier, state);; at++) {
        guint32 *slot = &frontier->slots[at & frontier->slot_mask];
        if (*slot == 0 ||
            can_merge(frontier, qiss_frontier_layer_state(&frontier->next, *slot - 1), state))
            return slot;
    }
}

static void reset_count(const QissFrontier *frontier, QissFrontierState *state)
{
    if (frontier->next.limbs > 0)
        memset(qiss_frontier_state_count(frontier, state), 0,
               frontier->next.limbs * sizeof(mp_limb_t));
}

/* Adds @times the count of @parent to that of @state, which is in the next layer. A step multiplies
 * the counts by far less than one limb holds, so they grow by one limb at most. */
static void add_count(const QissFrontier *frontier, QissFrontierState *state,
                      QissFrontierState *parent, int times)
{
    if (frontier->mode == QISS_KEEP_ONE)
        return;
    gint64 limbs = frontier->current.limbs;
    mp_limb_t *count = qiss_frontier_state_count(frontier, state);
    mp_limb_t carry =
        mpn_addmul_1(count, qiss_frontier_state_count(frontier, parent), limbs, times);
    if (frontier->next.limbs > limbs)
        count[limbs] += carry;
}

/* Enters @child into the next layer. It follows from @parent by an option with @n_codes codes.
 *
 * @child was built just past the layer's last state. If it is new, it stays there without a copy.
 * Otherwise it is merged into its equal or discarded, and the next child overwrites it. */
static void add_child(QissFrontier *frontier, QissFrontierState *parent, QissFrontierState *child,
                      int n_codes)
{
    guint32 *slot = find_slot(frontier, child);
    if (*slot == 0) {
        child->remaining_bound = qiss_lower_bound_remaining(frontier->lower_bound, child->words,
                                                            &child->remaining_estimate);
        if (child->cost + child->remaining_bound > frontier->ceiling)
            return;
        frontier->next.count++;
        *slot = frontier->next.count;
        reset_count(frontier, child);
        add_count(frontier, child, parent, n_codes);
        return;
    }

    /* Equal states have the same completions, so only the cheapest way there can be optimal. */
    QissFrontierState *known = qiss_frontier_layer_state(&frontier->next, *slot - 1);
    if (frontier->mode != QISS_KEEP_ALL) {
        if (child->cost > known->cost)
            return;
        if (child->cost < known->cost) {
            known->cost = child->cost;
            known->origin = child->origin;
            reset_count(frontier, known);
        }
    }
    add_count(frontier, known, parent, n_codes);
}

/* Empties the next layer and its hash table, with room for every child of a shop that has
 * @n_options options and @n_codes codes. Returns FALSE if that would take too much memory. */
static gboolean prepare_next_layer(QissFrontier *frontier, int n_options, int n_codes)
{
    QissFrontierLayer *next = &frontier->next;
    next->count = 0;
    next->limbs = 0;
    /* The step multiplies the sum of all counts by at most n_codes. One more bit allows for
     * rounding in the logarithms. */
    if (frontier->mode != QISS_KEEP_ONE)
        next->limbs = (gint64)(frontier->count_bits + log2(n_codes) + 1) / GMP_NUMB_BITS + 1;
    next->state_size = state_size(frontier, next->limbs);

    /* The one spare state keeps the sizes positive when the frontier is empty. */
    gint64 max_states = frontier->current.count * n_options + 1;
    if (max_states * next->state_size > next->capacity) {
        double bytes = (double)max_states * (double)next->state_size;
        /* Twice the layer's bytes cover its headroom and the hash table. */
        if (bytes > MAX_LAYER_BYTES || !qiss_memory_check(2 * bytes, "solving", NULL))
            return FALSE;
        g_free(next->states);
        next->capacity = (gsize)(LAYER_HEADROOM * bytes);
        next->states = g_malloc(next->capacity);
    }

    /* The hash table stays at most two thirds full. */
    gsize n_slots = (gsize)1 << qiss_unsigned_bits(max_states + max_states / 2);
    if (n_slots > frontier->n_slots) {
        g_free(frontier->slots);
        frontier->slots = g_new(guint32, n_slots);
        frontier->n_slots = n_slots;
    }
    frontier->slot_mask = n_slots - 1;
    memset(frontier->slots, 0, n_slots * sizeof(guint32));
    return TRUE;
}

/* Tries every option of @shop on every current state. @ends_stage tells whether it is the last shop
 * of its stage, and @codes_of has the number of codes of each option. */
static void expand(QissFrontier *frontier, const QissShop *shop, gboolean ends_stage,
                   const int *codes_of)
{
    const QissLineStateLayout layout = frontier->layout;
    for (gint64 index = 0; index < frontier->current.count; index++) {
        QissFrontierState *parent = qiss_frontier_layer_state(&frontier->current, index);
        for (int option = 0; option < shop->n_options; option++) {
            QissFrontierState *child =
                qiss_frontier_layer_state(&frontier->next, frontier->next.count);
            for (int i = 0; i < layout.n_words; i++)
                child->words[i] = parent->words[i];
            if (!qiss_line_state_step(frontier->problem, layout, shop, option, ends_stage,
                                      child->words))
                continue;
            child->cost = parent->cost + shop->cost[option];
            child->origin = index * QISS_MAX_OPTIONS + option;
            add_child(frontier, parent, child, codes_of[option]);
        }
    }
}

gboolean qiss_frontier_advance(QissFrontier *frontier)
{
    g_assert(frontier->step < qiss_frontier_steps(frontier->problem));
    g_assert(frontier->current.count <= G_MAXUINT32 / QISS_MAX_OPTIONS);
    const QissModel *model = frontier->problem->model;
    int place = (int)(frontier->step % model->n_shops);
    int number = model->shops_by_stage[place];
    const QissShop *shop = &model->shops[number];
    gboolean ends_stage = place + 1 == model->stage_starts[shop->stage + 1];

    int codes_of[QISS_MAX_OPTIONS] = {0};
    int n_codes = 0;
    for (int option = 0; option < shop->n_options; option++) {
        codes_of[option] = qiss_encoding_count_codes(frontier->problem->encoding, number, option);
        n_codes += codes_of[option];
    }
    if (!prepare_next_layer(frontier, shop->n_options, n_codes))
        return FALSE;
    qiss_lower_bound_advance(frontier->lower_bound);
    expand(frontier, shop, ends_stage, codes_of);

    frontier->work += (double)frontier->current.count * shop->n_options * try_work(frontier);
    frontier->count_bits += log2(n_codes);
    frontier->step++;
    /* The old layer's memory serves for the one after the next. */
    QissFrontierLayer old = frontier->current;
    frontier->current = frontier->next;
    frontier->next = old;
    return TRUE;
}
