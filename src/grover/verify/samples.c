#include "grover/verify/samples.h"
#include "base/random.h"
#include "grover/verify/directed-generation.h"
#include "plant/encoding/code-word.h"
#include "plant/solve/planner.h"

#include <string.h>

/* A goal is given up after this many misses in a row. */
#define MAX_MISSES 4
#define N_STARTS 16
#define N_SWAPS 20

typedef enum {
    DIRECTED,
    BY_COST,
    OPTIMUM,
    SHORTEST,
    LONGEST,
    UNUSED_CODE,
    UNIFORM,
} Method;

typedef struct {
    Method method;
    QissScheduleTarget target;
    guint row; /* of the coverage */
    int misses;
} Goal;

typedef struct {
    const QissProblem *problem;
    QissSamples *samples;
    GRand *random;
    GArray *goals;
    gsize size;
    const guint8 *optimum;
    GPtrArray *starts; /* valid schedules, from which others of a given cost are sought */
} Sampler;

static QissScheduleTarget valid_target(const QissProblem *problem)
{
    return (QissScheduleTarget){.volume = problem->corridors[0], .buffer = -1};
}

G_GNUC_PRINTF(2, 3) static void add_row(Sampler *sampler, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    QissCoverage row = {g_strdup_vprintf(format, arguments), 0};
    va_end(arguments);
    g_array_append_val(sampler->samples->coverage, row);
}

/* The goal counts towards the row that was added last. */
static void add_goal(Sampler *sampler, Method method, QissScheduleTarget target)
{
    g_array_append_vals(sampler->goals,
                        &(Goal){method, target, sampler->samples->coverage->len - 1, 0}, 1);
}

static void add_volume_goal(Sampler *sampler, int product, gint64 min, gint64 max)
{
    if (max >= sampler->problem->volumes[product].min &&
        min <= sampler->problem->volumes[product].max)
        add_goal(sampler, DIRECTED,
                 (QissScheduleTarget){.product = product, .volume = {min, max}, .buffer = -1});
}

static void add_volume_goals(Sampler *sampler, int product)
{
    const QissProblem *problem = sampler->problem;
    QissRange corridor = problem->corridors[product];
    const char *name = problem->model->products[product].name;
    g_autofree char *what = g_strconcat("volume", name ? " of " : NULL, name, NULL);
    /* A line that works in large batches may not hit a volume exactly, so also come close. */
    gint64 near = MAX(2, problem->model->stage_output[problem->model->n_buffers].max);
    const struct {
        const char *name;
        gint64 volume;
    } edges[] = {{"one below the corridor", corridor.min - 1},
                 {"at the corridor's lower end", corridor.min},
                 {"at the corridor's upper end", corridor.max},
                 {"one above the corridor", corridor.max + 1}};
    for (gsize i = 0; i < G_N_ELEMENTS(edges); i++) {
        add_row(sampler, "%s %s (%" G_GINT64_FORMAT ")", what, edges[i].name, edges[i].volume);
        add_volume_goal(sampler, product, edges[i].volume, edges[i].volume);
    }
    add_row(sampler, "%s outside the corridor by at most %" G_GINT64_FORMAT, what, near);
    add_volume_goal(sampler, product, corridor.min - near, corridor.min - 1);
    add_volume_goal(sampler, product, corridor.max + 1, corridor.max + near);

    add_row(sampler, "%s outside, but inside modulo a power of two", what);
    for (int bits = qiss_unsigned_bits(MAX(corridor.max, problem->volumes[product].max)); bits > 0;
         bits--) {
        gint64 shift = 1L << bits;
        add_volume_goal(sampler, product, corridor.min - shift,
                        MIN(corridor.max - shift, corridor.min - 1));
        add_volume_goal(sampler, product, MAX(corridor.min + shift, corridor.max + 1),
                        corridor.max + shift);
    }
}

static void add_buffer_goals(Sampler *sampler)
{
    const QissProblem *problem = sampler->problem;
    const QissModel *model = problem->model;
    const char *const states[] = {
        "just full", model->idles_when_full ? "one short of room" : "one over", "emptied"};
    const char *const times[] = {"early", "in the middle", "in the last shift"};
    const gint64 shifts[][2] = {{0, MIN(3, problem->shifts / 3)},
                                {problem->shifts / 2, problem->shifts / 2},
                                {problem->shifts - 1, problem->shifts - 1}};
    for (gsize state = 0; model->n_buffers > 0 && state < G_N_ELEMENTS(states); state++) {
        for (gsize time = 0; time < G_N_ELEMENTS(times); time++) {
            add_row(sampler, "a buffer %s, %s", states[state], times[time]);
            for (int b = 0; b < model->n_buffers; b++) {
                gint64 level = model->buffers[b].capacity + (gint64)state;
                QissScheduleTarget target = valid_target(problem);
                target.buffer = b;
                target.pressure =
                    state < 2 ? (QissRange){level, level} : (QissRange){-G_MAXINT64 / 2, -1};
                target.shift = shifts[time][0];
                add_goal(sampler, DIRECTED, target);
                target.shift = shifts[time][1];
                if (shifts[time][0] != target.shift)
                    add_goal(sampler, DIRECTED, target);
            }
        }
    }
}

static void add_cost_goals(Sampler *sampler, gint64 threshold, const char *article)
{
    static const char *const names[] = {"one step below", "at", "one step above"};
    g_autofree char *text = qiss_model_format_cost(sampler->problem->model, threshold);
    for (int i = 0; i < 3; i++) {
        QissScheduleTarget target = valid_target(sampler->problem);
        target.has_cost = TRUE;
        target.cost = threshold - 1 + i;
        add_row(sampler, "cost %s %s threshold, %s", names[i], article, text);
        add_goal(sampler, BY_COST, target);
    }
}

static gint64 cost_of(const Sampler *sampler, const guint8 *schedule)
{
    return qiss_schedule_evaluate(sampler->problem, schedule).cost;
}

static void find_starts(Sampler *sampler)
{
    QissScheduleTarget target = valid_target(sampler->problem);
    for (int i = 0; i < N_STARTS; i++) {
        g_autofree guint8 *schedule = g_malloc0(sampler->size);
        if (qiss_generate_schedule(sampler->problem, &target, sampler->random, schedule))
            g_ptr_array_add(sampler->starts, g_steal_pointer(&schedule));
    }
    if (sampler->optimum)
        g_ptr_array_add(sampler->starts, g_memdup2(sampler->optimum, sampler->size));
}

static gint64 choose_second_threshold(Sampler *sampler)
{
    gint64 min = G_MAXINT64;
    for (guint i = 0; i < sampler->starts->len; i++)
        min = MIN(min, cost_of(sampler, sampler->starts->pdata[i]));
    return sampler->samples->second_threshold = min + 1;
}

static void add_goals(Sampler *sampler)
{
    const QissProblem *problem = sampler->problem;
    static const struct {
        const char *name;
        Method method;
    } singles[] = {{"the optimum, if the solver finds it quickly", OPTIMUM},
                   {"all shops at their shortest shifts", SHORTEST},
                   {"all shops at their longest shifts", LONGEST},
                   {"any schedule that keeps to the line's rules", DIRECTED},
                   {"uniformly random", UNIFORM}};
    for (gsize i = 0; i < G_N_ELEMENTS(singles); i++) {
        add_row(sampler, "%s", singles[i].name);
        add_goal(sampler, singles[i].method, valid_target(problem));
    }
    for (int p = 0; p < problem->model->n_products; p++)
        add_volume_goals(sampler, p);
    if (problem->tests_cost && problem->threshold <= problem->cost.max)
        add_cost_goals(sampler, problem->threshold, "the");
    else if (problem->tests_cost && sampler->starts->len > 0)
        add_cost_goals(sampler, choose_second_threshold(sampler), "a second");
    add_buffer_goals(sampler);
    for (int i = 0; !problem->encoding && i < problem->model->n_shops; i++) {
        if (qiss_shop_has_unused_codes(&problem->model->shops[i])) {
            add_row(sampler, "an unused code in an otherwise valid schedule");
            add_goal(sampler, UNUSED_CODE, valid_target(problem));
            break;
        }
    }
}

/* Swapping two shifts keeps the cost, and often keeps the schedule valid. */
static void reshuffle(Sampler *sampler, guint8 *schedule)
{
    QissProblem any_cost = *sampler->problem;
    any_cost.tests_cost = FALSE;
    int shops = any_cost.model->n_shops;
    /* Guided tables would mostly have no code for the result. */
    gboolean swaps = any_cost.shifts > 1 && qiss_problem_encoding_kind(&any_cost) != QISS_GUIDED;
    for (int i = 0; swaps && i < N_SWAPS; i++) {
        guint8 *pair = schedule + shops * qiss_random_below(sampler->random, any_cost.shifts - 1);
        guint8 before[2 * QISS_MAX_SHOPS];
        memcpy(before, pair, 2UL * shops);
        memcpy(pair, before + shops, shops);
        memcpy(pair + shops, before, shops);
        if (qiss_schedule_evaluate(&any_cost, schedule).broken_rule != QISS_RULE_NONE)
            memcpy(pair, before, 2UL * shops);
    }
}

/* Walks the nearest seed to the cost. Where it gets to is a seed for the next time. */
static gboolean make_by_cost(Sampler *sampler, const QissScheduleTarget *target, guint8 *schedule)
{
    gint64 gap = G_MAXINT64;
    for (guint i = 0; i < sampler->starts->len; i++) {
        gint64 cost = cost_of(sampler, sampler->starts->pdata[i]);
        if (ABS(cost - target->cost) <= gap) {
            gap = ABS(cost - target->cost);
            memcpy(schedule, sampler->starts->pdata[i], sampler->size);
        }
    }
    if (sampler->starts->len == 0)
        return FALSE;
    reshuffle(sampler, schedule);
    gboolean hit = qiss_adjust_schedule_cost(sampler->problem, target, sampler->random, schedule);
    if (gap > 0)
        g_ptr_array_add(sampler->starts, g_memdup2(schedule, sampler->size));
    return hit;
}

/* An unused code does no work, so it is best hidden where the shop's shift is shortest. */
static gboolean insert_unused_code(Sampler *sampler, guint8 *schedule)
{
    const QissModel *model = sampler->problem->model;
    gsize start = qiss_random_below(sampler->random, (gint64)sampler->size);
    gsize chosen = 0;
    gboolean ideal = FALSE;
    for (gsize i = 0; i < sampler->size && !ideal; i++) {
        gsize at = (start + i) % sampler->size;
        const QissShop *shop = &model->shops[at % model->n_shops];
        if (qiss_shop_has_unused_codes(shop)) {
            chosen = at;
            ideal = schedule[at] == qiss_shop_shortest_option(shop);
        }
    }
    const QissShop *shop = &model->shops[chosen % model->n_shops];
    schedule[chosen] = g_rand_int_range(sampler->random, shop->n_options, 1 << shop->bits);
    return TRUE;
}

static gboolean make_schedule(Sampler *sampler, const Goal *goal, guint8 *schedule)
{
    const QissModel *model = sampler->problem->model;
    if (goal->method == DIRECTED || goal->method == UNUSED_CODE)
        return qiss_generate_schedule(sampler->problem, &goal->target, sampler->random, schedule) &&
               (goal->method == DIRECTED || insert_unused_code(sampler, schedule));
    if (goal->method == BY_COST)
        return make_by_cost(sampler, &goal->target, schedule);
    if (goal->method == OPTIMUM)
        return sampler->optimum && memcpy(schedule, sampler->optimum, sampler->size);
    for (gsize i = 0; i < sampler->size; i++) {
        const QissShop *shop = &model->shops[i % model->n_shops];
        schedule[i] = goal->method == SHORTEST ? qiss_shop_shortest_option(shop)
                                               : qiss_shop_longest_option(shop);
    }
    return TRUE;
}

static guint64 next_bits(gpointer random)
{
    return g_rand_int(random);
}

/* @schedule is room to work in. In a guided table, the first code makes least and the last most. */
static gboolean make_word(Sampler *sampler, const Goal *goal, guint8 *schedule, guint8 *word)
{
    const QissProblem *problem = sampler->problem;
    if (goal->method == UNIFORM) {
        qiss_word_draw(problem, next_bits, sampler->random, word);
        return TRUE;
    }
    gboolean is_extreme = goal->method == SHORTEST || goal->method == LONGEST;
    if (!is_extreme || qiss_problem_encoding_kind(problem) != QISS_GUIDED)
        return make_schedule(sampler, goal, schedule) &&
               qiss_word_encode(problem, schedule, sampler->random, word);
    for (gsize i = 0; i < qiss_word_size(problem); i++) {
        int codes =
            1 << qiss_word_code_bits(problem, (int)(i % qiss_word_codes_per_shift(problem)));
        word[i] = goal->method == LONGEST ? codes - 1 : 0;
    }
    return TRUE;
}

/* Takes the goals in turn. The uniform one is given up last, and so fills what the others leave. */
static void collect(Sampler *sampler, gint64 count, const QissProgress *progress)
{
    QissSamples *samples = sampler->samples;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    g_autofree guint8 *schedule = g_malloc0(sampler->size);
    g_autofree guint8 *word = g_malloc0(sampler->size);
    for (guint turn = 0; g_hash_table_size(seen) < count; turn = (turn + 1) % sampler->goals->len) {
        Goal *goal = &g_array_index(sampler->goals, Goal, turn);
        if (goal->misses >= MAX_MISSES && goal->method != UNIFORM)
            continue;
        goal->misses++;
        g_autoptr(GBytes) found = make_word(sampler, goal, schedule, word)
                                      ? g_bytes_new(word, qiss_word_size(sampler->problem))
                                      : NULL;
        if (!found || g_hash_table_contains(seen, found))
            continue;
        goal->misses = 0;
        g_hash_table_add(seen, found);
        g_ptr_array_add(samples->words, g_steal_pointer(&found));
        g_array_index(samples->coverage, QissCoverage, goal->row).count++;
        qiss_progress_report(progress, "choosing schedules", g_hash_table_size(seen),
                             (double)count);
    }
}

static void coverage_clear(gpointer data)
{
    g_free(((QissCoverage *)data)->name);
}

QissSamples *qiss_samples_new(const QissProblem *problem, gint64 count, guint64 seed,
                              const QissProgress *progress)
{
    QissSamples *samples = g_new0(QissSamples, 1);
    samples->words = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    samples->coverage = g_array_new(FALSE, FALSE, sizeof(QissCoverage));
    g_array_set_clear_func(samples->coverage, coverage_clear);
    g_autoptr(GRand) random = qiss_random_new(seed, 0);
    g_autoptr(GArray) goals = g_array_new(FALSE, FALSE, sizeof(Goal));
    g_autoptr(GPtrArray) starts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QissSolution) solution = qiss_solve(problem, QISS_QUICK_EFFORT, progress, NULL);
    Sampler sampler = {problem,
                       samples,
                       random,
                       goals,
                       qiss_schedule_size(problem),
                       solution ? solution->schedule : NULL,
                       starts};
    find_starts(&sampler);
    add_goals(&sampler);
    collect(&sampler, count, progress);
    return samples;
}

void qiss_samples_free(QissSamples *samples)
{
    g_ptr_array_unref(samples->words);
    g_array_unref(samples->coverage);
    g_free(samples);
}
