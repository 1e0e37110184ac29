/* Each shift has two phases. The layout finds which rows the next table has, where each lies, and
 * which rows of the table before add to it. Then the rows are filled, in parallel.
 *
 * The layout needs no counts. So a dry run first lays out all shifts, which gives the work and the
 * memory before either is spent. */
#include "plant/solve/cost-histogram.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/solve/volume-window.h"
#include "plant/solve/wide-counts.h"

#include <math.h>
#include <string.h>

/* A table with no more counts than this is filled on one thread. */
#define MIN_COUNTS_FOR_THREADS 50000

/* The work of the layout, in additions of doubles: for each Link, for each look at an edge while a
 * row is laid out, and for each edge in each shift. These are estimates, which decide only what is
 * refused. */
#define WORK_PER_LINK 150
#define WORK_PER_EDGE_VISIT 15
#define WORK_PER_EDGE_AND_SHIFT 37.5

/* A count is held as its share of all code words so far, times 2^DOUBLE_OFFSET. A double ranges
 * from about 2^-1022 to 2^1023, so it then serves for up to 2^2000 words. Past that, counts are
 * held unscaled as wide counts (wide-counts.h), and take about WIDE_WORK times as long. */
#define DOUBLE_OFFSET 1000
#define WIDE_WORK 8

/* The counts of one state and one key, at consecutive places. */
typedef struct {
    gint64 key;
    QissRange places;
    gint64 offset;       /* The index of its first count in the table. */
    gint64 first_link;   /* Its Links run from this one up to the next row's first. */
    double reduced_cost; /* The least of any schedule in it. */
} Row;

/* One term of a row's sum: a row of the table before, moved along an edge. */
typedef struct {
    guint32 row;
    guint32 edge;
} Link;

typedef struct {
    GArray *rows; /* The Rows, by state and then by rising key. */
    /* The rows of state s are those from first_row[s] to before first_row[s + 1]. */
    gint64 *first_row;
    gint64 n_counts;
    double *counts;
    gint32 *exponents; /* These go with wide counts, and are NULL otherwise. */
} Table;

typedef struct {
    const QissHistogramJob *job;
    const QissStateGraph *graph;
    QissReducedCosts reduced;
    gint64 *min_volumes; /* After each shift, the least volume that can still reach a corridor. */
    double *shares;      /* For each edge, the share of a shift's codes that take it. */
    gboolean is_wide;

    Table before; /* The table before the shift in hand. */
    Table after;
    GArray *links;   /* The Links of the rows of @after. */
    gint64 *cursors; /* For each edge, the next row of @before that it has yet to be applied to. */
    gboolean has_dropped_rows; /* Some row was above the job's limit on the reduced cost. */
    double work;
} Counter;

static Row *row_at(const Table *table, gint64 index)
{
    return &g_array_index(table->rows, Row, index);
}

/* These round the quotient for a positive @b, whatever the sign of @a. */
static gint64 floor_divide(gint64 a, gint64 b)
{
    return a % b < 0 ? a / b - 1 : a / b;
}

static gint64 ceil_divide(gint64 a, gint64 b)
{
    return -floor_divide(-a, b);
}

/* The places in the rows of @state whose volumes lie in @volumes. */
static QissRange places_of(const QissReducedCosts *reduced, gint64 state, QissRange volumes)
{
    return (QissRange){ceil_divide(volumes.min + reduced->offsets[state], reduced->stride),
                       floor_divide(volumes.max + reduced->offsets[state], reduced->stride)};
}

/* The places that @edge takes those of @row to, as far as they lie in @allowed. */
static QissRange moved_places(const Row *row, const QissReducedEdge *edge, QissRange allowed)
{
    return (QissRange){MAX(allowed.min, row->places.min + edge->advance),
                       MIN(allowed.max, row->places.max + edge->advance)};
}

/* ---- The layout ----
 *
 * An edge adds a constant to the keys of its source's rows, which keeps them in order. So the rows
 * of a state come from a merge of sorted lists, with one cursor for each edge into the state. */

/* Whether edge @e has been applied to all rows of its source. */
static gboolean is_exhausted(const Counter *counter, guint e)
{
    return counter->cursors[e] == counter->before.first_row[counter->reduced.edges[e].from + 1];
}

/* The least key that the edges into @state have yet to give, or G_MAXINT64 if there is none. */
static gint64 next_key(const Counter *counter, gint64 state)
{
    const guint *first_edge = counter->graph->first_edge;
    gint64 key = G_MAXINT64;
    for (guint e = first_edge[state]; e < first_edge[state + 1]; e++)
        if (!is_exhausted(counter, e))
            key = MIN(key, row_at(&counter->before, counter->cursors[e])->key +
                               counter->reduced.edges[e].key);
    return key;
}

/* Links @row of @state to all rows before that lead to its key, moves their cursors on, and widens
 * its places to what they reach within @allowed. Returns the additions that the links will take. */
static double link_row(Counter *counter, gint64 state, QissRange allowed, Row *row)
{
    const guint *first_edge = counter->graph->first_edge;
    double additions = 0;
    counter->work += WORK_PER_EDGE_VISIT * (double)(first_edge[state + 1] - first_edge[state]);
    for (guint e = first_edge[state]; e < first_edge[state + 1]; e++) {
        if (is_exhausted(counter, e))
            continue;
        const QissReducedEdge *edge = &counter->reduced.edges[e];
        const Row *from = row_at(&counter->before, counter->cursors[e]);
        if (from->key + edge->key != row->key)
            continue;
        Link link = {.row = counter->cursors[e], .edge = e};
        counter->cursors[e]++;
        counter->work += WORK_PER_LINK;
        QissRange places = moved_places(from, edge, allowed);
        if (places.min > places.max)
            continue;
        row->places.min = MIN(row->places.min, places.min);
        row->places.max = MAX(row->places.max, places.max);
        row->reduced_cost = fmin(row->reduced_cost, from->reduced_cost + edge->reduced_cost);
        additions += (double)qiss_window_size(places);
        g_array_append_val(counter->links, link);
    }
    return additions;
}

/* Adds the row of @state with @key, unless it is empty within @allowed or too dear. */
static void add_row(Counter *counter, gint64 state, gint64 key, QissRange allowed)
{
    Table *table = &counter->after;
    /* The places start as an empty range, which link_row widens. */
    Row row = {.key = key,
               .places = {G_MAXINT64 / 2, -G_MAXINT64 / 2},
               .offset = table->n_counts,
               .first_link = counter->links->len,
               .reduced_cost = INFINITY};
    double additions = link_row(counter, state, allowed, &row);
    if (additions == 0)
        return;
    if (row.reduced_cost > counter->job->max_reduced_cost) {
        counter->has_dropped_rows = TRUE;
        g_array_set_size(counter->links, row.first_link);
        return;
    }
    gint64 size = qiss_window_size(row.places);
    counter->work += (additions + (double)size) * (counter->is_wide ? WIDE_WORK : 1);
    /* A dry run may meet tables far past any memory, whose size must not overflow. */
    table->n_counts = MIN(table->n_counts + size, G_MAXINT64 / 2);
    g_array_append_val(table->rows, row);
}

/* Makes the last table the one before, and lays out the table after so many @shifts. */
static void lay_out(Counter *counter, gint64 shifts)
{
    const QissStateGraph *graph = counter->graph;
    Table old = counter->before;
    counter->before = counter->after;
    counter->after = old;
    g_array_set_size(counter->after.rows, 0);
    g_array_set_size(counter->links, 0);
    counter->after.n_counts = 0;
    for (guint e = 0; e < graph->edges->len; e++)
        counter->cursors[e] = counter->before.first_row[counter->reduced.edges[e].from];

    QissRange volumes = {counter->min_volumes[shifts], graph->problem->corridors[0].max};
    for (gint64 state = 0; state < graph->n_states; state++) {
        QissRange allowed = places_of(&counter->reduced, state, volumes);
        for (gint64 key = next_key(counter, state); key != G_MAXINT64;
             key = next_key(counter, state))
            add_row(counter, state, key, allowed);
        counter->after.first_row[state + 1] = counter->after.rows->len;
    }
    counter->work += WORK_PER_EDGE_AND_SHIFT * (double)graph->edges->len;
}

/* Lays out the table before any shift: state 0 has one row, with key 0 and the one place 0. */
static void lay_out_start(Counter *counter)
{
    g_array_set_size(counter->after.rows, 0);
    g_array_append_vals(counter->after.rows, &(Row){0}, 1);
    for (gint64 state = 0; state < counter->graph->n_states; state++)
        counter->after.first_row[state + 1] = 1;
    counter->has_dropped_rows = FALSE;
}

/* ---- Filling the rows ---- */

QISS_VECTORIZED static void add_doubles(double *restrict sums, const double *restrict counts,
                                        gint64 length, double weight)
{
    for (gint64 i = 0; i < length; i++)
        sums[i] += weight * counts[i];
}

static QissWideCounts wide_counts_at(const Table *table, gint64 index)
{
    return (QissWideCounts){table->counts + index, table->exponents + index};
}

static void add_link(const Counter *counter, const Row *row, Link link)
{
    const Table *before = &counter->before;
    const Table *after = &counter->after;
    const QissReducedEdge *edge = &counter->reduced.edges[link.edge];
    const Row *from = row_at(before, link.row);
    QissRange places = moved_places(from, edge, row->places);
    gint64 length = places.max - places.min + 1;
    gint64 target = row->offset + places.min - row->places.min;
    gint64 source = from->offset + places.min - edge->advance - from->places.min;
    if (counter->is_wide)
        qiss_wide_counts_add(wide_counts_at(after, target), wide_counts_at(before, source), length,
                             edge->codes);
    else
        add_doubles(after->counts + target, before->counts + source, length,
                    counter->shares[link.edge]);
}

/* Fills the rows from @first to before @end. Each writes only its own counts, and adds its links in
 * a fixed order, so the result does not depend on the threads. */
static void fill_rows(gint64 first, gint64 end, gpointer data)
{
    const Counter *counter = data;
    const Table *table = &counter->after;
    for (gint64 index = first; index < end; index++) {
        const Row *row = row_at(table, index);
        gint64 size = qiss_window_size(row->places);
        if (counter->is_wide)
            qiss_wide_counts_zero(wide_counts_at(table, row->offset), size);
        else
            memset(table->counts + row->offset, 0, size * sizeof *table->counts);
        gboolean is_last = index + 1 == table->rows->len;
        gint64 links_end = is_last ? counter->links->len : row_at(table, index + 1)->first_link;
        for (gint64 i = row->first_link; i < links_end; i++)
            add_link(counter, row, g_array_index(counter->links, Link, i));
        if (counter->is_wide)
            qiss_wide_counts_normalize(wide_counts_at(table, row->offset), size);
    }
}

/* ---- Reading the histogram off a table ---- */

/* Count number @index of the last table, whose shifts have 2^@bits schedules. */
static QissReal count_at(const Counter *counter, gint64 index, gint64 bits)
{
    const Table *table = &counter->after;
    gint64 exponent = counter->is_wide ? table->exponents[index] : bits - DOUBLE_OFFSET;
    return qiss_real_normalized((QissReal){table->counts[index], exponent});
}

/* The cost up to which no valid schedule of @problem was left out. One that was left out has a
 * reduced cost above the limit, and at least the corridor's least volume. So the inequality in
 * QissReducedCosts puts its cost above this. */
static gint64 complete_cost(const Counter *counter, const QissProblem *problem)
{
    if (!counter->has_dropped_rows)
        return G_MAXINT64;
    const QissReducedCosts *reduced = &counter->reduced;
    double cost = reduced->unit_cost * (double)problem->corridor.min - reduced->start_value +
                  counter->job->max_reduced_cost -
                  QISS_REDUCED_COST_MARGIN * (double)problem->cost.max;
    return cost < (double)problem->cost.max ? (gint64)floor(cost) : G_MAXINT64;
}

/* Appends the bins of the valid schedules of @problem that end in @state, up to @max_cost. */
static void append_bins(const Counter *counter, const QissProblem *problem, gint64 state,
                        gint64 max_cost, GArray *histogram)
{
    const QissReducedCosts *reduced = &counter->reduced;
    const Table *table = &counter->after;
    gint64 other_volumes = qiss_graph_other_volumes(counter->graph, problem, state);
    if (other_volumes < 0)
        return;
    gint64 bits = problem->shifts * counter->graph->shift_bits;
    QissRange valid = places_of(reduced, state, problem->corridors[0]);
    for (gint64 index = table->first_row[state]; index < table->first_row[state + 1]; index++) {
        const Row *row = row_at(table, index);
        gint64 last_place = MIN(valid.max, row->places.max);
        for (gint64 place = MAX(valid.min, row->places.min); place <= last_place; place++) {
            QissHistogramBin bin = {
                .cost = (row->key + reduced->slope * place) / reduced->scale,
                .volume = reduced->stride * place - reduced->offsets[state] + other_volumes,
                .schedules = count_at(counter, row->offset + place - row->places.min, bits),
            };
            /* Costs never fall along a row. */
            if (bin.cost > max_cost)
                break;
            if (bin.schedules.fraction > 0)
                g_array_append_val(histogram, bin);
        }
    }
}

/* Hands the job's callback the histogram of @days, which the last table has just completed. */
static void emit_histogram(const Counter *counter, gint64 days)
{
    QissProblem problem;
    qiss_problem_init(&problem, counter->graph->problem->model, days, NULL);
    gint64 complete_up_to = complete_cost(counter, &problem);
    g_autoptr(GArray) histogram = g_array_new(FALSE, FALSE, sizeof(QissHistogramBin));
    for (gint64 state = 0; state < counter->graph->n_states; state++)
        append_bins(counter, &problem, state, complete_up_to, histogram);
    counter->job->callback(days, histogram, complete_up_to, counter->job->data);
}

/* ---- The whole count ---- */

/* Lays out every shift without counting, and raises @max_counts to the size of the largest table.
 * Fails if the count would take too much work or memory. */
static gboolean dry_run(Counter *counter, gint64 *max_counts, GError **error)
{
    const QissStateGraph *graph = counter->graph;
    const QissHistogramJob *job = counter->job;
    gint64 shifts = graph->problem->shifts;
    QissMemoryBudget budget = {.work = "the spectrum of costs", .is_deferred = TRUE};
    lay_out_start(counter);
    for (gint64 shift = 1; shift <= shifts; shift++) {
        /* Each row of the last table gives the next one a Link, and at most one Row, for each edge
         * that leaves its state. The number of those edges is taken to be the mean. */
        double bytes = (QISS_ARRAY_BYTES(Link) + QISS_ARRAY_BYTES(Row)) * counter->after.rows->len *
                       (1 + (double)graph->edges->len / (double)graph->n_states);
        if (!qiss_memory_charge_up_to(&budget, bytes, error))
            return FALSE;
        double work_before = counter->work;
        lay_out(counter, shift);
        /* The tables grow for most of the way. So, to give up early, each remaining shift is taken
         * to need at least half the work of this one. */
        double work_ahead = (counter->work - work_before) * (double)(shifts - shift) / 2;
        if (counter->work + work_ahead > job->max_work)
            return QISS_FAIL(
                error, LIMIT,
                "the spectrum of costs would take more than the limit of %.0e additions",
                job->max_work);
        *max_counts = MAX(*max_counts, counter->after.n_counts);
        qiss_progress_report(job->progress, "sizing the spectrum", (double)shift, (double)shifts);
    }
    /* There are two tables, and the last one's counts may each become a bin. */
    gsize count_bytes = sizeof(double) + (counter->is_wide ? sizeof(gint32) : 0);
    return qiss_memory_check(2.0 * (double)*max_counts * (double)count_bytes +
                                 QISS_ARRAY_BYTES(QissHistogramBin) *
                                     (double)counter->after.n_counts,
                             "the spectrum of costs", error);
}

/* Lays out and fills every shift, in two tables that have room for @max_counts each. */
static void count_all_shifts(Counter *counter, gint64 max_counts)
{
    const QissProblem *problem = counter->graph->problem;
    g_autofree double *counts = g_new(double, 2 * max_counts);
    g_autofree gint32 *exponents = counter->is_wide ? g_new0(gint32, 2 * max_counts) : NULL;
    counter->after.counts = counts;
    counter->before.counts = counts + max_counts;
    counter->after.exponents = exponents;
    counter->before.exponents = counter->is_wide ? exponents + max_counts : NULL;
    lay_out_start(counter);
    /* The empty schedule is one schedule, and a share of 1. */
    counts[0] = counter->is_wide ? 1 : ldexp(1, DOUBLE_OFFSET);

    int max_threads = max_counts > MIN_COUNTS_FOR_THREADS ? qiss_parallel_threads() : 1;
    int per_day = problem->model->shifts_per_day;
    for (gint64 shift = 1; shift <= problem->shifts; shift++) {
        lay_out(counter, shift);
        g_assert(counter->after.n_counts <= max_counts);
        int threads = counter->after.n_counts > MIN_COUNTS_FOR_THREADS ? max_threads : 1;
        qiss_parallel_for(counter->after.rows->len, threads, fill_rows, counter);
        if (shift % per_day == 0 && shift / per_day >= counter->job->first_days)
            emit_histogram(counter, shift / per_day);
        qiss_progress_report(counter->job->progress, "counting schedules by cost", (double)shift,
                             (double)problem->shifts);
    }
}

/* Returns, for each number of shifts, the least volume from which full output still reaches the
 * corridor of some size from @first_days on. */
static gint64 *find_min_volumes(const QissStateGraph *graph, gint64 first_days)
{
    const QissProblem *problem = graph->problem;
    int per_day = problem->model->shifts_per_day;
    gint64 *min_volumes = g_new(gint64, problem->shifts + 1);
    gint64 volume = problem->corridors[0].min;
    for (gint64 shift = problem->shifts; shift > 0; shift--) {
        gboolean ends_a_size = shift % per_day == 0 && shift / per_day >= first_days;
        QissProblem shorter;
        if (ends_a_size && qiss_problem_init(&shorter, problem->model, shift / per_day, NULL))
            volume = MIN(volume, shorter.corridors[0].min);
        min_volumes[shift] = volume;
        volume -= graph->made.max * graph->unit;
    }
    return min_volumes;
}

static Table table_new(const QissStateGraph *graph)
{
    return (Table){.rows = g_array_new(FALSE, FALSE, sizeof(Row)),
                   .first_row = g_new0(gint64, graph->n_states + 1)};
}

static void table_clear(Table *table)
{
    g_array_unref(table->rows);
    g_free(table->first_row);
}

static Counter counter_new(const QissStateGraph *graph, const QissHistogramJob *job)
{
    gint64 bits = graph->problem->shifts * graph->shift_bits;
    Counter counter = {
        .job = job,
        .graph = graph,
        .reduced = qiss_reduced_costs(graph),
        .min_volumes = find_min_volumes(graph, job->first_days),
        .shares = g_new(double, graph->edges->len + 1),
        /* Both the least count and the least share of an edge must be within a double's range. */
        .is_wide = bits > 2L * DOUBLE_OFFSET || graph->shift_bits > DOUBLE_OFFSET,
        .before = table_new(graph),
        .after = table_new(graph),
        .links = g_array_new(FALSE, FALSE, sizeof(Link)),
        .cursors = g_new(gint64, graph->edges->len + 1),
    };
    QissReal all_codes = qiss_real_of_log2(graph->shift_bits);
    for (guint e = 0; e < graph->edges->len; e++)
        counter.shares[e] = qiss_real_ratio(counter.reduced.edges[e].codes, all_codes);
    return counter;
}

static void counter_clear(Counter *counter)
{
    qiss_reduced_costs_clear(&counter->reduced);
    g_free(counter->min_volumes);
    g_free(counter->shares);
    table_clear(&counter->before);
    table_clear(&counter->after);
    g_array_unref(counter->links);
    g_free(counter->cursors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Counter, counter_clear)

gboolean qiss_cost_histogram_count(const QissStateGraph *graph, QissHistogramJob *job,
                                   GError **error)
{
    g_assert(job->first_days >= 1 && job->first_days <= graph->problem->days);
    g_auto(Counter) counter = counter_new(graph, job);
    gint64 max_counts = 1;
    if (!dry_run(&counter, &max_counts, error))
        return FALSE;
    double work = counter.work;
    count_all_shifts(&counter, max_counts);
    job->max_work -= work;
    return TRUE;
}

QissStateGraph *qiss_cost_histogram_graph(const QissProblem *problem,
                                          const QissHistogramLimits *limits,
                                          const QissProgress *progress)
{
    if (problem->decision_bits > limits->max_decision_bits)
        return NULL;
    double shifts = (double)problem->shifts;
    QissGraphLimits graph_limits = {.max_tries = limits->max_tries,
                                    .max_edges = limits->max_graph_size / shifts / shifts};
    return qiss_graph_new(problem, TRUE, graph_limits, progress);
}

static void keep_histogram(G_GNUC_UNUSED gint64 days, GArray *histogram,
                           G_GNUC_UNUSED gint64 complete_up_to, gpointer data)
{
    GArray **kept = data;
    *kept = g_array_ref(histogram);
}

GArray *qiss_cost_histogram_whole(const QissProblem *problem, const QissHistogramLimits *limits,
                                  const QissProgress *progress, GError **error)
{
    g_autoptr(QissStateGraph) graph = qiss_cost_histogram_graph(problem, limits, progress);
    if (!graph)
        return QISS_FAIL_NULL(error, LIMIT,
                              "the spectrum of costs has too many states of the buffers to count");
    GArray *histogram = NULL;
    QissHistogramJob job = {.max_reduced_cost = INFINITY,
                            .first_days = problem->days,
                            .max_work = limits->max_work,
                            .callback = keep_histogram,
                            .data = &histogram,
                            .progress = progress};
    if (!qiss_cost_histogram_count(graph, &job, error))
        return NULL;
    return histogram;
}
