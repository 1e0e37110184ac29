/* How the two halves are joined.
 *
 * For one state, a forward cell of volume v fits the backward cells whose volumes lie in the
 * corridor less v. Trying all pairs would take quadratic time. But as v falls, that range slides
 * upwards, so its least cost and its counts are updated as cells enter and leave it. */
#include "plant/solve/meet-in-the-middle.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/solve/table-pass.h"

/* With less work than this, both passes run on one thread. */
#define MIN_WORK_FOR_THREADS 1e6

/* The cells in a SlidingRange that have the same least cost. */
typedef struct {
    gint64 n_cells;
    /* The cell that entered last. Cells leave in the order in which they entered, so it is there as
     * long as the group is. */
    gint64 newest;
    mpz_t n_optimal; /* The sum of their counts of optimal schedules. */
} CostGroup;

/* The backward cells that fit the forward cell in hand. */
typedef struct {
    const QissCostTable *backward;
    GTree *groups; /* The CostGroups, keyed by their cost. */
    mpz_t n_valid; /* The sum of all cells' counts of valid schedules. */
} SlidingRange;

typedef struct {
    const QissCostTable *forward;
    const QissCostTable *backward;
    QissRange corridor;
    QissSolution *solution; /* Its cost and counts are those of the pairs joined so far. */
    gint64 best_forward;    /* The cells of a pair that has this cost. */
    gint64 best_backward;
} Meeting;

static void cost_group_free(gpointer data)
{
    CostGroup *group = data;
    mpz_clear(group->n_optimal);
    g_free(group);
}

static int by_cost(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer data)
{
    gsize a = GPOINTER_TO_SIZE(left);
    gsize b = GPOINTER_TO_SIZE(right);
    return (a > b) - (a < b);
}

/* Makes @view a read-only integer over the count of @cell in @counts, and returns it. In a table
 * without counts, that is zero. */
static mpz_srcptr count_in(mpz_t view, const mp_limb_t *counts, const QissCostTable *table,
                           gint64 cell)
{
    return mpz_roinit_n(view, counts + cell * table->limbs, table->limbs);
}

static void range_add(SlidingRange *range, gint64 cell)
{
    const QissCostTable *table = range->backward;
    if (table->cost[cell] == QISS_INFINITE_COST)
        return;
    gpointer cost = GSIZE_TO_POINTER(table->cost[cell]);
    CostGroup *group = g_tree_lookup(range->groups, cost);
    if (!group) {
        group = g_new0(CostGroup, 1);
        mpz_init(group->n_optimal);
        g_tree_insert(range->groups, cost, group);
    }
    mpz_t view;
    mpz_add(range->n_valid, range->n_valid, count_in(view, table->valid, table, cell));
    mpz_add(group->n_optimal, group->n_optimal, count_in(view, table->optimal, table, cell));
    group->n_cells++;
    group->newest = cell;
}

static void range_remove(SlidingRange *range, gint64 cell)
{
    const QissCostTable *table = range->backward;
    if (table->cost[cell] == QISS_INFINITE_COST)
        return;
    gpointer cost = GSIZE_TO_POINTER(table->cost[cell]);
    CostGroup *group = g_tree_lookup(range->groups, cost);
    g_assert(group);
    mpz_t view;
    mpz_sub(range->n_valid, range->n_valid, count_in(view, table->valid, table, cell));
    mpz_sub(group->n_optimal, group->n_optimal, count_in(view, table->optimal, table, cell));
    group->n_cells--;
    if (group->n_cells == 0)
        g_tree_remove(range->groups, cost);
}

/* Joins the forward @cell with all of @range. Any first half goes with any second half, so their
 * counts multiply. */
static void join_cell(Meeting *meeting, gint64 cell, const SlidingRange *range)
{
    const QissCostTable *forward = meeting->forward;
    QissSolution *solution = meeting->solution;
    GTreeNode *cheapest = g_tree_node_first(range->groups);
    if (!cheapest || forward->cost[cell] == QISS_INFINITE_COST)
        return;
    const CostGroup *group = g_tree_node_value(cheapest);
    gint64 cost = forward->cost[cell] + (gint64)GPOINTER_TO_SIZE(g_tree_node_key(cheapest));
    if (cost < solution->cost) {
        solution->cost = cost;
        meeting->best_forward = cell;
        meeting->best_backward = group->newest;
        mpz_set_ui(solution->n_optimal, 0);
    }
    mpz_t view;
    mpz_addmul(solution->n_valid, range->n_valid, count_in(view, forward->valid, forward, cell));
    if (cost == solution->cost)
        mpz_addmul(solution->n_optimal, group->n_optimal,
                   count_in(view, forward->optimal, forward, cell));
}

/* Joins all halves that meet in @state. */
static void join_state(Meeting *meeting, gint64 state)
{
    const QissCostTable *forward = meeting->forward;
    const QissCostTable *backward = meeting->backward;
    g_autoptr(GTree) groups = g_tree_new_full(by_cost, NULL, NULL, cost_group_free);
    SlidingRange range = {.backward = backward, .groups = groups};
    mpz_init(range.n_valid);
    /* The range holds the backward volumes from @first to before @end. */
    gint64 first = backward->window.min;
    gint64 end = first;
    for (gint64 volume = forward->window.max; volume >= forward->window.min; volume--) {
        for (; end <= MIN(backward->window.max, meeting->corridor.max - volume); end++)
            range_add(&range, qiss_cost_table_cell(backward, state, end));
        for (; first < MIN(end, meeting->corridor.min - volume); first++)
            range_remove(&range, qiss_cost_table_cell(backward, state, first));
        join_cell(meeting, qiss_cost_table_cell(forward, state, volume), &range);
    }
    mpz_clear(range.n_valid);
}

static void join(const QissTablePass *forward, const QissTablePass *backward,
                 QissSolution *solution)
{
    const QissStateGraph *graph = forward->graph;
    g_assert(mpz_sgn(solution->n_valid) == 0);
    g_clear_pointer(&solution->schedule, g_free);
    solution->cost = QISS_INFINITE_COST;
    solution->is_proved = TRUE;
    solution->has_n_optimal = forward->counts;
    solution->has_n_valid = forward->counts;
    Meeting meeting = {.forward = &forward->last,
                       .backward = &backward->last,
                       .corridor = graph->corridor,
                       .solution = solution};
    for (gint64 state = 0; state < graph->n_states; state++)
        join_state(&meeting, state);
    if (solution->cost == QISS_INFINITE_COST)
        return;
    solution->schedule = g_malloc0(qiss_schedule_size(graph->problem));
    qiss_table_pass_trace(forward, meeting.best_forward, solution->schedule);
    qiss_table_pass_trace(backward, meeting.best_backward, solution->schedule);
}

static void run_passes(gint64 first, gint64 end, gpointer data)
{
    QissTablePass *passes = data;
    for (gint64 i = first; i < end; i++)
        qiss_table_pass_run(&passes[i]);
}

/* Estimates the work that each edge will cause, as the cells of one state in one of the passes. It
 * needs no graph, so a graph with too many edges can be given up while it is built. The estimate is
 * meant to be low. With several products it may be too high, since it takes the volume of all of
 * them, while a table has cells for only the first's. */
static double estimate_work_per_edge(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    gint64 unit = qiss_common_unit(model);
    QissVolumeBounds bounds = {
        .shifts = problem->shifts,
        .made = {0, G_MAXINT64},
        .corridor = {problem->corridor.min / unit, problem->corridor.max / unit},
    };
    /* A shift is taken to make only what every stage can. */
    for (int stage = 0; stage < model->n_stages; stage++) {
        bounds.made.min = MAX(bounds.made.min, model->stage_output[stage].min / unit);
        bounds.made.max = MIN(bounds.made.max, model->stage_output[stage].max / unit);
    }
    double cells = qiss_window_sizes(bounds, problem->shifts / 2).total;
    return MAX(cells, (double)problem->shifts);
}

gboolean qiss_meet_in_the_middle(const QissProblem *problem, gboolean counts,
                                 QissTableLimits limits, const QissProgress *progress,
                                 QissSolution *solution)
{
    QissGraphLimits graph_limits = {.max_tries = limits.max_tries,
                                    .max_edges = limits.max_work / estimate_work_per_edge(problem)};
    g_autoptr(QissStateGraph) graph = qiss_graph_new(problem, FALSE, graph_limits, progress);
    if (!graph)
        return FALSE;
    g_autoptr(QissStateGraph) reversed = qiss_graph_reverse(graph);

    /* The passes may run side by side, so only one of them reports its progress. */
    gint64 half = problem->shifts / 2;
    QissTablePass passes[] = {
        {.graph = graph, .shifts = problem->shifts - half, .counts = counts, .progress = progress},
        {.graph = reversed, .shifts = half, .counts = counts},
    };
    QissTablePass *forward = &passes[0];
    QissTablePass *backward = &passes[1];
    double bytes = (double)qiss_schedule_size(problem);
    double work = 0;
    qiss_table_pass_estimate(forward, &bytes, &work);
    qiss_table_pass_estimate(backward, &bytes, &work);
    if (work > limits.max_work || !qiss_memory_check(bytes, "solving", NULL))
        return FALSE;

    int threads = work > MIN_WORK_FOR_THREADS ? qiss_parallel_threads() : 1;
    qiss_parallel_for(G_N_ELEMENTS(passes), threads, run_passes, passes);
    join(forward, backward, solution);
    qiss_table_pass_clear(forward);
    qiss_table_pass_clear(backward);
    return TRUE;
}
