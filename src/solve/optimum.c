#include "solve/optimum.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "solve/graph.h"

#include <math.h>
#include <string.h>

#define MAX_WORK 3e11
#define QUICK_WORK 5e8
#define QUICK_TRIES 1e6
#define WORK_WORTH_THREADS 2e4

/* Above every cost, with room to add one. */
#define UNREACHED (G_MAXINT64 / 2)

/* After some shifts, for each cell: the least cost, and how many schedules reach the cell and how
 * many at that cost. Counts have @limbs each, with no carry out, so a row adds as one integer. */
typedef struct {
    QissRange window;
    gint64 cells, limbs;
    gint64 *cost;
    mp_limb_t *valid, *optimal;
} Table;

typedef struct {
    const QissGraph *graph;
    double bits_per_shift; /* of a count; negative if nothing is counted */
    guint32 *choices;      /* for each shift and cell, an edge that reaches it at the least cost */
} Solver;

static gint64 limbs_after(const Solver *solver, gint64 shifts)
{
    if (solver->bits_per_shift < 0)
        return 0;
    return (gint64)((double)shifts * solver->bits_per_shift + 1) / GMP_NUMB_BITS + 1;
}

static Table table_new(const Solver *solver, gint64 shifts, double widest)
{
    gsize cells = solver->graph->states * (gsize)widest;
    gsize limbs = cells * limbs_after(solver, shifts) + 1;
    return (Table){.cost = g_new(gint64, cells),
                   .valid = g_new0(mp_limb_t, limbs),
                   .optimal = g_new0(mp_limb_t, limbs)};
}

static void table_clear(Table *table)
{
    g_free(table->cost);
    g_free(table->valid);
    g_free(table->optimal);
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

static void count_along(const QissWay *edge, const Table *before, Table *after)
{
    QissOverlap span = qiss_edge_overlap(edge, before->window, after->window);
    gint64 limbs = after->limbs;
    if (span.count == 0)
        return;
    add_counts(after->valid + span.target * limbs, before->valid + span.source * limbs,
               span.count * limbs, edge->all);
    for (gint64 start = 0; start < span.count; start++) {
        gint64 end = start;
        while (end < span.count &&
               before->cost[span.source + end] + edge->cost == after->cost[span.target + end])
            end++;
        if (end > start)
            add_counts(after->optimal + (span.target + start) * limbs,
                       before->optimal + (span.source + start) * limbs, (end - start) * limbs,
                       edge->cheapest);
        start = end;
    }
}

static void fill_row(const QissGraph *graph, gint64 state, const Table *before, Table *after,
                     guint32 *choices)
{
    gint64 size = qiss_window_size(after->window);
    for (gint64 i = 0; i < size; i++)
        after->cost[state * size + i] = UNREACHED;
    for (guint i = graph->first_edge[state]; i < graph->first_edge[state + 1]; i++) {
        const QissWay *edge = graph->edges->pdata[i];
        QissOverlap span = qiss_edge_overlap(edge, before->window, after->window);
        relax(after->cost + span.target, choices + span.target, before->cost + span.source,
              span.count, edge->cost, i);
    }
    gint64 limbs = size * after->limbs;
    memset(after->valid + state * limbs, 0, limbs * sizeof(mp_limb_t));
    memset(after->optimal + state * limbs, 0, limbs * sizeof(mp_limb_t));
    for (guint i = graph->first_edge[state]; limbs > 0 && i < graph->first_edge[state + 1]; i++)
        count_along(graph->edges->pdata[i], before, after);
}

static void advance(const Solver *solver, gint64 shift, Table *before, Table *after,
                    guint32 *choices)
{
    const QissGraph *graph = solver->graph;
    after->window = qiss_graph_window(graph, shift);
    after->cells = graph->states * qiss_window_size(after->window);
    after->limbs = limbs_after(solver, shift);
    widen_counts(before->valid, before->cells, before->limbs, after->limbs);
    widen_counts(before->optimal, before->cells, before->limbs, after->limbs);
    QISS_PARALLEL_FOR((double)after->cells * (double)(after->limbs + 1) > WORK_WORTH_THREADS)
    for (gint64 state = 0; state < graph->states; state++)
        fill_row(graph, state, before, after, choices);
}

static void add_count(mpz_t sum, const mp_limb_t *counts, gint64 cell, gint64 limbs)
{
    mpz_t count;
    mpz_add(sum, sum, mpz_roinit_n(count, counts + cell * limbs, limbs));
}

/* @choices is the last shift's. */
static void trace_back(const QissGraph *graph, const guint32 *choices, gint64 state, gint64 volume,
                       guint8 *schedule)
{
    for (gint64 shift = graph->problem->shifts; shift > 0; shift--) {
        QissRange window = qiss_graph_window(graph, shift);
        const QissWay *edge =
            graph->edges->pdata[choices[state * qiss_window_size(window) + volume - window.least]];
        qiss_graph_codes(graph, edge, schedule + (shift - 1) * graph->problem->model->n_shops);
        state = edge->from;
        volume -= edge->made;
        if (shift > 1)
            choices -= graph->states * qiss_window_size(qiss_graph_window(graph, shift - 1));
    }
}

static void conclude(const QissGraph *graph, const Table *last, const guint32 *choices,
                     QissSolution *solution)
{
    gint64 best = 0;
    for (gint64 cell = 0; cell < last->cells; cell++)
        best = last->cost[cell] < last->cost[best] ? cell : best;
    if (last->cells == 0 || last->cost[best] == UNREACHED)
        return;
    for (gint64 cell = 0; cell < last->cells; cell++) {
        add_count(solution->valid, last->valid, cell, last->limbs);
        if (last->cost[cell] == last->cost[best])
            add_count(solution->optimal, last->optimal, cell, last->limbs);
    }
    gint64 size = qiss_window_size(last->window);
    gint64 volume = last->window.least + best % size;
    solution->cost = last->cost[best];
    solution->volume = volume * graph->unit;
    solution->schedule = g_malloc0(qiss_schedule_size(graph->problem));
    trace_back(graph, choices, best / size, volume, solution->schedule);
}

static void run(const Solver *solver, double widest, const QissProgress *progress,
                QissSolution *solution)
{
    const QissGraph *graph = solver->graph;
    gint64 shifts = graph->problem->shifts;
    Table tables[2] = {table_new(solver, shifts, widest), table_new(solver, shifts, widest)};
    tables[0].cells = graph->states;
    tables[0].limbs = limbs_after(solver, 0);
    for (gint64 state = 0; state < graph->states; state++)
        tables[0].cost[state] = state == 0 ? 0 : UNREACHED;
    tables[0].valid[0] = tables[0].optimal[0] = 1;

    guint32 *choices = solver->choices;
    for (gint64 shift = 1; shift <= shifts; shift++) {
        choices += shift > 1 ? tables[(shift - 1) % 2].cells : 0;
        advance(solver, shift, &tables[(shift - 1) % 2], &tables[shift % 2], choices);
        qiss_progress_report(progress, "solving", (double)shift, (double)shifts);
    }
    conclude(graph, &tables[shifts % 2], choices, solution);
    table_clear(&tables[0]);
    table_clear(&tables[1]);
}

static gboolean check_size(const Solver *solver, double row_cells, double widest, double most_work,
                           GError **error)
{
    const QissGraph *graph = solver->graph;
    double limbs = (double)limbs_after(solver, graph->problem->shifts);
    double bytes = (double)graph->states * (4 * row_cells + 2 * widest * (8 + 16 * limbs)) +
                   (double)qiss_schedule_size(graph->problem);
    double work = (double)graph->edges->len *
                  (row_cells * (1 + limbs / 2) + 20.0 * (double)graph->problem->shifts);
    if (work <= most_work)
        return qiss_memory_check(log2(bytes), "solving", error);
    g_autofree char *states = qiss_format_power(log2((double)graph->states * row_cells + 1), 2);
    g_autofree char *steps = qiss_format_power(log2(work), 2);
    g_autofree char *limit = qiss_format_power(log2(most_work), 2);
    g_autofree char *memory = qiss_format_bytes(log2(bytes));
    return QISS_FAIL(error, LIMIT,
                     "too large to solve: an estimated %s states would take %s of memory and %s "
                     "steps; the limit is %s steps",
                     states, memory, steps, limit);
}

QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error)
{
    gboolean quick = effort == QISS_SOLVE_IF_QUICK;
    g_autoptr(QissGraph) graph =
        qiss_graph_new(problem, FALSE, quick ? QUICK_TRIES : QISS_MAX_TRIES, error);
    if (!graph)
        return NULL;
    Solver solver = {graph, effort == QISS_SOLVE_AND_COUNT ? 0 : -1, NULL};
    for (int i = 0; effort == QISS_SOLVE_AND_COUNT && i < problem->model->n_shops; i++)
        solver.bits_per_shift += log2(problem->model->shops[i].n_options);
    double widest = 0;
    double row_cells = qiss_graph_window_cells(graph, &widest);
    if (row_cells > 0 &&
        !check_size(&solver, row_cells, widest, quick ? QUICK_WORK : MAX_WORK, error))
        return NULL;

    QissSolution *solution = g_new0(QissSolution, 1);
    mpz_inits(solution->optimal, solution->valid, NULL);
    if (row_cells == 0)
        return solution;
    g_autofree guint32 *choices = g_new0(guint32, graph->states * (gsize)row_cells);
    solver.choices = choices;
    run(&solver, widest, progress, solution);
    return solution;
}

void qiss_solution_free(QissSolution *solution)
{
    mpz_clears(solution->optimal, solution->valid, NULL);
    g_free(solution->schedule);
    g_free(solution);
}
