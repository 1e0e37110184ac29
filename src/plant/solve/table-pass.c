#include "plant/solve/table-pass.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

#define LIMBS_PER_BLOCK 800
#define WORK_PER_EDGE_AND_SHIFT 20

static gint64 limbs_after(const QissTablePass *pass, gint64 shifts)
{
    const QissModel *model = pass->graph->problem->model;
    double bits = 0;
    for (int i = 0; i < model->n_shops; i++)
        bits += (double)shifts * log2(model->shops[i].n_options);
    if (pass->graph->problem->encoding)
        bits = (double)shifts * pass->graph->shift_bits;
    return pass->counts ? (gint64)(bits + 1) / GMP_NUMB_BITS + 1 : 0;
}

void qiss_table_pass_estimate(const QissTablePass *pass, double *bytes, double *work)
{
    const QissStateGraph *graph = pass->graph;
    double widest = 0;
    double row_cells = qiss_graph_window_cells(graph, pass->shifts, &widest);
    double limbs = (double)limbs_after(pass, pass->shifts);
    *bytes += (double)graph->n_states * (4 * row_cells + 2 * widest * (8 + 16 * limbs));
    *work += (double)(graph->edges->len + graph->n_states) *
             (row_cells * (1 + limbs) + WORK_PER_EDGE_AND_SHIFT * (double)pass->shifts);
}

static QissCostTable table_new(gint64 cells, gint64 limbs)
{
    return (QissCostTable){.cost = g_new(gint64, cells),
                           .valid = g_new0(mp_limb_t, cells * limbs + 1),
                           .optimal = g_new0(mp_limb_t, cells * limbs + 1)};
}

static void table_clear(QissCostTable *cells)
{
    g_free(cells->cost);
    g_free(cells->valid);
    g_free(cells->optimal);
}

static void widen_counts(mp_limb_t *counts, gint64 cells, gint64 from, gint64 to)
{
    for (gint64 cell = cells - 1; from != to && cell >= 0; cell--) {
        memmove(counts + cell * to, counts + cell * from, from * sizeof *counts);
        memset(counts + cell * to + from, 0, (to - from) * sizeof *counts);
    }
}

static void add_counts(mp_limb_t *sums, const mp_limb_t *counts, gint64 limbs, const mpz_t times)
{
    if (mpz_cmp_ui(times, 1) == 0) {
        mpn_add_n(sums, sums, counts, limbs);
        return;
    }
    for (gint64 i = 0; i < (gint64)mpz_size(times); i++)
        mpn_addmul_1(sums + i, counts, limbs - i, mpz_getlimbn(times, i));
}

QISS_VECTORIZED static void relax(gint64 *restrict costs, guint32 *restrict choices,
                                  const gint64 *restrict before, gint64 count, gint64 cost,
                                  guint32 edge)
{
    for (gint64 i = 0; i < count; i++) {
        gboolean cheaper = before[i] + cost < costs[i];
        costs[i] = cheaper ? before[i] + cost : costs[i];
        choices[i] = cheaper ? edge : choices[i];
    }
}

static void count_along(const QissEdge *edge, QissRange block, const QissCostTable *before,
                        QissCostTable *after)
{
    QissOverlap span = qiss_edge_overlap(edge, before->window, after->window, block);
    gint64 limbs = after->limbs;
    if (span.count == 0)
        return;
    add_counts(after->valid + span.target * limbs, before->valid + span.source * limbs,
               span.count * limbs, edge->n_choices);
    for (gint64 start = 0; start < span.count; start++) {
        gint64 end = start;
        while (end < span.count &&
               before->cost[span.source + end] + edge->cost == after->cost[span.target + end])
            end++;
        if (end > start)
            add_counts(after->optimal + (span.target + start) * limbs,
                       before->optimal + (span.source + start) * limbs, (end - start) * limbs,
                       edge->n_cheapest);
        start = end;
    }
}

static void fill_block(const QissStateGraph *graph, gint64 state, QissRange block,
                       const QissCostTable *before, QissCostTable *after, guint32 *choices)
{
    gint64 first = state * qiss_window_size(after->window) + block.min - after->window.min;
    gint64 size = qiss_window_size(block);
    for (gint64 i = 0; i < size; i++)
        after->cost[first + i] = QISS_INFINITE_COST;
    for (guint i = graph->first_edge[state]; i < graph->first_edge[state + 1]; i++) {
        const QissEdge *edge = graph->edges->pdata[i];
        QissOverlap span = qiss_edge_overlap(edge, before->window, after->window, block);
        relax(after->cost + span.target, choices + span.target, before->cost + span.source,
              span.count, edge->cost, i);
    }
    memset(after->valid + first * after->limbs, 0, size * after->limbs * sizeof(mp_limb_t));
    memset(after->optimal + first * after->limbs, 0, size * after->limbs * sizeof(mp_limb_t));

    for (guint i = graph->first_edge[state]; after->limbs > 0 && i < graph->first_edge[state + 1];
         i++)
        count_along(graph->edges->pdata[i], block, before, after);
}

static void advance(const QissTablePass *pass, gint64 shift, QissCostTable *before,
                    QissCostTable *after)
{
    const QissStateGraph *graph = pass->graph;
    after->window = qiss_graph_window(graph, shift);
    after->n_cells = graph->n_states * qiss_window_size(after->window);
    after->limbs = limbs_after(pass, shift);
    widen_counts(before->valid, before->n_cells, before->limbs, after->limbs);
    widen_counts(before->optimal, before->n_cells, before->limbs, after->limbs);
    /* A few volumes at a time, so that all states read them from the cache. */
    gint64 volumes = MAX(16, LIMBS_PER_BLOCK / (after->limbs + 1));
    for (gint64 least = after->window.min; least <= after->window.max; least += volumes)
        for (gint64 state = 0; state < graph->n_states; state++)
            fill_block(graph, state,
                       (QissRange){least, MIN(least + volumes - 1, after->window.max)}, before,
                       after, pass->best_edges + pass->n_best_edges);
}

void qiss_table_pass_run(QissTablePass *pass)
{
    gint64 states = pass->graph->n_states;
    double widest = 0;
    double row_cells = qiss_graph_window_cells(pass->graph, pass->shifts, &widest);
    pass->best_edges = g_new0(guint32, states * (gint64)row_cells + 1);
    QissCostTable next = table_new(states * (gint64)widest, limbs_after(pass, pass->shifts));
    QissCostTable now = table_new(states * (gint64)widest, limbs_after(pass, pass->shifts));
    now.n_cells = states;
    now.limbs = limbs_after(pass, 0);
    for (gint64 state = 0; state < states; state++) {
        gboolean starts =
            pass->is_backward
                ? qiss_graph_other_volumes(pass->graph, pass->graph->problem, state) >= 0
                : state == 0;
        now.cost[state] = starts ? 0 : QISS_INFINITE_COST;
        now.valid[state * now.limbs] = now.optimal[state * now.limbs] = starts;
    }
    for (gint64 shift = 1; shift <= pass->shifts; shift++) {
        advance(pass, shift, &now, &next);
        QissCostTable spare = now;
        now = next;
        next = spare;
        pass->n_best_edges += now.n_cells;
        qiss_progress_report(pass->progress, "solving", (double)shift, (double)pass->shifts);
    }
    pass->last = now;
    table_clear(&next);
}

void qiss_table_pass_clear(QissTablePass *pass)
{
    table_clear(&pass->last);
    g_free(pass->best_edges);
}

void qiss_table_pass_trace(const QissTablePass *pass, gint64 cell, guint8 *schedule, gint64 row,
                           int direction)
{
    const QissStateGraph *graph = pass->graph;
    gint64 size = MAX(1, qiss_window_size(pass->last.window));
    gint64 state = cell / size;
    gint64 volume = pass->last.window.min + cell % size;
    const guint32 *choices = pass->best_edges + pass->n_best_edges;
    for (gint64 shift = pass->shifts; shift > 0; shift--, row += direction) {
        QissRange window = qiss_graph_window(graph, shift);
        choices -= graph->n_states * qiss_window_size(window);
        const QissEdge *edge =
            graph->edges->pdata[choices[state * qiss_window_size(window) + volume - window.min]];
        qiss_graph_edge_options(graph, edge, schedule + row * graph->problem->model->n_shops);
        state = edge->from;
        volume -= edge->made;
    }
}
