/* Every choice of method is made in this file. For each question, a plan_ function lists attempts,
 * each of which is a method with its limits. They run in order until the question is answered. A
 * method that would pass its limits gives up, and leaves the answer to the next.
 *
 * Limits are amounts of work, which each method counts in its own unit, so that a result does not
 * depend on the machine's speed. All constants here are tuning choices. They decide which method
 * answers, how long that takes and what is out of reach, but not the value of a proved optimum or
 * of a count. */
#include "plant/solve/planner.h"
#include "plant/encoding/encoding.h"
#include "plant/solve/beam.h"
#include "plant/solve/cheapest-costs.h"
#include "plant/solve/cost-histogram.h"
#include "plant/solve/exact-count.h"
#include "plant/solve/meet-in-the-middle.h"
#include "plant/solve/random-search.h"

#include <math.h>

/* ---- Plans ---- */

typedef enum {
    TABLE,                /* meet-in-the-middle.h, with the counts if they are asked for */
    TABLE_WITHOUT_COUNTS, /* The same for the optimum alone, which takes less work. */
    BEAM_SEARCH,          /* beam.h */
    EXACT_COUNT,          /* exact-count.h */
    RANDOM_SEARCH,        /* random-search.h, whose sample has a fixed size */
    COST_HISTOGRAM,       /* cost-histogram.h */
} Method;

typedef struct {
    Method method;
    double max_work;
    /* The dense methods first build a state graph. This limits the pairs of a state and a shift's
     * choice that they may try for it (see graph.h). */
    double max_tries;
} Attempt;

#define MAX_ATTEMPTS 5

typedef struct {
    Attempt attempts[MAX_ATTEMPTS];
    int n_attempts;
} Plan;

static void add_attempt(Plan *plan, Attempt attempt)
{
    g_assert(plan->n_attempts < MAX_ATTEMPTS);
    plan->attempts[plan->n_attempts++] = attempt;
}

/* ---- Kinds of line ---- */

/* A small line has one product, at most so many combinations of the buffers' levels, and a table
 * that grows by at most so many cells with each shift. */
#define SMALL_LINE_MAX_COMBINATIONS 1000
#define SMALL_LINE_MAX_CELLS_PER_SHIFT 1e4

/* With several products, the volumes of all but the first multiply a graph's states. So a graph
 * that may take long gets only this many tries. */
#define SEVERAL_PRODUCTS_MAX_TRIES 5e5

/* Whether the dense methods come first. On a line that is not small, most of their cells are never
 * reached. */
static gboolean is_small_line(const QissModel *model)
{
    double unit = (double)qiss_common_unit(model);
    double combinations = 1;
    for (int b = 0; b < model->n_buffers; b++)
        combinations *= floor((double)model->buffers[b].capacity / unit) + 1;
    gint64 max_finished = model->stage_output[model->n_stages - 1].max;
    double cells_per_shift = combinations * (double)max_finished / unit;
    return model->n_products == 1 && combinations <= SMALL_LINE_MAX_COMBINATIONS &&
           cells_per_shift <= SMALL_LINE_MAX_CELLS_PER_SHIFT;
}

/* The sparse methods take one shop at a time, and so cannot follow the guided encoding, whose
 * lookup tables choose the shops' options from the levels. */
static gboolean is_guided(const QissProblem *problem)
{
    return qiss_problem_encoding_kind(problem) == QISS_GUIDED;
}

static double max_tries_for(const QissModel *model, double with_one_product)
{
    return model->n_products > 1 ? SEVERAL_PRODUCTS_MAX_TRIES : with_one_product;
}

/* ---- The optimum and its counts ---- */

/* The seconds that each method gets if the caller names none. */
#define DEFAULT_SECONDS 5

/* The work that stands for one second of each method. */
#define TABLE_WORK_PER_SECOND 1.5e9
#define BEAM_WORK_PER_SECOND 8e6
#define EXACT_COUNT_WORK_PER_SECOND 6e6

/* A small line's table comes before the beams only if its graph is quick to build. Without the
 * counts it must also be quick to fill, since a beam is mostly quicker than a large table. */
#define SMALL_TABLE_MAX_TRIES 2e4
#define SMALL_TABLE_SECONDS_WITHOUT_COUNTS 0.35

/* The table that comes last, if the caller has set no time. Its work stands for 200 seconds. */
#define LARGE_TABLE_MAX_TRIES 1e7
#define LARGE_TABLE_MAX_WORK 3e11

/* The table for the guided encoding, where it is the only exact method. */
#define GUIDED_TABLE_MAX_TRIES 1e6

/* The series of beams. QissBeamLimits says what each of these means. */
#define BEAM_FIRST_WIDTH 16
#define BEAM_WIDENING 4
#define BEAM_MIN_WIDENING 1.5
#define BEAM_MAX_NARROWEST_WORK 2e9
#define BEAM_MAX_ORIGIN_BYTES 2e8

static Plan plan_optimum(const QissProblem *problem, QissEffort effort)
{
    Plan plan = {0};
    gboolean has_time_limit = effort.seconds > 0;
    double seconds = has_time_limit ? effort.seconds : DEFAULT_SECONDS;

    if (is_guided(problem)) {
        add_attempt(&plan, (Attempt){TABLE, .max_work = seconds * TABLE_WORK_PER_SECOND,
                                     .max_tries = GUIDED_TABLE_MAX_TRIES});
        /* The random search has no limit on its work, so an untimed caller does without. */
        if (!effort.untimed)
            add_attempt(&plan, (Attempt){.method = RANDOM_SEARCH});
        return plan;
    }

    if (is_small_line(problem->model)) {
        double table_seconds =
            effort.counts ? seconds : fmin(seconds, SMALL_TABLE_SECONDS_WITHOUT_COUNTS);
        add_attempt(&plan, (Attempt){TABLE, .max_work = table_seconds * TABLE_WORK_PER_SECOND,
                                     .max_tries = SMALL_TABLE_MAX_TRIES});
    }
    add_attempt(&plan, (Attempt){BEAM_SEARCH, .max_work = seconds * BEAM_WORK_PER_SECOND});
    if (effort.counts)
        add_attempt(&plan,
                    (Attempt){EXACT_COUNT, .max_work = seconds * EXACT_COUNT_WORK_PER_SECOND});
    if (!has_time_limit) {
        double max_tries = max_tries_for(problem->model, LARGE_TABLE_MAX_TRIES);
        add_attempt(&plan,
                    (Attempt){TABLE, .max_work = LARGE_TABLE_MAX_WORK, .max_tries = max_tries});
        if (effort.counts)
            add_attempt(&plan, (Attempt){TABLE_WITHOUT_COUNTS, .max_work = LARGE_TABLE_MAX_WORK,
                                         .max_tries = max_tries});
    }
    return plan;
}

/* One call of qiss_solve. */
typedef struct {
    const QissProblem *problem;
    QissEffort effort;
    gint64 deadline; /* The g_get_monotonic_time at which beams give up, or 0 for never. */
    const QissProgress *progress;
    QissSolution *solution;
} Solver;

static void run_table(const Solver *solver, const Attempt *attempt, gboolean counts)
{
    QissTableLimits limits = {.max_tries = attempt->max_tries, .max_work = attempt->max_work};
    qiss_meet_in_the_middle(solver->problem, counts, limits, solver->progress, solver->solution);
}

static gboolean run_beams(const Solver *solver, const Attempt *attempt, GError **error)
{
    QissBeamLimits limits = {
        .first_width = BEAM_FIRST_WIDTH,
        .widening = BEAM_WIDENING,
        .min_widening = BEAM_MIN_WIDENING,
        .max_work = attempt->max_work,
        /* For an untimed caller, even the narrowest beam must keep to the work. */
        .max_narrowest_work = solver->effort.untimed ? attempt->max_work : BEAM_MAX_NARROWEST_WORK,
        .max_origin_bytes = BEAM_MAX_ORIGIN_BYTES,
        .seed = solver->effort.seed,
        .deadline = solver->deadline,
    };
    return qiss_beam_solve(solver->problem, &limits, solver->progress, solver->solution, error);
}

static void run_random_search(const Solver *solver)
{
    QissSolution *solution = solver->solution;
    g_auto(QissRandomSearch) search =
        qiss_random_search(solver->problem, solver->effort.seed, solver->progress);
    if (search.best)
        qiss_solution_take_schedule(solution, solver->problem, g_steal_pointer(&search.best));
    solution->is_proved = solution->cost <= solution->lower_bound;
}

/* Adds to the solution what @attempt finds. Finding nothing is no failure. */
static gboolean attempt_optimum(const Solver *solver, const Attempt *attempt, GError **error)
{
    switch (attempt->method) {
    case TABLE:
        run_table(solver, attempt, solver->effort.counts);
        return TRUE;
    case TABLE_WITHOUT_COUNTS:
        /* It has nothing to add to an optimum that is proved. */
        if (!solver->solution->is_proved)
            run_table(solver, attempt, FALSE);
        return TRUE;
    case BEAM_SEARCH:
        return run_beams(solver, attempt, error);
    case EXACT_COUNT:
        /* It needs the optimum as its ceiling. */
        if (solver->solution->is_proved)
            qiss_exact_count_solution(solver->problem, attempt->max_work, solver->progress,
                                      solver->solution);
        return TRUE;
    case RANDOM_SEARCH:
        run_random_search(solver);
        return TRUE;
    default:
        g_assert_not_reached();
    }
}

static gboolean is_answered(const QissSolution *solution, QissEffort effort)
{
    return solution->is_proved && (solution->has_n_valid || !effort.counts);
}

/* Returns what is known before any method runs: a lower bound, and perhaps that the ranges of the
 * outputs alone rule out every schedule. */
static QissSolution *initial_solution(const QissProblem *problem, QissEffort effort)
{
    QissSolution *solution = g_new0(QissSolution, 1);
    mpz_inits(solution->n_optimal, solution->n_valid, NULL);
    solution->cost = QISS_INFINITE_COST;
    solution->lower_bound = qiss_lower_bound_initial(problem);
    g_autofree char *why_infeasible = qiss_problem_why_infeasible(problem);
    if (why_infeasible) {
        solution->is_proved = TRUE;
        solution->has_n_optimal = effort.counts;
        solution->has_n_valid = effort.counts;
    }
    return solution;
}

/* Evaluates the schedule afresh, which sets its volume and guards against a fault in any method. */
static gboolean check_schedule(const QissProblem *problem, QissSolution *solution, GError **error)
{
    QissVerdict verdict = qiss_schedule_evaluate(problem, solution->schedule);
    solution->volume = verdict.volume;
    if (verdict.broken_rule != QISS_RULE_NONE || verdict.cost != solution->cost ||
        verdict.cost < solution->lower_bound)
        return QISS_FAIL(
            error, FAILED,
            "the solver's schedule fails the line's own rules; this is a fault in qiss");
    return TRUE;
}

QissSolution *qiss_solve(const QissProblem *problem, QissEffort effort,
                         const QissProgress *progress, GError **error)
{
    QissProblem any_cost = *problem;
    any_cost.tests_cost = FALSE;
    g_autoptr(QissSolution) solution = initial_solution(&any_cost, effort);
    Solver solver = {
        .problem = &any_cost, .effort = effort, .progress = progress, .solution = solution};
    if (effort.seconds > 0 && !effort.untimed)
        solver.deadline = g_get_monotonic_time() + (gint64)(effort.seconds * G_USEC_PER_SEC);

    Plan plan = plan_optimum(&any_cost, effort);
    for (int i = 0; i < plan.n_attempts; i++) {
        if (is_answered(solution, effort))
            break;
        if (!attempt_optimum(&solver, &plan.attempts[i], error))
            return NULL;
    }
    if (solution->schedule && !check_schedule(&any_cost, solution, error))
        return NULL;
    return g_steal_pointer(&solution);
}

/* ---- Counts by cost ---- */

/* A problem with more than 2^this code words is refused at once, as no method would finish it. No
 * data type depends on the exact value. */
#define SPECTRUM_MAX_DECISION_BITS 16184

/* The cost histogram's graph. QissHistogramLimits explains the second limit. */
#define HISTOGRAM_MAX_TRIES 2.5e6
#define HISTOGRAM_MAX_GRAPH_SIZE 5e9

/* The work for the whole histogram, which a user has asked for. */
#define WHOLE_HISTOGRAM_MAX_WORK 1e11
#define WHOLE_EXACT_COUNT_MAX_WORK 6e7

/* The work for the cheapest costs is less, since they are only one part of what qiss-estimate
 * computes. The exact count needs the optimum first, and gives qiss_solve so many seconds' work to
 * prove it. */
#define CHEAPEST_HISTOGRAM_MAX_WORK 1.8e10
#define CHEAPEST_EXACT_COUNT_MAX_WORK 1.5e7
#define CHEAPEST_OPTIMUM_SECONDS 2

static Attempt histogram_attempt(const QissProblem *problem, double max_work)
{
    return (Attempt){COST_HISTOGRAM, .max_work = max_work,
                     .max_tries = max_tries_for(problem->model, HISTOGRAM_MAX_TRIES)};
}

/* Without a ceiling to prune by, the exact count reaches few shifts, so it always comes second. */
static Plan plan_whole_histogram(const QissProblem *problem)
{
    Plan plan = {0};
    add_attempt(&plan, histogram_attempt(problem, WHOLE_HISTOGRAM_MAX_WORK));
    if (!is_guided(problem))
        add_attempt(&plan, (Attempt){EXACT_COUNT, .max_work = WHOLE_EXACT_COUNT_MAX_WORK});
    return plan;
}

static Plan plan_cheapest_costs(const QissProblem *problem)
{
    Plan plan = {0};
    gboolean is_small = is_small_line(problem->model);
    if (is_small)
        add_attempt(&plan, histogram_attempt(problem, CHEAPEST_HISTOGRAM_MAX_WORK));
    if (!is_guided(problem))
        add_attempt(&plan, (Attempt){EXACT_COUNT, .max_work = CHEAPEST_EXACT_COUNT_MAX_WORK});
    if (!is_small)
        add_attempt(&plan, histogram_attempt(problem, CHEAPEST_HISTOGRAM_MAX_WORK));
    return plan;
}

static QissHistogramLimits histogram_limits(const Attempt *attempt)
{
    return (QissHistogramLimits){.max_decision_bits = SPECTRUM_MAX_DECISION_BITS,
                                 .max_tries = attempt->max_tries,
                                 .max_graph_size = HISTOGRAM_MAX_GRAPH_SIZE,
                                 .max_work = attempt->max_work};
}

static gboolean check_countable(const QissProblem *problem, GError **error)
{
    if (problem->decision_bits > SPECTRUM_MAX_DECISION_BITS)
        return QISS_FAIL(error, LIMIT,
                         "the spectrum of costs is limited to 2^%d schedules, and there are "
                         "2^%" G_GINT64_FORMAT,
                         SPECTRUM_MAX_DECISION_BITS, problem->decision_bits);
    return TRUE;
}

/* Returns NULL if the attempt gives up. Only the cost histogram then says why, in @refusal. */
static GArray *attempt_whole_histogram(const QissProblem *problem, const Attempt *attempt,
                                       const QissProgress *progress, GError **refusal)
{
    if (attempt->method == COST_HISTOGRAM) {
        QissHistogramLimits limits = histogram_limits(attempt);
        return qiss_cost_histogram_whole(problem, &limits, progress, refusal);
    }
    g_assert(attempt->method == EXACT_COUNT);
    double work_left = attempt->max_work;
    return qiss_exact_count_histogram(problem, QISS_INFINITE_COST, &work_left, progress);
}

GArray *qiss_histogram_find(const QissProblem *problem, const QissProgress *progress,
                            GError **error)
{
    if (!check_countable(problem, error))
        return NULL;
    g_autoptr(GError) refusal = NULL;
    Plan plan = plan_whole_histogram(problem);
    for (int i = 0; i < plan.n_attempts; i++) {
        GArray *histogram = attempt_whole_histogram(problem, &plan.attempts[i], progress, &refusal);
        if (histogram)
            return histogram;
    }
    /* Every plan starts with the cost histogram, so there is a reason to give. */
    g_assert(refusal);
    g_propagate_error(error, g_steal_pointer(&refusal));
    return NULL;
}

/* Returns as much of the spectrum as the attempt reaches, or NULL. */
static QissSpectrum *attempt_cheapest_costs(const QissProblem *problem, const Attempt *attempt,
                                            const QissProgress *progress)
{
    if (attempt->method == COST_HISTOGRAM) {
        QissHistogramLimits limits = histogram_limits(attempt);
        g_autoptr(GPtrArray) by_days =
            qiss_cheapest_costs_by_histogram(problem, problem->days, &limits, progress);
        return g_ptr_array_steal_index(by_days, problem->days);
    }
    g_assert(attempt->method == EXACT_COUNT);
    QissEffort effort = {.seconds = CHEAPEST_OPTIMUM_SECONDS, .untimed = TRUE};
    g_autoptr(QissSolution) optimum = qiss_solve(problem, effort, progress, NULL);
    if (!optimum || !optimum->is_proved)
        return NULL;
    return qiss_cheapest_costs_by_exact_count(problem, optimum, attempt->max_work, progress);
}

QissSpectrum *qiss_spectrum_find_cheapest(const QissProblem *problem, const QissProgress *progress,
                                          GError **error)
{
    if (!check_countable(problem, error))
        return NULL;
    g_autoptr(QissSpectrum) best = NULL;
    Plan plan = plan_cheapest_costs(problem);
    for (int i = 0; i < plan.n_attempts; i++) {
        g_autoptr(QissSpectrum) found =
            attempt_cheapest_costs(problem, &plan.attempts[i], progress);
        if (found && (!best || found->complete_up_to > best->complete_up_to)) {
            qiss_spectrum_free(best);
            best = g_steal_pointer(&found);
        }
        if (best && qiss_spectrum_trim(best))
            return g_steal_pointer(&best);
    }
    /* A spectrum that is short of enough still gives a forecast, with a larger error. */
    if (best && best->bins->len > 0)
        return g_steal_pointer(&best);
    return QISS_FAIL_NULL(error, LIMIT,
                          "even the cheapest schedules pass through too many states to be counted");
}

GPtrArray *qiss_spectra_find_cheapest(const QissProblem *problem, gint64 first_days,
                                      const QissProgress *progress)
{
    /* Only the cost histogram counts many sizes at once, and it comes first only on small lines. */
    if (!is_small_line(problem->model))
        return g_ptr_array_new();
    Attempt attempt = histogram_attempt(problem, CHEAPEST_HISTOGRAM_MAX_WORK);
    QissHistogramLimits limits = histogram_limits(&attempt);
    GPtrArray *by_days = qiss_cheapest_costs_by_histogram(problem, first_days, &limits, progress);
    for (guint days = 0; days < by_days->len; days++)
        if (by_days->pdata[days] && !qiss_spectrum_trim(by_days->pdata[days]))
            qiss_spectrum_free(g_steal_pointer(&by_days->pdata[days]));
    return by_days;
}
