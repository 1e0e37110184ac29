#include "solve/spectrum.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "solve/graph.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MAX_WORK 4e10
#define COUNTS_WORTH_THREADS 50000

/* Counts start at 2^-DOUBLE_OFFSET, so that a double spans 2^2000 schedules. Past that they are
 * long doubles, which take about WIDE_WORK times as long. */
#define DOUBLE_OFFSET 1000
#define WIDE_WORK 8

/* One state and volume: the costs that reach it, and where their counts lie. */
typedef struct {
    QissRange costs;
    gint64 offset;
} Cell;

typedef struct {
    QissRange window;
    gint64 n_cells, n_counts;
    Cell *cells;
    char *counts;
} Table;

typedef struct {
    const QissGraph *graph;
    gboolean wide;
    gsize count_size;
    long double *weights; /* by edge */
    Table tables[2];
    gint64 shift; /* whose table is being filled */
} Spectrometer;

static void start(Spectrometer *meter)
{
    Table *table = &meter->tables[0];
    table->window = (QissRange){0, 0};
    for (gint64 state = 0; state < meter->graph->states; state++)
        table->cells[state] = (Cell){{0, state == 0 ? 0 : -1}, 0};
}

/* Lays out the table after @shift, and returns how many additions filling it will take. */
static double lay_out(Spectrometer *meter, gint64 shift)
{
    const QissGraph *graph = meter->graph;
    const Table *before = &meter->tables[(shift - 1) % 2];
    Table *after = &meter->tables[shift % 2];
    after->window = qiss_graph_window(graph, shift);
    after->n_cells = graph->states * qiss_window_size(after->window);
    for (gint64 i = 0; i < after->n_cells; i++)
        after->cells[i].costs = (QissRange){G_MAXINT64 / 2, -1};

    double work = 0;
    for (guint e = 0; e < graph->edges->len; e++) {
        const QissWay *edge = graph->edges->pdata[e];
        QissOverlap span = qiss_edge_overlap(edge, before->window, after->window, after->window);
        for (gint64 i = 0; i < span.count; i++) {
            QissRange from = before->cells[span.source + i].costs;
            QissRange *to = &after->cells[span.target + i].costs;
            if (from.least > from.most)
                continue;
            *to = (QissRange){MIN(to->least, from.least + edge->cost),
                              MAX(to->most, from.most + edge->cost)};
            work += (double)qiss_window_size(from);
        }
    }
    after->n_counts = 0;
    for (gint64 i = 0; i < after->n_cells; i++) {
        after->cells[i].offset = after->n_counts;
        after->n_counts =
            MIN(after->n_counts + qiss_window_size(after->cells[i].costs), G_MAXINT64 / 2);
    }
    return work;
}

QISS_VECTORIZED static void add_doubles(double *restrict sums, const double *restrict counts,
                                        gint64 length, double weight)
{
    for (gint64 i = 0; i < length; i++)
        sums[i] += weight * counts[i];
}

static void add_wide(long double *sums, const long double *counts, gint64 length,
                     long double weight)
{
    for (gint64 i = 0; i < length; i++)
        sums[i] += weight * counts[i];
}

static void fill_cell(const Spectrometer *meter, const Table *before, const Table *after,
                      gint64 state, gint64 volume)
{
    const QissGraph *graph = meter->graph;
    const Cell *cell =
        &after->cells[state * qiss_window_size(after->window) + volume - after->window.least];
    memset(after->counts + cell->offset * meter->count_size, 0,
           qiss_window_size(cell->costs) * meter->count_size);
    for (guint e = graph->first_edge[state]; e < graph->first_edge[state + 1]; e++) {
        const QissWay *edge = graph->edges->pdata[e];
        if (!qiss_range_has(before->window, volume - edge->made))
            continue;
        const Cell *from = &before->cells[edge->from * qiss_window_size(before->window) + volume -
                                          edge->made - before->window.least];
        gint64 length = qiss_window_size(from->costs);
        if (length == 0)
            continue;
        gint64 to = cell->offset + from->costs.least + edge->cost - cell->costs.least;
        if (meter->wide)
            add_wide((long double *)after->counts + to,
                     (long double *)before->counts + from->offset, length, meter->weights[e]);
        else
            add_doubles((double *)after->counts + to, (double *)before->counts + from->offset,
                        length, (double)meter->weights[e]);
    }
}

/* By volume first, since neighbouring volumes read the same cells. */
static void fill_volumes(gint64 first, gint64 end, gpointer data)
{
    const Spectrometer *meter = data;
    const Table *after = &meter->tables[meter->shift % 2];
    for (gint64 i = first; i < end; i++)
        for (gint64 state = 0; state < meter->graph->states; state++)
            fill_cell(meter, &meter->tables[(meter->shift - 1) % 2], after, state,
                      after->window.least + i);
}

static GArray *gather(const Spectrometer *meter, const Table *last)
{
    QissRange costs = {G_MAXINT64 / 2, -1};
    for (const Cell *cell = last->cells; cell < last->cells + last->n_cells; cell++)
        costs = (QissRange){MIN(costs.least, cell->costs.least), MAX(costs.most, cell->costs.most)};
    g_autofree long double *sums = g_new0(long double, qiss_window_size(costs) + 1);
    for (const Cell *cell = last->cells; cell < last->cells + last->n_cells; cell++)
        for (gint64 i = 0; i < qiss_window_size(cell->costs); i++)
            sums[cell->costs.least + i - costs.least] +=
                meter->wide ? ((long double *)last->counts)[cell->offset + i]
                            : ldexpl(((double *)last->counts)[cell->offset + i], DOUBLE_OFFSET);

    GArray *lines = g_array_new(FALSE, FALSE, sizeof(QissSpectralLine));
    for (gint64 cost = costs.least; cost <= costs.most; cost++)
        if (sums[cost - costs.least] > 0)
            g_array_append_vals(lines, &(QissSpectralLine){cost, sums[cost - costs.least]}, 1);
    return lines;
}

static gboolean refuse_work(GError **error)
{
    return QISS_FAIL(error, LIMIT,
                     "the spectrum of costs would take more than the limit of 4e+10 additions");
}

/* A dry run, which finds the most counts that one table holds. */
static gboolean measure(Spectrometer *meter, gint64 *most_counts, GError **error)
{
    const QissProblem *problem = meter->graph->problem;
    double work = 0;
    start(meter);
    for (gint64 shift = 1; shift <= problem->shifts; shift++) {
        work += (lay_out(meter, shift) + (double)meter->tables[shift % 2].n_counts) *
                (meter->wide ? WIDE_WORK : 1);
        if (work > MAX_WORK)
            return refuse_work(error);
        *most_counts = MAX(*most_counts, meter->tables[shift % 2].n_counts);
    }
    double bytes = 2.0 * (double)*most_counts * (double)meter->count_size +
                   16.0 * (double)qiss_window_size(qiss_problem_valid_costs(problem));
    return qiss_memory_check(log2(bytes), "the spectrum of costs", error);
}

static GArray *run(Spectrometer *meter, const QissProgress *progress, GError **error)
{
    gint64 shifts = meter->graph->problem->shifts;
    gint64 most_counts = 1;
    if (!measure(meter, &most_counts, error))
        return NULL;
    g_autofree char *even = meter->tables[0].counts = g_malloc_n(most_counts, meter->count_size);
    g_autofree char *odd = meter->tables[1].counts = g_malloc_n(most_counts, meter->count_size);
    start(meter);
    if (meter->wide)
        *(long double *)even = 1;
    else
        *(double *)even = ldexp(1, -DOUBLE_OFFSET);
    for (gint64 shift = 1; shift <= shifts; shift++) {
        lay_out(meter, shift);
        const Table *after = &meter->tables[shift % 2];
        meter->shift = shift;
        qiss_parallel_for(qiss_window_size(after->window), after->n_counts > COUNTS_WORTH_THREADS,
                          fill_volumes, meter);
        qiss_progress_report(progress, "counting schedules by cost", (double)shift, (double)shifts);
    }
    return gather(meter, &meter->tables[shifts % 2]);
}

static gboolean check_cells(const QissGraph *graph, double *widest, GError **error)
{
    if (graph->problem->decision_bits > LDBL_MAX_EXP - 200)
        return QISS_FAIL(error, LIMIT,
                         "the spectrum of costs is limited to 2^%d schedules, and there are 2^%ld",
                         LDBL_MAX_EXP - 200, graph->problem->decision_bits);
    double row_cells = qiss_graph_window_cells(graph, graph->problem->shifts, widest);
    if (row_cells * (double)MAX(graph->edges->len, graph->states) > MAX_WORK / 10)
        return refuse_work(error);
    return qiss_memory_check(log2(2 * *widest * (double)graph->states * sizeof(Cell)),
                             "the spectrum of costs", error);
}

GArray *qiss_spectrum_find(const QissProblem *problem, const QissProgress *progress, GError **error)
{
    g_autoptr(QissGraph) graph = qiss_graph_new(problem, TRUE, QISS_MAX_TRIES, error);
    double widest = 0;
    if (!graph || !check_cells(graph, &widest, error))
        return NULL;
    g_autofree long double *weights = g_new(long double, graph->edges->len + 1);
    for (guint e = 0; e < graph->edges->len; e++) {
        long exponent = 0;
        double mantissa = mpz_get_d_2exp(&exponent, ((const QissWay *)graph->edges->pdata[e])->all);
        weights[e] = ldexpl(mantissa, (int)exponent);
    }
    gboolean wide =
        problem->decision_bits > 2L * DOUBLE_OFFSET || problem->model->shift_bits > DOUBLE_OFFSET;
    g_autofree Cell *even = g_new0(Cell, graph->states * (gsize)widest);
    g_autofree Cell *odd = g_new0(Cell, graph->states * (gsize)widest);
    Spectrometer meter = {graph,
                          wide,
                          wide ? sizeof(long double) : sizeof(double),
                          weights,
                          {{.cells = even}, {.cells = odd}},
                          0};
    return run(&meter, progress, error);
}
