#include "plant/solve/cost-histogram.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/solve/reduced-cost.h"

#include <math.h>
#include <string.h>

#define MIN_COUNTS_FOR_THREADS 50000
#define WORK_PER_LINK 150
#define WORK_PER_EDGE_VISIT 15

/* A count is held as its share of all schedules, times 2^DOUBLE_OFFSET, so that a double spans
 * 2^2000. Past that it is wide: it is held whole, with an exponent of its own, and takes about
 * WIDE_WORK times as long. */
#define DOUBLE_OFFSET 1000
#define WIDE_WORK 8

/* Relative to the dearest schedule, the most by which a waste is rounded. */
#define ROUNDING_MARGIN 1e-11

typedef struct {
    gint64 key;
    QissRange places;
    gint64 offset, first_link;
    double reduced_cost;
} Row;

typedef struct {
    guint32 row, edge; /* the row is of the table before */
} Link;

typedef struct {
    GArray *rows;      /* by state, and then by key */
    gint64 *first_row; /* for each state, and one past the last */
    gint64 n_counts;
    double *counts;
    gint32 *exponents; /* of wide counts, or NULL */
} Table;

typedef struct {
    const QissHistogramJob *job;
    const QissStateGraph *graph;
    QissReducedCosts reduced;
    gint64 *min_volumes; /* after each shift, from which some size's corridor is in reach */
    gboolean wide, dropped;
    Table before, after;
    GArray *links;
    gint64 *cursors; /* by edge */
    double *shares;  /* by edge: the share of a shift's codes that take it */
    double work;
} Counter;

static Row *row_at(const Table *table, gint64 index)
{
    return &g_array_index(table->rows, Row, index);
}

static gint64 floor_divide(gint64 a, gint64 b)
{
    return a / b - (a % b < 0);
}

/* The places of @state's rows whose volumes lie in @volumes. */
static QissRange places_of(const QissReducedCosts *reduced, gint64 state, QissRange volumes)
{
    return (QissRange){-floor_divide(-volumes.min - reduced->offsets[state], reduced->stride),
                       floor_divide(volumes.max + reduced->offsets[state], reduced->stride)};
}

/* The least key that the edges into @state have yet to give, or G_MAXINT64. */
static gint64 next_key(const Counter *counter, gint64 state)
{
    gint64 key = G_MAXINT64;
    for (guint e = counter->graph->first_edge[state]; e < counter->graph->first_edge[state + 1];
         e++) {
        const QissReducedEdge *move = &counter->reduced.edges[e];
        if (counter->cursors[e] < counter->before.first_row[move->from + 1])
            key = MIN(key, row_at(&counter->before, counter->cursors[e])->key + move->key);
    }
    return key;
}

static void add_row(Counter *counter, gint64 state, gint64 key, QissRange allowed)
{
    Row row = {key,
               {G_MAXINT64 / 2, -G_MAXINT64 / 2},
               counter->after.n_counts,
               counter->links->len,
               INFINITY};
    double work = 0;
    counter->work += WORK_PER_EDGE_VISIT * (double)(counter->graph->first_edge[state + 1] -
                                                    counter->graph->first_edge[state]);
    for (guint e = counter->graph->first_edge[state]; e < counter->graph->first_edge[state + 1];
         e++) {
        const QissReducedEdge *move = &counter->reduced.edges[e];
        if (counter->cursors[e] == counter->before.first_row[move->from + 1])
            continue;
        const Row *from = row_at(&counter->before, counter->cursors[e]);
        if (from->key + move->key != key)
            continue;
        Link link = {counter->cursors[e]++, e};
        QissRange places = {MAX(allowed.min, from->places.min + move->advance),
                            MIN(allowed.max, from->places.max + move->advance)};
        counter->work += WORK_PER_LINK;
        if (places.min > places.max)
            continue;
        row.places = (QissRange){MIN(row.places.min, places.min), MAX(row.places.max, places.max)};
        row.reduced_cost = fmin(row.reduced_cost, from->reduced_cost + move->reduced_cost);
        work += (double)qiss_window_size(places);
        g_array_append_val(counter->links, link);
    }
    if (row.reduced_cost > counter->job->max_reduced_cost || work == 0) {
        counter->dropped |= work > 0;
        g_array_set_size(counter->links, row.first_link);
        return;
    }
    counter->work +=
        (work + (double)qiss_window_size(row.places)) * (counter->wide ? WIDE_WORK : 1);
    counter->after.n_counts =
        MIN(counter->after.n_counts + qiss_window_size(row.places), G_MAXINT64 / 2);
    g_array_append_val(counter->after.rows, row);
}

/* Turns to the table after @shift, and lays out its rows. */
static void lay_out(Counter *counter, gint64 shift)
{
    const QissStateGraph *graph = counter->graph;
    Table spare = counter->before;
    counter->before = counter->after;
    counter->after = spare;
    g_array_set_size(counter->after.rows, 0);
    g_array_set_size(counter->links, 0);
    counter->after.n_counts = 0;
    QissRange volumes = {counter->min_volumes[shift], graph->problem->corridors[0].max};
    for (guint e = 0; e < graph->edges->len; e++)
        counter->cursors[e] = counter->before.first_row[counter->reduced.edges[e].from];
    for (gint64 state = 0; state < graph->n_states; state++) {
        QissRange allowed = places_of(&counter->reduced, state, volumes);
        for (gint64 key = 0; (key = next_key(counter, state)) != G_MAXINT64;)
            add_row(counter, state, key, allowed);
        counter->after.first_row[state + 1] = counter->after.rows->len;
    }
    counter->work += WORK_PER_LINK * (double)graph->edges->len / 4;
}

static void start(Counter *counter)
{
    g_array_set_size(counter->after.rows, 0);
    g_array_append_vals(counter->after.rows, &(Row){0}, 1);
    for (gint64 state = 0; state < counter->graph->n_states; state++)
        counter->after.first_row[state + 1] = 1;
    counter->dropped = FALSE;
}

QISS_VECTORIZED static void add_doubles(double *restrict sums, const double *restrict counts,
                                        gint64 length, double weight)
{
    for (gint64 i = 0; i < length; i++)
        sums[i] += weight * counts[i];
}

/* 2^@exponent for an exponent that is not positive, or zero if that is below a double's range. It
 * writes the bits of the double, since a call of ldexp would not be vectorized. */
static inline double power_of_two(gint32 exponent)
{
    guint64 bits = (guint64)(guint32)MAX(exponent + 1023, 0) << 52;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* The exponent of a wide count that is zero. It is so low that it never outweighs another. */
#define ZERO_EXPONENT (-(1 << 29))

QISS_VECTORIZED static void add_wide(double *restrict sums, gint32 *restrict sum_exponents,
                                     const double *restrict counts,
                                     const gint32 *restrict exponents, gint64 length,
                                     QissReal codes)
{
    for (gint64 i = 0; i < length; i++) {
        gint32 added = exponents[i] + (gint32)codes.exponent;
        gint32 exponent = MAX(added, sum_exponents[i]);
        sums[i] = sums[i] * power_of_two(sum_exponents[i] - exponent) +
                  codes.fraction * counts[i] * power_of_two(added - exponent);
        sum_exponents[i] = exponent;
    }
}

/* Moves the exponent of each double into the count's own, which leaves a double from 1 to below 2.
 * The double of a zero stays zero. */
QISS_VECTORIZED static void normalize_wide(double *restrict counts, gint32 *restrict exponents,
                                           gint64 length)
{
    for (gint64 i = 0; i < length; i++) {
        guint64 bits = 0;
        memcpy(&bits, &counts[i], sizeof bits);
        gint32 biased = (gint32)(bits >> 52);
        guint64 inverse_bits = (guint64)(guint32)(2046 - biased) << 52;
        double inverse = 0;
        memcpy(&inverse, &inverse_bits, sizeof inverse);
        counts[i] *= inverse;
        gint32 moved = exponents[i] + biased - 1023;
        exponents[i] = MAX(moved, ZERO_EXPONENT);
    }
}

static gsize count_size(const Counter *counter)
{
    return sizeof(double) + (counter->wide ? sizeof(gint32) : 0);
}

static void fill_rows(gint64 first, gint64 end, gpointer data)
{
    const Counter *counter = data;
    const Table *before = &counter->before;
    const Table *after = &counter->after;
    for (gint64 index = first; index < end; index++) {
        const Row *row = row_at(after, index);
        gint64 size = qiss_window_size(row->places);
        memset(after->counts + row->offset, 0, size * sizeof *after->counts);
        for (gint64 i = 0; counter->wide && i < size; i++)
            after->exponents[row->offset + i] = ZERO_EXPONENT;
        gint64 last_link = index + 1 < after->rows->len ? row[1].first_link : counter->links->len;
        for (gint64 i = row->first_link; i < last_link; i++) {
            Link link = g_array_index(counter->links, Link, i);
            const QissReducedEdge *move = &counter->reduced.edges[link.edge];
            const Row *from = row_at(&counter->before, link.row);
            gint64 least = MAX(row->places.min, from->places.min + move->advance);
            gint64 length = MIN(row->places.max, from->places.max + move->advance) - least + 1;
            gint64 target = row->offset + least - row->places.min;
            gint64 source = from->offset + least - move->advance - from->places.min;
            if (counter->wide)
                add_wide(after->counts + target, after->exponents + target, before->counts + source,
                         before->exponents + source, length, move->codes);
            else
                add_doubles(after->counts + target, before->counts + source, length,
                            counter->shares[link.edge]);
        }
        if (counter->wide)
            normalize_wide(after->counts + row->offset, after->exponents + row->offset, size);
    }
}

/* Count number @index of the last table, whose shifts have 2^@bits schedules. */
static QissReal count_at(const Counter *counter, gint64 index, gint64 bits)
{
    const Table *table = &counter->after;
    gint64 exponent = counter->wide ? table->exponents[index] : bits - DOUBLE_OFFSET;
    return qiss_real_normalized((QissReal){table->counts[index], exponent});
}

static void emit_histogram(const Counter *counter, gint64 days)
{
    const QissReducedCosts *reduced = &counter->reduced;
    const Table *table = &counter->after;
    QissProblem problem;
    qiss_problem_init(&problem, counter->graph->problem->model, days, NULL);
    gint64 bits = problem.shifts * counter->graph->shift_bits;
    double most = reduced->unit_cost * (double)problem.corridor.min - reduced->start_value +
                  counter->job->max_reduced_cost - ROUNDING_MARGIN * (double)problem.cost.max;
    gint64 known =
        counter->dropped && most < (double)problem.cost.max ? (gint64)floor(most) : G_MAXINT64;
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(QissHistogramBin));
    for (gint64 state = 0; state < counter->graph->n_states; state++) {
        QissRange places = places_of(reduced, state, problem.corridors[0]);
        gint64 others = qiss_graph_other_volumes(counter->graph, &problem, state);
        if (others < 0)
            continue;
        for (gint64 index = table->first_row[state]; index < table->first_row[state + 1]; index++) {
            const Row *row = row_at(table, index);
            for (gint64 x = MAX(places.min, row->places.min); x <= MIN(places.max, row->places.max);
                 x++) {
                gint64 at = row->offset + x - row->places.min;
                QissHistogramBin mark = {(row->key + reduced->slope * x) / reduced->scale,
                                         reduced->stride * x - reduced->offsets[state] + others,
                                         count_at(counter, at, bits)};
                if (mark.cost > known)
                    break;
                if (mark.schedules.fraction > 0)
                    g_array_append_val(marks, mark);
            }
        }
    }
    counter->job->callback(days, marks, known, counter->job->data);
}

/* A dry run, which finds the work and the most counts that one table holds. */
static gboolean dry_run(Counter *counter, gint64 *max_counts, GError **error)
{
    gint64 shifts = counter->graph->problem->shifts;
    QissMemoryBudget budget = {.work = "the spectrum of costs", .is_deferred = TRUE};
    start(counter);
    for (gint64 shift = 1; shift <= shifts; shift++) {
        double before = counter->work;
        /* A row has a link for each edge from its state, and there are about this many. */
        double bytes = (QISS_ARRAY_BYTES(Link) + QISS_ARRAY_BYTES(Row)) * counter->after.rows->len *
                       (1 + (double)counter->graph->edges->len / (double)counter->graph->n_states);
        if (!qiss_memory_charge_up_to(&budget, bytes, error))
            return FALSE;
        lay_out(counter, shift);
        /* The tables grow for most of the way. */
        if (counter->work + (counter->work - before) * (double)(shifts - shift) / 2 >
            counter->job->max_work)
            return QISS_FAIL(
                error, LIMIT,
                "the spectrum of costs would take more than the limit of %.0e additions",
                counter->job->max_work);
        *max_counts = MAX(*max_counts, counter->after.n_counts);
        qiss_progress_report(counter->job->progress, "sizing the spectrum", (double)shift,
                             (double)shifts);
    }
    return qiss_memory_check(2.0 * (double)*max_counts * (double)count_size(counter) +
                                 2 * sizeof(QissHistogramBin) * (double)counter->after.n_counts,
                             "the spectrum of costs", error);
}

static gboolean run(Counter *counter, GError **error)
{
    const QissProblem *problem = counter->graph->problem;
    gint64 max_counts = 1;
    if (!dry_run(counter, &max_counts, error))
        return FALSE;
    g_autofree double *counts = g_new(double, 2 * max_counts);
    g_autofree gint32 *exponents = counter->wide ? g_new0(gint32, 2 * max_counts) : NULL;
    counter->after.counts = counts;
    counter->before.counts = counts + max_counts;
    counter->after.exponents = exponents;
    counter->before.exponents = counter->wide ? exponents + max_counts : NULL;
    start(counter);
    int threads = max_counts > MIN_COUNTS_FOR_THREADS ? qiss_parallel_threads() : 1;
    counts[0] = counter->wide ? 1 : ldexp(1, DOUBLE_OFFSET);
    int per_day = problem->model->shifts_per_day;
    for (gint64 shift = 1; shift <= problem->shifts; shift++) {
        lay_out(counter, shift);
        qiss_parallel_for(counter->after.rows->len,
                          counter->after.n_counts > MIN_COUNTS_FOR_THREADS ? threads : 1, fill_rows,
                          counter);
        if (shift % per_day == 0 && shift / per_day >= counter->job->first_days)
            emit_histogram(counter, shift / per_day);
        qiss_progress_report(counter->job->progress, "counting schedules by cost", (double)shift,
                             (double)problem->shifts);
    }
    return TRUE;
}

static gint64 *find_min_volumes(const QissHistogramJob *job)
{
    const QissProblem *problem = job->graph->problem;
    int per_day = problem->model->shifts_per_day;
    gint64 *least = g_new(gint64, problem->shifts + 1);
    gint64 volume = problem->corridors[0].min;
    for (gint64 shift = problem->shifts; shift > 0; shift--) {
        QissProblem smaller;
        if (shift % per_day == 0 && shift / per_day >= job->first_days &&
            qiss_problem_init(&smaller, problem->model, shift / per_day, NULL))
            volume = MIN(volume, smaller.corridors[0].min);
        least[shift] = volume;
        volume -= job->graph->made.max * job->graph->unit;
    }
    return least;
}

gboolean qiss_cost_histogram_count(QissHistogramJob *count, GError **error)
{
    const QissStateGraph *graph = count->graph;
    gint64 bits = graph->problem->shifts * graph->shift_bits;
    g_auto(QissReducedCosts) reduced = qiss_reduced_costs(graph);
    g_autofree gint64 *min_volumes = find_min_volumes(count);
    g_autofree gint64 *cursors = g_new(gint64, graph->edges->len + 1);
    g_autofree double *shares = g_new(double, graph->edges->len + 1);
    for (guint e = 0; e < graph->edges->len; e++)
        shares[e] = qiss_real_ratio(reduced.edges[e].codes, qiss_real_of_log2(graph->shift_bits));
    g_autofree gint64 *firsts = g_new0(gint64, 2 * (graph->n_states + 1));
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_autoptr(GArray) even = g_array_new(FALSE, FALSE, sizeof(Row));
    g_autoptr(GArray) odd = g_array_new(FALSE, FALSE, sizeof(Row));
    Counter counter = {count,
                       graph,
                       reduced,
                       min_volumes,
                       .wide = bits > 2L * DOUBLE_OFFSET || graph->shift_bits > DOUBLE_OFFSET,
                       .before = {.rows = even, .first_row = firsts},
                       .after = {.rows = odd, .first_row = firsts + graph->n_states + 1},
                       .links = links,
                       .cursors = cursors,
                       .shares = shares};
    gboolean done = run(&counter, error);
    count->max_work -= done ? counter.work / 2 : 0;
    return done;
}

double qiss_min_reduced_cost(const QissStateGraph *graph)
{
    g_auto(QissReducedCosts) reduced = qiss_reduced_costs(graph);
    double smallest = INFINITY;
    for (guint e = 0; e < graph->edges->len; e++)
        if (reduced.edges[e].reduced_cost > ROUNDING_MARGIN * (double)graph->problem->cost.max)
            smallest = fmin(smallest, reduced.edges[e].reduced_cost);
    return fmax(1, smallest);
}
