#include "plant/solve/table-pass.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

/* A table is filled in blocks of volumes, and each block for all states in turn. They all read
 * about the same volumes of the table before, so those stay in the cache. A block has about so many
 * words for each state, and at least so many volumes. These change only the speed. */
#define WORDS_PER_BLOCK 800
#define MIN_VOLUMES_PER_BLOCK 16

/* The work of visiting an edge in one shift, apart from its cells. */
#define WORK_PER_EDGE_AND_SHIFT 20

/* The cells that an edge connects: @count of them, from @source on in the table before to those
 * from @target on in the table after. */
typedef struct {
    gint64 source;
    gint64 target;
    gint64 count;
} Run;

static QissVolumeBounds volume_bounds(const QissStateGraph *graph)
{
    return (QissVolumeBounds){
        .shifts = graph->problem->shifts, .made = graph->made, .corridor = graph->corridor};
}

/* The limbs that hold the number of all schedules, or code words, of so many @shifts. A backward
 * pass needs no more for its many starts, because a cell's state and the options fix where the
 * schedule ends. One more bit allows for rounding in the logarithms. */
static gint64 limbs_after(const QissTablePass *pass, gint64 shifts)
{
    if (!pass->counts)
        return 0;
    const QissProblem *problem = pass->graph->problem;
    double bits = 0;
    if (problem->encoding) {
        bits = (double)shifts * pass->graph->shift_bits;
    } else {
        for (int i = 0; i < problem->model->n_shops; i++)
            bits += (double)shifts * log2(problem->model->shops[i].n_options);
    }
    return (gint64)(bits + 1) / GMP_NUMB_BITS + 1;
}

void qiss_table_pass_estimate(const QissTablePass *pass, double *bytes, double *work)
{
    const QissStateGraph *graph = pass->graph;
    QissWindowSizes sizes = qiss_window_sizes(volume_bounds(graph), pass->shifts);
    double limbs = (double)limbs_after(pass, pass->shifts);
    double cell_bytes = sizeof(gint64) + 2 * sizeof(mp_limb_t) * limbs;
    /* Each state has its best edges of all shifts, and its cells in two tables. */
    *bytes += (double)graph->n_states *
              (sizeof *pass->best_edges * sizes.total + 2 * sizes.widest * cell_bytes);
    *work += (double)(graph->edges->len + graph->n_states) *
             (sizes.total * (1 + limbs) + WORK_PER_EDGE_AND_SHIFT * (double)pass->shifts);
}

/* Without counts, every cell's count lies at index 0. The spare limb lets fill_first_table write
 * there all the same. */
static QissCostTable table_new(gint64 max_cells, gint64 max_limbs)
{
    return (QissCostTable){.cost = g_new(gint64, max_cells),
                           .valid = g_new0(mp_limb_t, max_cells * max_limbs + 1),
                           .optimal = g_new0(mp_limb_t, max_cells * max_limbs + 1)};
}

static void table_clear(QissCostTable *table)
{
    g_free(table->cost);
    g_free(table->valid);
    g_free(table->optimal);
}

/* Pads each count from @from limbs to @to, in place. The last moves first, so that none is
 * overwritten before it has moved. */
static void widen_counts(mp_limb_t *counts, gint64 n_cells, gint64 from, gint64 to)
{
    if (from == to)
        return;
    g_assert(from < to);
    for (gint64 cell = n_cells - 1; cell >= 0; cell--) {
        memmove(counts + cell * to, counts + cell * from, from * sizeof *counts);
        memset(counts + cell * to + from, 0, (to - from) * sizeof *counts);
    }
}

/* Adds @times the @counts to the @sums, where both are runs of cells with so many @limbs in all.
 * This is schoolbook multiplication. No product outgrows its cell, so the limbs that the shifted
 * partial products lose at the top are zero. */
static void add_counts(mp_limb_t *sums, const mp_limb_t *counts, gint64 limbs, const mpz_t times)
{
    if (mpz_cmp_ui(times, 1) == 0) {
        mpn_add_n(sums, sums, counts, limbs);
        return;
    }
    for (gint64 i = 0; i < (gint64)mpz_size(times); i++)
        mpn_addmul_1(sums + i, counts, limbs - i, mpz_getlimbn(times, i));
}

/* Lowers each of @costs to the cost @before plus the edge's @cost, where that is cheaper. The loop
 * has no branch, so that it can be vectorized. */
QISS_VECTORIZED static void relax(gint64 *restrict costs, guint32 *restrict best_edges,
                                  const gint64 *restrict before, gint64 count, gint64 cost,
                                  guint32 edge)
{
    for (gint64 i = 0; i < count; i++) {
        gboolean cheaper = before[i] + cost < costs[i];
        costs[i] = cheaper ? before[i] + cost : costs[i];
        best_edges[i] = cheaper ? edge : best_edges[i];
    }
}

/* The cells that @edge connects, as far as their volumes after it lie in @block. */
static inline Run edge_run(const QissEdge *edge, const QissCostTable *before,
                           const QissCostTable *after, QissRange block)
{
    QissRange reached = {MAX(block.min, before->window.min + edge->made),
                         MIN(block.max, before->window.max + edge->made)};
    if (reached.min > reached.max)
        return (Run){0};
    return (Run){.source = qiss_cost_table_cell(before, edge->from, reached.min - edge->made),
                 .target = qiss_cost_table_cell(after, edge->to, reached.min),
                 .count = qiss_window_size(reached)};
}

/* Adds the schedules that take @edge to the counts in @block, whose least costs must be final. */
static void count_along(const QissEdge *edge, QissRange block, const QissCostTable *before,
                        QissCostTable *after)
{
    Run run = edge_run(edge, before, after, block);
    gint64 limbs = after->limbs;
    if (run.count == 0)
        return;
    add_counts(after->valid + run.target * limbs, before->valid + run.source * limbs,
               run.count * limbs, edge->n_choices);

    /* Optimal schedules pass only where the edge attains the least cost. Each unbroken range of
     * such cells is added at once. */
    gint64 start = 0;
    while (start < run.count) {
        gint64 end = start;
        while (end < run.count &&
               before->cost[run.source + end] + edge->cost == after->cost[run.target + end])
            end++;
        if (end > start)
            add_counts(after->optimal + (run.target + start) * limbs,
                       before->optimal + (run.source + start) * limbs, (end - start) * limbs,
                       edge->n_cheapest);
        start = end + 1;
    }
}

/* Fills the cells of @state whose volumes lie in @block: first their costs, then their counts. */
static void fill_block(const QissStateGraph *graph, gint64 state, QissRange block,
                       const QissCostTable *before, QissCostTable *after, guint32 *best_edges)
{
    gint64 first = qiss_cost_table_cell(after, state, block.min);
    gint64 size = qiss_window_size(block);
    for (gint64 i = 0; i < size; i++)
        after->cost[first + i] = QISS_INFINITE_COST;
    for (guint i = graph->first_edge[state]; i < graph->first_edge[state + 1]; i++) {
        const QissEdge *edge = graph->edges->pdata[i];
        Run run = edge_run(edge, before, after, block);
        relax(after->cost + run.target, best_edges + run.target, before->cost + run.source,
              run.count, edge->cost, i);
    }
    if (after->limbs == 0)
        return;

    memset(after->valid + first * after->limbs, 0, size * after->limbs * sizeof(mp_limb_t));
    memset(after->optimal + first * after->limbs, 0, size * after->limbs * sizeof(mp_limb_t));
    for (guint i = graph->first_edge[state]; i < graph->first_edge[state + 1]; i++)
        count_along(graph->edges->pdata[i], block, before, after);
}

/* Fills in the table @after the pass's first @shifts shifts, from the one @before. */
static void advance(const QissTablePass *pass, gint64 shifts, QissCostTable *before,
                    QissCostTable *after)
{
    const QissStateGraph *graph = pass->graph;
    after->window = qiss_volume_window(volume_bounds(graph), shifts);
    after->n_cells = graph->n_states * qiss_window_size(after->window);
    after->limbs = limbs_after(pass, shifts);
    widen_counts(before->valid, before->n_cells, before->limbs, after->limbs);
    widen_counts(before->optimal, before->n_cells, before->limbs, after->limbs);

    gint64 block_size = MAX(MIN_VOLUMES_PER_BLOCK, WORDS_PER_BLOCK / (after->limbs + 1));
    for (gint64 volume = after->window.min; volume <= after->window.max; volume += block_size) {
        QissRange block = {volume, MIN(volume + block_size - 1, after->window.max)};
        for (gint64 state = 0; state < graph->n_states; state++)
            fill_block(graph, state, block, before, after, pass->best_edges + pass->n_best_edges);
    }
}

static gboolean is_start(const QissStateGraph *graph, gint64 state)
{
    if (graph->is_reversed)
        return qiss_graph_other_volumes(graph, graph->problem, state) >= 0;
    return state == 0;
}

/* Before any shift, the only volume is 0, and each start has the one empty schedule. */
static void fill_first_table(const QissTablePass *pass, QissCostTable *table)
{
    table->window = (QissRange){0, 0};
    table->n_cells = pass->graph->n_states;
    table->limbs = limbs_after(pass, 0);
    for (gint64 state = 0; state < table->n_cells; state++) {
        table->cost[state] = QISS_INFINITE_COST;
        if (is_start(pass->graph, state)) {
            table->cost[state] = 0;
            table->valid[state * table->limbs] = 1;
            table->optimal[state * table->limbs] = 1;
        }
    }
}

void qiss_table_pass_run(QissTablePass *pass)
{
    gint64 n_states = pass->graph->n_states;
    QissWindowSizes sizes = qiss_window_sizes(volume_bounds(pass->graph), pass->shifts);
    gint64 max_cells = n_states * (gint64)sizes.widest;
    pass->best_edges = g_new0(guint32, n_states * (gint64)sizes.total + 1);
    QissCostTable next = table_new(max_cells, limbs_after(pass, pass->shifts));
    QissCostTable current = table_new(max_cells, limbs_after(pass, pass->shifts));
    fill_first_table(pass, &current);
    for (gint64 shifts = 1; shifts <= pass->shifts; shifts++) {
        advance(pass, shifts, &current, &next);
        QissCostTable old = current;
        current = next;
        next = old;
        pass->n_best_edges += current.n_cells;
        qiss_progress_report(pass->progress, "solving", (double)shifts, (double)pass->shifts);
    }
    pass->last = current;
    table_clear(&next);
}

void qiss_table_pass_clear(QissTablePass *pass)
{
    table_clear(&pass->last);
    g_free(pass->best_edges);
}

void qiss_table_pass_trace(const QissTablePass *pass, gint64 cell, guint8 *schedule)
{
    g_assert(pass->last.cost[cell] < QISS_INFINITE_COST);
    const QissStateGraph *graph = pass->graph;
    const QissProblem *problem = graph->problem;
    gint64 size = MAX(1, qiss_window_size(pass->last.window));
    gint64 state = cell / size;
    gint64 volume = pass->last.window.min + cell % size;
    const guint32 *best_edges = pass->best_edges + pass->n_best_edges;
    for (gint64 shifts = pass->shifts; shifts > 0; shifts--) {
        /* Of the table after these shifts, only its shape and its best edges are left. */
        QissCostTable shape = {.window = qiss_volume_window(volume_bounds(graph), shifts)};
        best_edges -= graph->n_states * qiss_window_size(shape.window);
        const QissEdge *edge =
            graph->edges->pdata[best_edges[qiss_cost_table_cell(&shape, state, volume)]];
        gint64 row = graph->is_reversed ? problem->shifts - shifts : shifts - 1;
        qiss_graph_edge_options(graph, edge, schedule + row * problem->model->n_shops);
        state = edge->from;
        volume -= edge->made;
    }
}
