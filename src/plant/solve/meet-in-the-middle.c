/* Two passes meet in the middle, one from the first shift and one from the last. Each then has
 * counts of half the length, and they run side by side. */
#include "plant/solve/meet-in-the-middle.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/solve/table-pass.h"

#define MIN_WORK_FOR_THREADS 1e6

/* The late half's cells that have one least cost. */
typedef struct {
    gint64 cells, newest;
    mpz_t optimal;
} CostGroup;

/* The late half's cells that bring an early cell's volume into the corridor. */
typedef struct {
    const QissCostTable *backward;
    GTree *groups; /* by cost */
    mpz_t valid;
} SlidingWindow;

typedef struct {
    const QissCostTable *forward, *backward;
    QissRange corridor;
    QissSolution *solution;
    gint64 best_cells[2];
} Meeting;

static void cost_group_free(gpointer group)
{
    mpz_clear(((CostGroup *)group)->optimal);
    g_free(group);
}

static int by_cost(gconstpointer a, gconstpointer b, gpointer unused)
{
    (void)unused;
    return (GPOINTER_TO_SIZE(a) > GPOINTER_TO_SIZE(b)) -
           (GPOINTER_TO_SIZE(a) < GPOINTER_TO_SIZE(b));
}

static mpz_srcptr count_in(mpz_t view, const mp_limb_t *counts, const QissCostTable *cells,
                           gint64 cell)
{
    return mpz_roinit_n(view, counts + cell * cells->limbs, cells->limbs);
}

static void move_ending(SlidingWindow *window, gint64 cell, gboolean enters)
{
    const QissCostTable *backward = window->backward;
    gpointer cost = GSIZE_TO_POINTER(backward->cost[cell]);
    if (backward->cost[cell] == QISS_INFINITE_COST)
        return;
    CostGroup *group = g_tree_lookup(window->groups, cost);
    if (!group) {
        group = g_new0(CostGroup, 1);
        mpz_init(group->optimal);
        g_tree_insert(window->groups, cost, group);
    }
    mpz_t view;
    (enters ? mpz_add : mpz_sub)(window->valid, window->valid,
                                 count_in(view, backward->valid, backward, cell));
    (enters ? mpz_add : mpz_sub)(group->optimal, group->optimal,
                                 count_in(view, backward->optimal, backward, cell));
    group->cells += enters ? 1 : -1;
    group->newest = enters ? cell : group->newest;
    if (group->cells == 0)
        g_tree_remove(window->groups, cost);
}

static void join_cell(Meeting *meeting, gint64 cell, const SlidingWindow *window)
{
    const QissCostTable *forward = meeting->forward;
    QissSolution *solution = meeting->solution;
    GTreeNode *cheapest = g_tree_node_first(window->groups);
    if (!cheapest || forward->cost[cell] == QISS_INFINITE_COST)
        return;
    const CostGroup *group = g_tree_node_value(cheapest);
    gint64 cost = forward->cost[cell] + (gint64)GPOINTER_TO_SIZE(g_tree_node_key(cheapest));
    if (cost < solution->cost) {
        solution->cost = cost;
        meeting->best_cells[0] = cell;
        meeting->best_cells[1] = group->newest;
        mpz_set_ui(solution->n_optimal, 0);
    }
    mpz_t view;
    mpz_addmul(solution->n_valid, window->valid, count_in(view, forward->valid, forward, cell));
    if (cost == solution->cost)
        mpz_addmul(solution->n_optimal, group->optimal,
                   count_in(view, forward->optimal, forward, cell));
}

/* As the early volume falls, the fitting late volumes slide upwards. */
static void join_state(Meeting *meeting, gint64 state)
{
    QissRange forward = meeting->forward->window;
    QissRange backward = meeting->backward->window;
    g_autoptr(GTree) groups = g_tree_new_full(by_cost, NULL, NULL, cost_group_free);
    SlidingWindow window = {.backward = meeting->backward, .groups = groups};
    mpz_init(window.valid);
    gint64 late_row = state * qiss_window_size(backward) - backward.min;
    gint64 entered = backward.min;
    gint64 left = backward.min;
    for (gint64 volume = forward.max; volume >= forward.min; volume--) {
        for (; entered <= MIN(backward.max, meeting->corridor.max - volume); entered++)
            move_ending(&window, late_row + entered, TRUE);
        for (; left < MIN(entered, meeting->corridor.min - volume); left++)
            move_ending(&window, late_row + left, FALSE);
        join_cell(meeting, state * qiss_window_size(forward) + volume - forward.min, &window);
    }
    mpz_clear(window.valid);
}

static void join(const QissTablePass *passes, QissSolution *solution)
{
    const QissStateGraph *graph = passes[0].graph;
    g_clear_pointer(&solution->schedule, g_free);
    solution->is_proved = TRUE;
    solution->has_n_optimal = solution->has_n_valid = passes[0].counts;
    solution->cost = QISS_INFINITE_COST;
    Meeting meeting = {&passes[0].last, &passes[1].last, graph->corridor, solution, {0}};
    for (gint64 state = 0; state < graph->n_states; state++)
        join_state(&meeting, state);
    if (solution->cost == QISS_INFINITE_COST)
        return;
    solution->schedule = g_malloc0(qiss_schedule_size(graph->problem));
    qiss_table_pass_trace(&passes[0], meeting.best_cells[0], solution->schedule,
                          passes[0].shifts - 1, -1);
    qiss_table_pass_trace(&passes[1], meeting.best_cells[1], solution->schedule, passes[0].shifts,
                          1);
}

static void run_passes(gint64 first, gint64 end, gpointer passes)
{
    for (gint64 half = first; half < end; half++)
        qiss_table_pass_run((QissTablePass *)passes + half);
}

/* About half of a row's cells over all shifts, which is known before the graph is. */
static double estimate_cells_per_state(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissStateGraph outline = {problem, .unit = qiss_common_unit(model), .made = {0, G_MAXINT64}};
    for (int stage = 0; stage < model->n_stages; stage++)
        outline.made =
            (QissRange){MAX(outline.made.min, model->stage_output[stage].min / outline.unit),
                        MIN(outline.made.max, model->stage_output[stage].max / outline.unit)};
    outline.corridor =
        (QissRange){problem->corridor.min / outline.unit, problem->corridor.max / outline.unit};
    return MAX(qiss_graph_window_cells(&outline, problem->shifts / 2, &(double){0}),
               (double)problem->shifts);
}

gboolean qiss_meet_in_the_middle(const QissProblem *problem, gboolean counts,
                                 QissGraphLimits limits, const QissProgress *progress,
                                 QissSolution *solution)
{
    g_autoptr(QissStateGraph) graph = qiss_graph_new(
        problem, FALSE,
        (QissGraphLimits){limits.tries, limits.work / estimate_cells_per_state(problem)}, progress);
    if (!graph)
        return FALSE;
    g_autoptr(QissStateGraph) reversed = qiss_graph_reverse(graph);
    QissTablePass passes[] = {
        {.graph = graph,
         .shifts = problem->shifts - problem->shifts / 2,
         .counts = counts,
         .progress = progress},
        {.graph = reversed, .shifts = problem->shifts / 2, .is_backward = TRUE, .counts = counts}};
    double bytes = 0;
    double work = 0;
    qiss_table_pass_estimate(&passes[0], &bytes, &work);
    qiss_table_pass_estimate(&passes[1], &bytes, &work);
    if (work > limits.work ||
        !qiss_memory_check(bytes + (double)qiss_schedule_size(problem), "solving", NULL))
        return FALSE;

    qiss_parallel_for(2, work > MIN_WORK_FOR_THREADS ? qiss_parallel_threads() : 1, run_passes,
                      passes);
    join(passes, solution);
    qiss_table_pass_clear(&passes[0]);
    qiss_table_pass_clear(&passes[1]);
    return TRUE;
}
