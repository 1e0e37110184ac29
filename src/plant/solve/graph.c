#include "plant/solve/graph.h"
#include "base/memory.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

#define MAX_STAGE_TRIES 2e6
#define FEW_LEVELS 1000
#define FEW_CELLS_A_SHIFT 1e4

static void edge_free(gpointer data)
{
    QissEdge *entry = data;
    mpz_clears(entry->n_choices, entry->n_cheapest, NULL);
    g_free(entry);
}

static guint effect_hash(gconstpointer data)
{
    const QissEdge *entry = data;
    return (guint)(((guint64)entry->to * 1000003 + entry->made) * 0x9E3779B97F4A7C15 >> 32);
}

static guint effect_and_cost_hash(gconstpointer data)
{
    return effect_hash(data) + (guint)((const QissEdge *)data)->cost * 2654435761U;
}

static gboolean same_effect(gconstpointer left, gconstpointer right)
{
    const QissEdge *a = left;
    const QissEdge *b = right;
    return a->to == b->to && a->made == b->made;
}

static gboolean same_effect_and_cost(gconstpointer a, gconstpointer b)
{
    return same_effect(a, b) && ((const QissEdge *)a)->cost == ((const QissEdge *)b)->cost;
}

static GHashTable *new_index(gboolean by_cost)
{
    return by_cost ? g_hash_table_new(effect_and_cost_hash, same_effect_and_cost)
                   : g_hash_table_new(effect_hash, same_effect);
}

/* Adds @way to @ways. Its counts are @times those of @counts, as its own are not set. */
static void merge(GPtrArray *list, GHashTable *index, const QissEdge *entry, const QissEdge *counts,
                  int times)
{
    QissEdge *known = g_hash_table_lookup(index, entry);
    if (!known) {
        known = g_memdup2(entry, sizeof *entry);
        mpz_inits(known->n_choices, known->n_cheapest, NULL);
        g_hash_table_add(index, known);
        g_ptr_array_add(list, known);
    }
    if (entry->cost < known->cost) {
        known->cost = entry->cost;
        known->choice = entry->choice;
        known->earlier = entry->earlier;
        mpz_set_ui(known->n_cheapest, 0);
    }
    mpz_addmul_ui(known->n_choices, counts->n_choices, times);
    if (entry->cost == known->cost)
        mpz_addmul_ui(known->n_cheapest, counts->n_cheapest, times);
}

static GPtrArray *new_edge_list(QissStateGraph *graph)
{
    GPtrArray *list = g_ptr_array_new_with_free_func(edge_free);
    g_ptr_array_add(graph->owned, list);
    return list;
}

static QissEdge *new_unit_edge(void)
{
    QissEdge *entry = g_new0(QissEdge, 1);
    mpz_init_set_ui(entry->n_choices, 1);
    mpz_init_set_ui(entry->n_cheapest, 1);
    return entry;
}

static gboolean edges_fit_memory(double list)
{
    /* Each has two big integers, and stands in a list and in an index. */
    double each = QISS_HEAP_BYTES(sizeof(QissEdge)) + 2 * QISS_HEAP_BYTES(sizeof(mp_limb_t)) +
                  QISS_ARRAY_BYTES(gpointer) + 2 * QISS_HASH_ENTRY_BYTES;
    return qiss_memory_check(list * each, "solving", NULL);
}

/* With several products, equal units need not have one effect, so no two ways are merged. */
static gboolean combine_shops(QissStateGraph *graph, gboolean by_cost, double max_tries)
{
    const QissModel *model = graph->problem->model;
    for (int stage = 0; stage < model->n_stages; stage++) {
        graph->stage_choices[stage] = new_edge_list(graph);
        g_ptr_array_add(graph->stage_choices[stage], new_unit_edge());
    }
    double tries = 0;
    for (const QissShop *shop = model->shops; shop < model->shops + model->n_shops; shop++) {
        const GPtrArray *before = graph->stage_choices[shop->stage];
        tries += (double)before->len * shop->n_options;
        if (tries > MIN(max_tries, MAX_STAGE_TRIES) || !edges_fit_memory(tries))
            return FALSE;
        GPtrArray *after = graph->stage_choices[shop->stage] = new_edge_list(graph);
        g_autoptr(GHashTable) index = new_index(by_cost);
        for (guint i = 0; i < before->len; i++) {
            const QissEdge *earlier = before->pdata[i];
            for (int option = 0; option < shop->n_options; option++)
                merge(after, index,
                      &(QissEdge){.to = model->n_products > 1 ? after->len : 0,
                                  .made = earlier->made + shop->units[option],
                                  .cost = earlier->cost + shop->cost[option],
                                  .choice = option,
                                  .earlier = earlier},
                      earlier,
                      qiss_encoding_count_codes(graph->problem->encoding,
                                                (int)(shop - model->shops), option));
        }
    }
    return TRUE;
}

gint64 qiss_common_unit(const QissModel *model)
{
    gint64 unit = 0;
    for (int p = 0; p < model->n_products; p++) {
        for (int i = 0; i < model->n_shops; i++)
            for (int option = 0; option < model->shops[i].n_options; option++)
                unit = qiss_gcd(unit, model->shops[i].units_of[p][option]);
        for (int b = 0; b < model->n_buffers; b++)
            unit = qiss_gcd(qiss_gcd(unit, model->buffers[b].initial_of[p]),
                            model->idles_when_full ? model->buffers[b].capacity : 0);
    }
    return MAX(unit, 1);
}

gboolean qiss_graph_is_small(const QissModel *model)
{
    gint64 unit = qiss_common_unit(model);
    double levels = 1;
    for (int b = 0; b < model->n_buffers; b++)
        levels *= floor((double)model->buffers[b].capacity / (double)unit) + 1;
    return model->n_products == 1 && levels <= FEW_LEVELS &&
           levels * (double)model->stage_output[model->n_buffers].max / (double)unit <=
               FEW_CELLS_A_SHIFT;
}

/* A move is one way for each stage, as the digits of a number. Returns how many those are. */
static int read_move(const QissStateGraph *graph, gint64 move, const QissEdge **list)
{
    for (int stage = 0; stage < graph->problem->model->n_stages; stage++) {
        const GPtrArray *choices = graph->stage_choices[stage];
        list[stage] = choices->pdata[move % choices->len];
        move /= choices->len;
    }
    return graph->problem->model->n_stages;
}

typedef struct {
    QissStateGraph *graph;
    GHashTable *numbers; /* from the levels, as GBytes, to the state + 1 */
    GHashTable *index;
    QissEdge *counts;
} Explorer;

static gint64 state_of(Explorer *explorer, const gint64 *levels)
{
    const QissModel *model = explorer->graph->problem->model;
    int width = model->n_levels + model->n_products - 1;
    g_autoptr(GBytes) key = g_bytes_new(levels, width * sizeof *levels);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(explorer->numbers, key));
    if (number == 0) {
        g_array_append_vals(explorer->graph->levels, levels, width);
        number = ++explorer->graph->n_states;
        g_hash_table_insert(explorer->numbers, g_bytes_ref(key), GUINT_TO_POINTER(number));
    }
    return number - 1;
}

static gboolean is_guided(const QissStateGraph *graph)
{
    return qiss_problem_encoding_kind(graph->problem) == QISS_GUIDED;
}

/* In a guided graph, a move is a shift's codes as one number. */
static void decode_move(const QissStateGraph *graph, gint64 state, gint64 move, guint8 *row)
{
    const QissProblem *problem = graph->problem;
    guint8 codes[QISS_MAX_SHOPS];
    for (int i = 0; i < qiss_word_codes_per_shift(problem);
         move >>= qiss_word_code_bits(problem, i++))
        codes[i] = move & ((1 << qiss_word_code_bits(problem, i)) - 1);
    qiss_encoding_decode_shift(problem->encoding, codes, qiss_graph_state(graph, state), row);
}

static void try_move(Explorer *explorer, QissEdge *edge)
{
    const QissStateGraph *graph = explorer->graph;
    const QissModel *model = graph->problem->model;
    guint8 row[QISS_MAX_SHOPS];
    gint64 levels[QISS_MAX_SHOPS];
    qiss_graph_edge_options(graph, edge, row);
    memcpy(levels, qiss_graph_state(graph, edge->from),
           (model->n_levels + model->n_products - 1) * sizeof *levels);
    QissShiftResult result = qiss_run_shift(model, row, levels, NULL);
    gboolean breaks = qiss_any_buffer_overflows(model, levels);
    for (int p = 1; p < model->n_products; p++)
        breaks |= (levels[model->n_levels + p - 1] += result.made_of[p]) >
                  graph->problem->corridors[p].max;
    if (breaks)
        return;
    edge->to = state_of(explorer, levels);
    edge->made = result.made_of[0] / graph->unit;
    edge->cost = result.cost;

    QissEdge *counts = explorer->counts;
    const QissEdge *list[QISS_MAX_SHOPS];
    mpz_set_ui(counts->n_choices, 1);
    mpz_set_ui(counts->n_cheapest, 1);
    int stages = is_guided(graph) ? 0 : read_move(graph, edge->choice, list);
    for (int stage = 0; stage < stages; stage++) {
        mpz_mul(counts->n_choices, counts->n_choices, list[stage]->n_choices);
        mpz_mul(counts->n_cheapest, counts->n_cheapest, list[stage]->n_cheapest);
    }
    merge(graph->edges, explorer->index, edge, counts, 1);
}

/* Breadth first, and no deeper than there are shifts. */
static gboolean explore(QissStateGraph *graph, gboolean by_cost, QissGraphLimits limits,
                        const QissProgress *progress)
{
    g_autoptr(GHashTable) numbers =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GHashTable) index = new_index(by_cost);
    Explorer explorer = {graph, numbers, index, new_unit_edge()};
    gint64 start[QISS_MAX_SHOPS] = {0};
    qiss_initial_levels(graph->problem->model, start);
    state_of(&explorer, start);
    double moves = is_guided(graph) ? exp2(graph->shift_bits) : 1;
    for (int stage = 0; !is_guided(graph) && stage < graph->problem->model->n_stages; stage++)
        moves *= graph->stage_choices[stage]->len;

    gboolean within = TRUE;
    for (gint64 depth = 0, state = 0;
         within && depth < graph->problem->shifts && state < graph->n_states; depth++) {
        gint64 end = graph->n_states;
        within =
            (double)end * moves <= limits.tries && edges_fit_memory((double)(end - state) * moves);
        for (; within && state < end; state++) {
            g_hash_table_remove_all(index);
            for (gint64 move = 0; move < (gint64)moves; move++)
                try_move(&explorer, &(QissEdge){.from = state, .choice = move});
            within = graph->edges->len <= limits.work;
            qiss_progress_report(progress, "listing the buffers' states", (double)state,
                                 (double)graph->n_states);
        }
    }
    edge_free(explorer.counts);
    return within;
}

static int by_destination(gconstpointer left, gconstpointer right)
{
    const QissEdge *a = *(const QissEdge *const *)left;
    const QissEdge *b = *(const QissEdge *const *)right;
    return (a->to > b->to) - (a->to < b->to);
}

static void order_edges(QissStateGraph *graph)
{
    g_ptr_array_sort(graph->edges, by_destination);
    graph->first_edge = g_new0(guint, graph->n_states + 1);
    for (guint i = 0; i < graph->edges->len; i++) {
        const QissEdge *edge = graph->edges->pdata[i];
        graph->first_edge[edge->to + 1]++;
        graph->made.min = i ? MIN(graph->made.min, edge->made) : edge->made;
        graph->made.max = MAX(graph->made.max, edge->made);
    }
    for (gint64 state = 0; state < graph->n_states; state++)
        graph->first_edge[state + 1] += graph->first_edge[state];
}

QissStateGraph *qiss_graph_new(const QissProblem *problem, gboolean by_cost, QissGraphLimits limits,
                               const QissProgress *progress)
{
    g_autoptr(QissStateGraph) graph = g_new0(QissStateGraph, 1);
    graph->problem = problem;
    graph->shift_bits = problem->shift_bits;
    graph->levels = g_array_sized_new(FALSE, FALSE, sizeof(gint64), 1);
    graph->owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    graph->stage_choices = g_new0(GPtrArray *, problem->model->n_stages);
    graph->edges = new_edge_list(graph);
    graph->unit = qiss_common_unit(problem->model);
    graph->corridor = (QissRange){(problem->corridors[0].min + graph->unit - 1) / graph->unit,
                                  problem->corridors[0].max / graph->unit};
    if ((!is_guided(graph) && !combine_shops(graph, by_cost, limits.tries)) ||
        !explore(graph, by_cost, limits, progress))
        return NULL;
    order_edges(graph);
    return g_steal_pointer(&graph);
}

QissStateGraph *qiss_graph_reverse(const QissStateGraph *graph)
{
    QissStateGraph *reversed = g_memdup2(graph, sizeof *graph);
    reversed->is_reversed = TRUE;
    g_array_ref(reversed->levels);
    reversed->stage_choices =
        g_memdup2(graph->stage_choices, graph->problem->model->n_stages * sizeof(GPtrArray *));
    reversed->owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    reversed->edges = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(reversed->owned, reversed->edges);
    for (guint i = 0; i < graph->edges->len; i++) {
        const QissEdge *edge = graph->edges->pdata[i];
        QissEdge *turned = g_memdup2(edge, sizeof *edge);
        turned->from = edge->to;
        turned->to = edge->from;
        g_ptr_array_add(reversed->edges, turned);
    }
    order_edges(reversed);
    return reversed;
}

void qiss_graph_free(QissStateGraph *graph)
{
    g_ptr_array_unref(graph->owned);
    g_array_unref(graph->levels);
    g_free(graph->stage_choices);
    g_free(graph->first_edge);
    g_free(graph);
}

QissRange qiss_graph_window(const QissStateGraph *graph, gint64 shifts)
{
    gint64 left = graph->problem->shifts - shifts;
    return (QissRange){MAX(shifts * graph->made.min, graph->corridor.min - left * graph->made.max),
                       MIN(shifts * graph->made.max, graph->corridor.max - left * graph->made.min)};
}

QissOverlap qiss_edge_overlap(const QissEdge *edge, QissRange before, QissRange after,
                              QissRange part)
{
    QissRange reached = {MAX(part.min, before.min + edge->made),
                         MIN(part.max, before.max + edge->made)};
    if (reached.min > reached.max)
        return (QissOverlap){0};
    return (QissOverlap){
        edge->from * qiss_window_size(before) + reached.min - edge->made - before.min,
        edge->to * qiss_window_size(after) + reached.min - after.min, qiss_window_size(reached)};
}

double qiss_graph_window_cells(const QissStateGraph *graph, gint64 shifts, double *widest)
{
    double cells = 0;
    *widest = 1;
    for (gint64 shift = 1; shift <= shifts; shift++) {
        double size = (double)qiss_window_size(qiss_graph_window(graph, shift));
        cells += size;
        *widest = MAX(*widest, size);
    }
    return cells;
}

void qiss_graph_edge_options(const QissStateGraph *graph, const QissEdge *edge, guint8 *codes)
{
    const QissModel *model = graph->problem->model;
    if (is_guided(graph)) {
        decode_move(graph, graph->is_reversed ? edge->to : edge->from, edge->choice, codes);
        return;
    }
    const QissEdge *list[QISS_MAX_SHOPS];
    read_move(graph, edge->choice, list);
    for (int i = model->n_shops - 1; i >= 0; i--) {
        const QissEdge **entry = &list[model->shops[i].stage];
        codes[i] = (guint8)(*entry)->choice;
        *entry = (*entry)->earlier;
    }
}

gint64 qiss_graph_other_volumes(const QissStateGraph *graph, const QissProblem *problem,
                                gint64 state)
{
    gint64 sum = 0;
    for (int p = 1; p < problem->model->n_products; p++) {
        gint64 volume = qiss_graph_state(graph, state)[problem->model->n_levels + p - 1];
        if (!qiss_range_contains(problem->corridors[p], volume))
            return -1;
        sum += volume;
    }
    return sum;
}
