#include "plant/solve/graph.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

/* Listing the stage choices gives up after so many tries, whatever the caller's limit. Unlike a try
 * of a whole shift, each of these may leave an entry in memory. */
#define MAX_STAGE_TRIES 2e6

static gboolean is_guided(const QissStateGraph *graph)
{
    return qiss_problem_encoding_kind(graph->problem) == QISS_GUIDED;
}

static GPtrArray *new_edge_list(QissStateGraph *graph)
{
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_edge_free);
    g_ptr_array_add(graph->owned, list);
    return list;
}

gint64 qiss_common_unit(const QissModel *model)
{
    gint64 unit = 0;
    for (int p = 0; p < model->n_products; p++) {
        for (int i = 0; i < model->n_shops; i++)
            for (int option = 0; option < model->shops[i].n_options; option++)
                unit = qiss_gcd(unit, model->shops[i].units_of[p][option]);
        for (int b = 0; b < model->n_buffers; b++)
            unit = qiss_gcd(unit, model->buffers[b].initial_of[p]);
    }
    /* Idling cuts a stock down to the capacity. */
    if (model->idles_when_full)
        for (int b = 0; b < model->n_buffers; b++)
            unit = qiss_gcd(unit, model->buffers[b].capacity);
    return MAX(unit, 1);
}

/* ---- The choices of a shift ---- */

/* Returns the stage choices that extend those of @before by each option of shop @number. */
static GPtrArray *add_shop(QissStateGraph *graph, const GPtrArray *before, int number,
                           gboolean by_cost)
{
    const QissProblem *problem = graph->problem;
    const QissShop *shop = &problem->model->shops[number];
    GPtrArray *after = new_edge_list(graph);
    g_autoptr(GHashTable) index = qiss_edge_index_new(by_cost);
    for (guint i = 0; i < before->len; i++) {
        const QissEdge *earlier = before->pdata[i];
        for (int option = 0; option < shop->n_options; option++) {
            QissEdge choice = {.made = earlier->made + shop->units[option],
                               .cost = earlier->cost + shop->cost[option],
                               .choice = option,
                               .earlier = earlier};
            /* With several products, equal total units need not have the same effect. A unique
             * number in the otherwise unused @to keeps such choices from merging. */
            if (problem->model->n_products > 1)
                choice.to = after->len;
            qiss_edge_merge(after, index, &choice, earlier,
                            qiss_encoding_count_codes(problem->encoding, number, option));
        }
    }
    return after;
}

/* Lists each stage's choices, by adding one shop at a time in file order. */
static gboolean list_stage_choices(QissStateGraph *graph, gboolean by_cost, double max_tries)
{
    const QissModel *model = graph->problem->model;
    for (int stage = 0; stage < model->n_stages; stage++) {
        graph->stage_choices[stage] = new_edge_list(graph);
        g_ptr_array_add(graph->stage_choices[stage], qiss_edge_new_identity());
    }
    double tries = 0;
    for (int number = 0; number < model->n_shops; number++) {
        const QissShop *shop = &model->shops[number];
        const GPtrArray *before = graph->stage_choices[shop->stage];
        tries += (double)before->len * shop->n_options;
        if (tries > MIN(max_tries, MAX_STAGE_TRIES) || !qiss_edges_fit_memory(tries))
            return FALSE;
        graph->stage_choices[shop->stage] = add_shop(graph, before, number, by_cost);
    }
    return TRUE;
}

/* A shift's choices are numbered from 0. Such a number has one digit for each stage, in mixed
 * radix, which picks a stage choice. With the guided encoding, it is the shift's code bits. */
static double count_shift_choices(const QissStateGraph *graph)
{
    if (is_guided(graph))
        return exp2(graph->shift_bits);
    double count = 1;
    for (int stage = 0; stage < graph->problem->model->n_stages; stage++)
        count *= graph->stage_choices[stage]->len;
    return count;
}

/* Writes the stage choice of each stage in the shift's @choice. Returns the number of stages. */
static int split_choice(const QissStateGraph *graph, gint64 choice, const QissEdge **by_stage)
{
    int n_stages = graph->problem->model->n_stages;
    for (int stage = 0; stage < n_stages; stage++) {
        const GPtrArray *list = graph->stage_choices[stage];
        by_stage[stage] = list->pdata[choice % list->len];
        choice /= list->len;
    }
    return n_stages;
}

void qiss_graph_edge_options(const QissStateGraph *graph, const QissEdge *edge, guint8 *row)
{
    const QissProblem *problem = graph->problem;
    if (is_guided(graph)) {
        /* The lookup tables read the levels before the shift. */
        gint64 state = graph->is_reversed ? edge->to : edge->from;
        guint8 codes[QISS_MAX_SHOPS];
        qiss_word_set_shift(problem, edge->choice, codes);
        qiss_encoding_decode_shift(problem->encoding, codes, qiss_graph_state(graph, state), row);
        return;
    }
    /* A stage choice is a linked list of options, from the stage's last shop back to its first. */
    const QissEdge *by_stage[QISS_MAX_SHOPS];
    split_choice(graph, edge->choice, by_stage);
    for (int i = problem->model->n_shops - 1; i >= 0; i--) {
        int stage = problem->model->shops[i].stage;
        row[i] = (guint8)by_stage[stage]->choice;
        by_stage[stage] = by_stage[stage]->earlier;
    }
}

/* Sets the counts of @counts to those of a shift's @choice: the products of its stages' counts. */
static void count_choice(const QissStateGraph *graph, gint64 choice, QissEdge *counts)
{
    mpz_set_ui(counts->n_choices, 1);
    mpz_set_ui(counts->n_cheapest, 1);
    if (is_guided(graph))
        return;
    const QissEdge *by_stage[QISS_MAX_SHOPS];
    int n_stages = split_choice(graph, choice, by_stage);
    for (int stage = 0; stage < n_stages; stage++) {
        mpz_mul(counts->n_choices, counts->n_choices, by_stage[stage]->n_choices);
        mpz_mul(counts->n_cheapest, counts->n_cheapest, by_stage[stage]->n_cheapest);
    }
}

/* ---- The breadth-first search ---- */

typedef struct {
    QissStateGraph *graph;
    GHashTable *state_numbers; /* From a state's numbers, as GBytes, to its index plus one. */
    GHashTable *edge_index;    /* The edges from the state that is being expanded. */
    QissEdge *counts;          /* Scratch space for count_choice. */
} Explorer;

/* Returns the state with these @numbers, and adds it to the graph if it is new. */
static gint64 find_or_add_state(Explorer *explorer, const gint64 *numbers)
{
    QissStateGraph *graph = explorer->graph;
    int length = qiss_graph_state_length(graph->problem->model);
    g_autoptr(GBytes) key = g_bytes_new(numbers, length * sizeof *numbers);
    guint known = GPOINTER_TO_UINT(g_hash_table_lookup(explorer->state_numbers, key));
    if (known > 0)
        return known - 1;
    g_array_append_vals(graph->states, numbers, length);
    graph->n_states++;
    g_hash_table_insert(explorer->state_numbers, g_bytes_ref(key),
                        GUINT_TO_POINTER(graph->n_states));
    return graph->n_states - 1;
}

/* Runs one shift from @state, and adds its edge unless it rules out a valid schedule. */
static void try_choice(Explorer *explorer, gint64 state, gint64 choice)
{
    const QissStateGraph *graph = explorer->graph;
    const QissModel *model = graph->problem->model;
    QissEdge edge = {.from = state, .choice = choice};
    guint8 row[QISS_MAX_SHOPS];
    qiss_graph_edge_options(graph, &edge, row);
    gint64 numbers[QISS_MAX_SHOPS];
    memcpy(numbers, qiss_graph_state(graph, state),
           qiss_graph_state_length(model) * sizeof *numbers);

    QissShiftResult result = qiss_run_shift(model, row, numbers, NULL);
    if (qiss_any_buffer_overflows(model, numbers))
        return;
    for (int p = 1; p < model->n_products; p++) {
        gint64 *volume = &numbers[model->n_levels + p - 1];
        *volume += result.made_of[p];
        if (*volume > graph->problem->corridors[p].max)
            return;
    }

    edge.to = find_or_add_state(explorer, numbers);
    edge.made = result.made_of[0] / graph->unit;
    edge.cost = result.cost;
    count_choice(graph, choice, explorer->counts);
    qiss_edge_merge(graph->edges, explorer->edge_index, &edge, explorer->counts, 1);
}

/* States are numbered as they are found, so those of one depth are consecutive, and the list of
 * states is the search's queue. States that only the last shift reaches are not expanded. */
static gboolean explore(QissStateGraph *graph, gboolean by_cost, QissGraphLimits limits,
                        const QissProgress *progress)
{
    g_autoptr(GHashTable) state_numbers =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GHashTable) edge_index = qiss_edge_index_new(by_cost);
    g_autoptr(QissEdge) counts = qiss_edge_new_identity();
    Explorer explorer = {
        .graph = graph, .state_numbers = state_numbers, .edge_index = edge_index, .counts = counts};
    gint64 start[QISS_MAX_SHOPS] = {0};
    qiss_initial_levels(graph->problem->model, start);
    find_or_add_state(&explorer, start);

    double n_choices = count_shift_choices(graph);
    gint64 state = 0;
    for (gint64 depth = 0; depth < graph->problem->shifts && state < graph->n_states; depth++) {
        gint64 depth_end = graph->n_states;
        if ((double)depth_end * n_choices > limits.max_tries ||
            !qiss_edges_fit_memory((double)(depth_end - state) * n_choices))
            return FALSE;
        for (; state < depth_end; state++) {
            g_hash_table_remove_all(edge_index);
            for (gint64 choice = 0; choice < (gint64)n_choices; choice++)
                try_choice(&explorer, state, choice);
            qiss_progress_report(progress, "listing the buffers' states", (double)state,
                                 (double)graph->n_states);
            if (graph->edges->len > limits.max_edges)
                return FALSE;
        }
    }
    return TRUE;
}

/* ---- The finished graph ---- */

static int by_destination(gconstpointer left, gconstpointer right)
{
    const QissEdge *a = *(const QissEdge *const *)left;
    const QissEdge *b = *(const QissEdge *const *)right;
    return (a->to > b->to) - (a->to < b->to);
}

/* Sorts the edges, and sets the fields that follow from them. */
static void order_edges(QissStateGraph *graph)
{
    g_ptr_array_sort(graph->edges, by_destination);
    graph->first_edge = g_new0(guint, graph->n_states + 1);
    for (guint i = 0; i < graph->edges->len; i++) {
        const QissEdge *edge = graph->edges->pdata[i];
        graph->first_edge[edge->to + 1]++;
        graph->made.min = i == 0 ? edge->made : MIN(graph->made.min, edge->made);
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
    graph->states = g_array_sized_new(FALSE, FALSE, sizeof(gint64), 1);
    graph->owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    graph->stage_choices = g_new0(GPtrArray *, problem->model->n_stages);
    graph->edges = new_edge_list(graph);
    graph->unit = qiss_common_unit(problem->model);
    /* The corridor is rounded inwards. */
    graph->corridor.min = (problem->corridors[0].min + graph->unit - 1) / graph->unit;
    graph->corridor.max = problem->corridors[0].max / graph->unit;
    if (!is_guided(graph) && !list_stage_choices(graph, by_cost, limits.max_tries))
        return NULL;
    if (!explore(graph, by_cost, limits, progress))
        return NULL;
    order_edges(graph);
    return g_steal_pointer(&graph);
}

QissStateGraph *qiss_graph_reverse(const QissStateGraph *graph)
{
    g_assert(!graph->is_reversed);
    QissStateGraph *reversed = g_memdup2(graph, sizeof *graph);
    reversed->is_reversed = TRUE;
    g_array_ref(reversed->states);
    reversed->stage_choices =
        g_memdup2(graph->stage_choices, graph->problem->model->n_stages * sizeof(GPtrArray *));
    reversed->owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    /* The turned edges are shallow copies, whose counts still belong to @graph. */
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
    g_array_unref(graph->states);
    g_free(graph->stage_choices);
    g_free(graph->first_edge);
    g_free(graph);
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
