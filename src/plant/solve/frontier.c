#include "plant/solve/frontier.h"
#include "base/memory.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

#define MAX_LAYER_BYTES 2e8

static gsize state_size(const QissFrontier *frontier, gint64 limbs)
{
    return sizeof(QissFrontierState) + (frontier->n_words + limbs) * sizeof(gint64);
}

void qiss_frontier_init(QissFrontier *frontier, const QissProblem *problem, QissFrontierMode mode,
                        gint64 ceiling)
{
    *frontier = (QissFrontier){problem, mode, MIN(ceiling, QISS_INFINITE_COST - 1),
                               .lower_bound = qiss_lower_bound_new(problem)};
    const QissModel *model = problem->model;
    frontier->n_words = model->n_levels + model->n_products;
    if (model->n_products > 1 && model->fills_spare_quota)
        frontier->spare_at = frontier->n_words++;
    if (model->n_products > 1 && model->idles_when_full) {
        frontier->fresh_at = frontier->n_words;
        frontier->n_words += model->n_levels;
    }
    gsize size = state_size(frontier, 1);
    frontier->current = (QissFrontierLayer){g_malloc0(size), 1, 1, size, size};
    *qiss_frontier_state_count(frontier, qiss_frontier_layer_state(&frontier->current, 0)) = 1;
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
    return 0.6 + 0.2 * frontier->n_words + 0.05 * (double)frontier->current.limbs;
}

double qiss_frontier_step_work(const QissFrontier *frontier)
{
    const QissModel *model = frontier->problem->model;
    double options = 0;
    for (int i = 0; i < model->n_shops; i++)
        options += model->shops[i].n_options;
    return try_work(frontier) * options / model->n_shops;
}

static gint64 level_of(const QissModel *model, const gint64 *made, int buffer, int product)
{
    int index = buffer * model->n_products + product;
    return model->buffers[buffer].initial_of[product] + made[index] -
           made[index + model->n_products];
}

static gint64 excess_of(const QissModel *model, const gint64 *made, int buffer)
{
    const QissBuffer *own = &model->buffers[buffer];
    return own->initial + qiss_buffer_stock(model, made, buffer) -
           qiss_buffer_stock(model, made, buffer + 1) - own->capacity;
}

/* Returns how many of @units the stage has no parts for. */
static gint64 make(const QissFrontier *frontier, gint64 *made, int stage, int product, gint64 units)
{
    const QissModel *model = frontier->problem->model;
    int index = stage * model->n_products + product;
    gint64 taken = stage ? MIN(units, level_of(model, made, stage - 1, product)) : units;
    made[index] += taken;
    if (frontier->fresh_at && index < model->n_levels)
        made[frontier->fresh_at + index] += taken;
    return units - taken;
}

static void hold_back(const QissFrontier *frontier, gint64 *made, int last_buffer)
{
    const QissModel *model = frontier->problem->model;
    for (int b = last_buffer; b >= 0; b--) {
        gint64 excess = MAX(0, excess_of(model, made, b));
        for (int p = model->n_products - 1; p >= 0; p--) {
            gint64 *fresh = frontier->fresh_at
                                ? &made[frontier->fresh_at + b * model->n_products + p]
                                : &(gint64){excess};
            gint64 cut = MIN(MIN(excess, *fresh), level_of(model, made, b, p));
            made[b * model->n_products + p] -= cut;
            excess -= cut;
            *fresh = 0;
        }
    }
}

/* A stage's shops may take their parts one after the other. Once the last has, the buffer before
 * them is final, but for what a full buffer further on hands back. With one product that can be
 * settled at once; with several, only when the shift ends. Returns FALSE if a rule is broken. */
static gboolean work(const QissFrontier *frontier, const QissShop *shop, int option,
                     gboolean ends_stage, gint64 *made)
{
    const QissModel *model = frontier->problem->model;
    int stage = shop->stage;
    gint64 spare = frontier->spare_at ? made[frontier->spare_at] : 0;
    for (int p = 0; p < model->n_products; p++) {
        gint64 unused = make(frontier, made, stage, p, shop->units_of[p][option]);
        spare += frontier->spare_at && shop->product == QISS_SHARED ? unused : 0;
    }
    for (int p = 0; ends_stage && spare > 0 && p < model->n_products; p++)
        spare = make(frontier, made, stage, p, spare);
    if (frontier->spare_at)
        made[frontier->spare_at] = ends_stage ? 0 : spare;
    gboolean is_last = stage == model->n_buffers;
    for (int p = 0; is_last && p < model->n_products; p++)
        if (made[model->n_levels + p] > frontier->problem->corridors[p].max)
            return FALSE;
    if (model->idles_when_full && ends_stage && (is_last || !frontier->fresh_at))
        hold_back(frontier, made, stage - 1);
    return model->idles_when_full ||
           ((!ends_stage || stage == 0 || excess_of(model, made, stage - 1) <= 0) &&
            (is_last || excess_of(model, made, stage) <= model->stage_output[stage + 1].max));
}

/* The slot that holds the number of the state like @state, plus one; or else the free one for it.
 */
static guint32 *find_slot(const QissFrontier *frontier, const QissFrontierState *state, gsize mask)
{
    int n_words = frontier->n_words;
    gboolean by_cost = frontier->mode == QISS_KEEP_BY_COST;
    guint64 hash = by_cost ? state->cost : 0;
    for (int i = 0; i < n_words; i++)
        hash = (hash ^ hash >> 29) * 0x9E3779B97F4A7C15 + state->made[i];
    for (gsize at = hash * 0xD6E8FEB86659FD93 >> 32 & mask;; at = (at + 1) & mask) {
        if (frontier->slots[at] == 0)
            return &frontier->slots[at];
        const QissFrontierState *known =
            qiss_frontier_layer_state(&frontier->next, frontier->slots[at] - 1);
        int same = 0;
        while (same < n_words && known->made[same] == state->made[same])
            same++;
        if (same == n_words && (!by_cost || known->cost == state->cost))
            return &frontier->slots[at];
    }
}

/* @child stands just past the next layer's last state, and stays there if it is new. */
static void add_child(QissFrontier *frontier, QissFrontierState *parent, QissFrontierState *child,
                      int times, gsize mask)
{
    QissFrontierLayer *next = &frontier->next;
    guint32 *slot = find_slot(frontier, child, mask);
    QissFrontierState *kept = *slot ? qiss_frontier_layer_state(next, *slot - 1) : child;
    mp_limb_t *count = qiss_frontier_state_count(frontier, kept);
    if (kept == child) {
        child->remaining_bound = qiss_lower_bound_remaining(
            frontier->lower_bound, child->made,
            frontier->spare_at ? child->made[frontier->spare_at] : 0, &child->remaining_estimate);
        if (child->cost + child->remaining_bound > frontier->ceiling)
            return;
        *slot = ++next->count;
    }
    if (frontier->mode != QISS_KEEP_ALL && child->cost > kept->cost)
        return;
    if (kept == child || (frontier->mode != QISS_KEEP_ALL && child->cost < kept->cost)) {
        kept->cost = child->cost;
        kept->origin = child->origin;
        memset(count, 0, next->limbs * sizeof *count);
    }
    if (next->limbs == 0)
        return;
    gint64 limbs = frontier->current.limbs;
    mp_limb_t carry =
        mpn_addmul_1(count, qiss_frontier_state_count(frontier, parent), limbs, times);
    if (next->limbs > limbs)
        count[limbs] += carry;
}

static gboolean prepare_next_layer(QissFrontier *frontier, int options, int codes, gsize *mask)
{
    QissFrontierLayer *next = &frontier->next;
    gint64 most = frontier->current.count * options + 1;
    next->count = 0;
    next->limbs = frontier->mode == QISS_KEEP_ONE
                      ? 0
                      : (gint64)(frontier->count_bits + log2(codes) + 1) / GMP_NUMB_BITS + 1;
    next->state_size = state_size(frontier, next->limbs);
    *mask = (1UL << qiss_unsigned_bits(most + most / 2)) - 1;
    if (most * next->state_size > next->capacity) {
        double bytes = (double)most * (double)next->state_size;
        if (bytes > MAX_LAYER_BYTES || !qiss_memory_check(2 * bytes, "solving", NULL))
            return FALSE;
        g_free(next->states);
        next->states = g_malloc(next->capacity = (gsize)(1.25 * bytes));
    }
    if (*mask >= frontier->n_slots) {
        g_free(frontier->slots);
        frontier->slots = g_new(guint32, frontier->n_slots = *mask + 1);
    }
    memset(frontier->slots, 0, (*mask + 1) * sizeof(guint32));
    return TRUE;
}

gboolean qiss_frontier_advance(QissFrontier *frontier)
{
    const QissModel *model = frontier->problem->model;
    int place = (int)(frontier->step % model->n_shops);
    const QissShop *shop = &model->shops[model->shops_by_stage[place]];
    gboolean ends_stage = place + 1 == model->stage_starts[shop->stage + 1];
    gsize mask = 0;
    int codes_of[QISS_MAX_OPTIONS] = {0};
    int codes = 0;
    for (int option = 0; option < shop->n_options; option++)
        codes += codes_of[option] = qiss_encoding_count_codes(frontier->problem->encoding,
                                                              model->shops_by_stage[place], option);
    if (!prepare_next_layer(frontier, shop->n_options, codes, &mask))
        return FALSE;
    qiss_lower_bound_advance(frontier->lower_bound);
    for (gint64 index = 0; index < frontier->current.count; index++) {
        QissFrontierState *parent = qiss_frontier_layer_state(&frontier->current, index);
        for (int option = 0; option < shop->n_options; option++) {
            QissFrontierState *child =
                qiss_frontier_layer_state(&frontier->next, frontier->next.count);
            for (int i = 0; i < frontier->n_words; i++)
                child->made[i] = parent->made[i];
            child->cost = parent->cost + shop->cost[option];
            child->origin = index * QISS_MAX_OPTIONS + option;
            if (work(frontier, shop, option, ends_stage, child->made))
                add_child(frontier, parent, child, codes_of[option], mask);
        }
    }
    frontier->work += (double)frontier->current.count * shop->n_options * try_work(frontier);
    frontier->count_bits += log2(codes);
    frontier->step++;
    QissFrontierLayer old = frontier->current;
    frontier->current = frontier->next;
    frontier->next = old;
    return TRUE;
}
