/* Two passes meet in the middle, one from the first shift and one from the last. Each then has
 * counts of half the length, and they run side by side. */
#include "plant/solve/meet-in-the-middle.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "plant/solve/table-pass.h"

#define WORK_WORTH_THREADS 1e6

/* The late half's cells that have one least cost. */
typedef struct {
    gint64 cells, newest;
    mpz_t optimal;
} Tie;

/* The late half's cells that bring an early cell's volume into the corridor. */
typedef struct {
    const QissCostTable *late;
    GTree *ties; /* by cost */
    mpz_t valid;
} Endings;

typedef struct {
    const QissCostTable *early, *late;
    QissRange corridor;
    QissSolution *solution;
    gint64 best_cells[2];
} Meeting;

static void tie_free(gpointer tie)
{
    mpz_clear(((Tie *)tie)->optimal);
    g_free(tie);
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

static void move_ending(Endings *endings, gint64 cell, gboolean enters)
{
    const QissCostTable *late = endings->late;
    gpointer cost = GSIZE_TO_POINTER(late->cost[cell]);
    if (late->cost[cell] == QISS_INFINITE_COST)
        return;
    Tie *tie = g_tree_lookup(endings->ties, cost);
    if (!tie) {
        tie = g_new0(Tie, 1);
        mpz_init(tie->optimal);
        g_tree_insert(endings->ties, cost, tie);
    }
    mpz_t view;
    (enters ? mpz_add : mpz_sub)(endings->valid, endings->valid,
                                 count_in(view, late->valid, late, cell));
    (enters ? mpz_add : mpz_sub)(tie->optimal, tie->optimal,
                                 count_in(view, late->optimal, late, cell));
    tie->cells += enters ? 1 : -1;
    tie->newest = enters ? cell : tie->newest;
    if (tie->cells == 0)
        g_tree_remove(endings->ties, cost);
}

static void join_cell(Meeting *meeting, gint64 cell, const Endings *endings)
{
    const QissCostTable *early = meeting->early;
    QissSolution *solution = meeting->solution;
    GTreeNode *cheapest = g_tree_node_first(endings->ties);
    if (!cheapest || early->cost[cell] == QISS_INFINITE_COST)
        return;
    const Tie *tie = g_tree_node_value(cheapest);
    gint64 cost = early->cost[cell] + (gint64)GPOINTER_TO_SIZE(g_tree_node_key(cheapest));
    if (cost < solution->cost) {
        solution->cost = cost;
        meeting->best_cells[0] = cell;
        meeting->best_cells[1] = tie->newest;
        mpz_set_ui(solution->n_optimal, 0);
    }
    mpz_t view;
    mpz_addmul(solution->n_valid, endings->valid, count_in(view, early->valid, early, cell));
    if (cost == solution->cost)
        mpz_addmul(solution->n_optimal, tie->optimal, count_in(view, early->optimal, early, cell));
}

/* As the early volume falls, the fitting late volumes slide upwards. */
static void join_state(Meeting *meeting, gint64 state)
{
    QissRange early = meeting->early->window;
    QissRange late = meeting->late->window;
    g_autoptr(GTree) ties = g_tree_new_full(by_cost, NULL, NULL, tie_free);
    Endings endings = {.late = meeting->late, .ties = ties};
    mpz_init(endings.valid);
    gint64 late_row = state * qiss_window_size(late) - late.min;
    gint64 entered = late.min;
    gint64 left = late.min;
    for (gint64 volume = early.max; volume >= early.min; volume--) {
        for (; entered <= MIN(late.max, meeting->corridor.max - volume); entered++)
            move_ending(&endings, late_row + entered, TRUE);
        for (; left < MIN(entered, meeting->corridor.min - volume); left++)
            move_ending(&endings, late_row + left, FALSE);
        join_cell(meeting, state * qiss_window_size(early) + volume - early.min, &endings);
    }
    mpz_clear(endings.valid);
}

static void join(const QissTablePass *halves, QissSolution *solution)
{
    const QissStateGraph *graph = halves[0].graph;
    g_clear_pointer(&solution->schedule, g_free);
    solution->is_proved = TRUE;
    solution->has_n_optimal = solution->has_n_valid = halves[0].counts;
    solution->cost = QISS_INFINITE_COST;
    Meeting meeting = {&halves[0].last, &halves[1].last, graph->corridor, solution, {0}};
    for (gint64 state = 0; state < graph->n_states; state++)
        join_state(&meeting, state);
    if (solution->cost == QISS_INFINITE_COST)
        return;
    solution->schedule = g_malloc0(qiss_schedule_size(graph->problem));
    qiss_table_pass_trace(&halves[0], meeting.best_cells[0], solution->schedule,
                          halves[0].shifts - 1, -1);
    qiss_table_pass_trace(&halves[1], meeting.best_cells[1], solution->schedule, halves[0].shifts,
                          1);
}

static void run_halves(gint64 first, gint64 end, gpointer halves)
{
    for (gint64 half = first; half < end; half++)
        qiss_table_pass_run((QissTablePass *)halves + half);
}

/* About half of a row's cells over all shifts, which is known before the graph is. */
static double least_row_cells(const QissProblem *problem)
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
        problem, FALSE, (QissGraphLimits){limits.tries, limits.work / least_row_cells(problem)},
        progress);
    if (!graph)
        return FALSE;
    g_autoptr(QissStateGraph) reversed = qiss_graph_reverse(graph);
    QissTablePass halves[] = {
        {.graph = graph,
         .shifts = problem->shifts - problem->shifts / 2,
         .counts = counts,
         .progress = progress},
        {.graph = reversed, .shifts = problem->shifts / 2, .is_backward = TRUE, .counts = counts}};
    double bytes = 0;
    double work = 0;
    qiss_table_pass_estimate(&halves[0], &bytes, &work);
    qiss_table_pass_estimate(&halves[1], &bytes, &work);
    if (work > limits.work ||
        !qiss_memory_check(bytes + (double)qiss_schedule_size(problem), "solving", NULL))
        return FALSE;

    qiss_parallel_for(2, work > WORK_WORTH_THREADS ? qiss_parallel_threads() : 1, run_halves,
                      halves);
    join(halves, solution);
    qiss_table_pass_clear(&halves[0]);
    qiss_table_pass_clear(&halves[1]);
    return TRUE;
}
