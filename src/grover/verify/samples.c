#include "grover/verify/samples.h"
#include "base/random.h"
#include "grover/verify/directed-generation.h"
#include "plant/encoding/code-word.h"
#include "plant/solve/planner.h"

#include <string.h>

/* These three are tuning choices, which change the sample that a seed gives. */

/* A goal is given up after so many tries in a row that give no new code word. */
#define MAX_MISSES 4
/* So many valid schedules are attempted as starting points for the goals of cost. */
#define N_STARTS 16
/* So many swaps of neighbouring shifts are tried, to vary a starting point. */
#define N_SWAPS 20

/* How a schedule is made for a goal. */
typedef enum {
    DIRECTED,    /* It is generated for the goal's target. */
    BY_COST,     /* A valid schedule is changed until it has the target's cost. */
    OPTIMUM,     /* It is the solver's best. */
    SHORTEST,    /* Every shop works its shortest option in every shift. */
    LONGEST,     /* Every shop works its longest. */
    UNUSED_CODE, /* One code of a valid schedule is replaced by one that stands for no option. */
    UNIFORM,     /* Its code word is uniformly random. */
} Method;

typedef struct {
    Method method;
    QissScheduleTarget target;
    guint row;  /* The row of the coverage that it counts towards. A row may have several goals. */
    int misses; /* Its tries since it last gave a new code word. */
} Goal;

typedef struct {
    const QissProblem *problem;
    QissSamples *samples;
    GRand *random;
    GArray *goals;
    gsize schedule_size;
    const guint8 *optimum; /* NULL if the solver did not find it quickly. */
    GPtrArray *starts;     /* Valid schedules, from which others of a given cost are sought. */
} Sampler;

/* The target of any schedule that keeps to the buffers and the corridors. */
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
    g_assert(sampler->samples->coverage->len > 0);
    Goal goal = {.method = method, .target = target, .row = sampler->samples->coverage->len - 1};
    g_array_append_val(sampler->goals, goal);
}

/* Adds the goal of a volume from @min to @max, unless no schedule can have one. */
static void add_volume_goal(Sampler *sampler, int product, gint64 min, gint64 max)
{
    QissRange possible = sampler->problem->volumes[product];
    if (max >= possible.min && min <= possible.max)
        add_goal(sampler, DIRECTED,
                 (QissScheduleTarget){.product = product, .volume = {min, max}, .buffer = -1});
}

static void add_volume_goals(Sampler *sampler, int product)
{
    const QissProblem *problem = sampler->problem;
    QissRange corridor = problem->corridors[product];
    const char *name = problem->model->products[product].name;
    g_autofree char *what = name ? g_strconcat("volume of ", name, NULL) : g_strdup("volume");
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

    /* A line that works in large batches may not hit those exactly, so the sample also comes within
     * one shift's output of them. */
    gint64 near = MAX(2, problem->model->stage_output[problem->model->n_buffers].max);
    add_row(sampler, "%s outside the corridor by at most %" G_GINT64_FORMAT, what, near);
    add_volume_goal(sampler, product, corridor.min - near, corridor.min - 1);
    add_volume_goal(sampler, product, corridor.max + 1, corridor.max + near);

    /* A volume register that is too narrow wraps around, and would accept these. */
    add_row(sampler, "%s outside, but inside modulo a power of two", what);
    int max_bits = qiss_unsigned_bits(MAX(corridor.max, problem->volumes[product].max));
    for (int bits = max_bits; bits > 0; bits--) {
        gint64 modulus = 1L << bits;
        add_volume_goal(sampler, product, corridor.min - modulus,
                        MIN(corridor.max - modulus, corridor.min - 1));
        add_volume_goal(sampler, product, MAX(corridor.min + modulus, corridor.max + 1),
                        corridor.max + modulus);
    }
}

/* The edges of a buffer's level. */
typedef enum {
    JUST_FULL,
    ONE_OVER,
    EMPTIED,
    N_BUFFER_EDGES,
} BufferEdge;

static QissRange pressure_at_edge(BufferEdge edge, gint64 capacity)
{
    if (edge == EMPTIED)
        return (QissRange){-G_MAXINT64 / 2, -1};
    gint64 level = edge == ONE_OVER ? capacity + 1 : capacity;
    return (QissRange){level, level};
}

/* Adds the goals that each buffer is at @edge in the first of the @shifts, and in the last. */
static void add_buffer_edge_goals(Sampler *sampler, BufferEdge edge, QissRange shifts)
{
    const QissModel *model = sampler->problem->model;
    for (int b = 0; b < model->n_buffers; b++) {
        QissScheduleTarget target = valid_target(sampler->problem);
        target.buffer = b;
        target.pressure = pressure_at_edge(edge, model->buffers[b].capacity);
        target.shift = shifts.min;
        add_goal(sampler, DIRECTED, target);
        if (shifts.max != shifts.min) {
            target.shift = shifts.max;
            add_goal(sampler, DIRECTED, target);
        }
    }
}

/* A circuit may treat its first and last shifts specially, so each edge is tried at three times.
 * The early one has a second try a few shifts in, since one shift may be too few to fill a
 * buffer. */
static void add_buffer_goals(Sampler *sampler)
{
    const QissProblem *problem = sampler->problem;
    if (problem->model->n_buffers == 0)
        return;
    const char *const edge_names[] = {
        [JUST_FULL] = "just full",
        [ONE_OVER] = problem->model->idles_when_full ? "one short of room" : "one over",
        [EMPTIED] = "emptied",
    };
    const struct {
        const char *name;
        QissRange shifts;
    } times[] = {{"early", {0, MIN(3, problem->shifts / 3)}},
                 {"in the middle", {problem->shifts / 2, problem->shifts / 2}},
                 {"in the last shift", {problem->shifts - 1, problem->shifts - 1}}};
    for (BufferEdge edge = 0; edge < N_BUFFER_EDGES; edge++) {
        for (gsize i = 0; i < G_N_ELEMENTS(times); i++) {
            add_row(sampler, "a buffer %s, %s", edge_names[edge], times[i].name);
            add_buffer_edge_goals(sampler, edge, times[i].shifts);
        }
    }
}

static void add_goals_around_threshold(Sampler *sampler, gint64 threshold, const char *article)
{
    static const char *const names[] = {"one step below", "at", "one step above"};
    g_autofree char *text = qiss_model_format_cost(sampler->problem->model, threshold);
    for (int i = 0; i < (int)G_N_ELEMENTS(names); i++) {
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
        g_autofree guint8 *schedule = g_malloc0(sampler->schedule_size);
        if (qiss_generate_schedule(sampler->problem, &target, sampler->random, schedule))
            g_ptr_array_add(sampler->starts, g_steal_pointer(&schedule));
    }
    if (sampler->optimum)
        g_ptr_array_add(sampler->starts, g_memdup2(sampler->optimum, sampler->schedule_size));
}

/* The goals are around the problem's threshold. If that is above every cost, they are around a
 * second one, which the cheapest starting point just passes. */
static void add_cost_goals(Sampler *sampler)
{
    const QissProblem *problem = sampler->problem;
    if (problem->threshold <= problem->cost.max) {
        add_goals_around_threshold(sampler, problem->threshold, "the");
        return;
    }
    if (sampler->starts->len == 0)
        return;
    gint64 min_cost = G_MAXINT64;
    for (guint i = 0; i < sampler->starts->len; i++)
        min_cost = MIN(min_cost, cost_of(sampler, sampler->starts->pdata[i]));
    sampler->samples->second_threshold = min_cost + 1;
    add_goals_around_threshold(sampler, min_cost + 1, "a second");
}

/* Only the plain encoding can have codes that stand for no option. */
static gboolean has_unused_codes(const QissProblem *problem)
{
    if (problem->encoding)
        return FALSE;
    for (int i = 0; i < problem->model->n_shops; i++)
        if (qiss_shop_has_unused_codes(&problem->model->shops[i]))
            return TRUE;
    return FALSE;
}

static void add_goals(Sampler *sampler)
{
    const QissProblem *problem = sampler->problem;
    static const struct {
        const char *name;
        Method method;
    } general[] = {{"the optimum, if the solver finds it quickly", OPTIMUM},
                   {"all shops at their shortest shifts", SHORTEST},
                   {"all shops at their longest shifts", LONGEST},
                   {"any schedule that keeps to the line's rules", DIRECTED},
                   {"uniformly random", UNIFORM}};
    for (gsize i = 0; i < G_N_ELEMENTS(general); i++) {
        add_row(sampler, "%s", general[i].name);
        add_goal(sampler, general[i].method, valid_target(problem));
    }
    for (int p = 0; p < problem->model->n_products; p++)
        add_volume_goals(sampler, p);
    if (problem->tests_cost)
        add_cost_goals(sampler);
    add_buffer_goals(sampler);
    if (has_unused_codes(problem)) {
        add_row(sampler, "an unused code in an otherwise valid schedule");
        add_goal(sampler, UNUSED_CODE, valid_target(problem));
    }
}

/* Varies a valid @schedule without changing its cost, by swapping neighbouring shifts. A swap that
 * breaks a rule is undone. */
static void swap_some_shifts(Sampler *sampler, guint8 *schedule)
{
    QissProblem any_cost = *sampler->problem;
    any_cost.tests_cost = FALSE;
    /* A guided encoding would mostly have no code word for the result. */
    if (any_cost.shifts < 2 || qiss_problem_encoding_kind(&any_cost) == QISS_GUIDED)
        return;
    int shops = any_cost.model->n_shops;
    for (int i = 0; i < N_SWAPS; i++) {
        guint8 *pair = schedule + shops * qiss_random_below(sampler->random, any_cost.shifts - 1);
        guint8 before[2 * QISS_MAX_SHOPS];
        memcpy(before, pair, 2UL * shops);
        memcpy(pair, before + shops, shops);
        memcpy(pair + shops, before, shops);
        if (qiss_schedule_evaluate(&any_cost, schedule).broken_rule != QISS_RULE_NONE)
            memcpy(pair, before, 2UL * shops);
    }
}

/* Takes the starting point whose cost is nearest to the target's, and adjusts it. The result is
 * kept as a starting point too, so that the next try goes on from where this one got to. */
static gboolean make_by_cost(Sampler *sampler, const QissScheduleTarget *target, guint8 *schedule)
{
    if (sampler->starts->len == 0)
        return FALSE;
    gint64 nearest = G_MAXINT64;
    for (guint i = 0; i < sampler->starts->len; i++) {
        gint64 difference = cost_of(sampler, sampler->starts->pdata[i]) - target->cost;
        if (ABS(difference) <= nearest) {
            nearest = ABS(difference);
            memcpy(schedule, sampler->starts->pdata[i], sampler->schedule_size);
        }
    }
    swap_some_shifts(sampler, schedule);
    gboolean is_met =
        qiss_adjust_schedule_cost(sampler->problem, target, sampler->random, schedule);
    if (nearest > 0)
        g_ptr_array_add(sampler->starts, g_memdup2(schedule, sampler->schedule_size));
    return is_met;
}

/* An unused code does no work. So it is put where a shop works its shortest option, if there is
 * such a place, since the schedule is then least likely to break another rule as well. */
static void insert_unused_code(Sampler *sampler, guint8 *schedule)
{
    const QissModel *model = sampler->problem->model;
    gsize start = qiss_random_below(sampler->random, (gint64)sampler->schedule_size);
    gsize chosen = 0;
    for (gsize i = 0; i < sampler->schedule_size; i++) {
        gsize at = (start + i) % sampler->schedule_size;
        const QissShop *shop = &model->shops[at % model->n_shops];
        if (!qiss_shop_has_unused_codes(shop))
            continue;
        chosen = at;
        if (schedule[at] == qiss_shop_shortest_option(shop))
            break;
    }
    const QissShop *shop = &model->shops[chosen % model->n_shops];
    schedule[chosen] = g_rand_int_range(sampler->random, shop->n_options, 1 << shop->bits);
}

static void make_extreme_schedule(const Sampler *sampler, gboolean longest, guint8 *schedule)
{
    const QissModel *model = sampler->problem->model;
    for (gsize i = 0; i < sampler->schedule_size; i++) {
        const QissShop *shop = &model->shops[i % model->n_shops];
        schedule[i] = longest ? qiss_shop_longest_option(shop) : qiss_shop_shortest_option(shop);
    }
}

/* A guided encoding may have no code word for the extreme schedules. But in each of its tables the
 * first code makes least and the last makes most, which gives its own extremes. */
static void make_extreme_guided_word(const QissProblem *problem, gboolean longest, guint8 *word)
{
    for (gsize i = 0; i < qiss_word_size(problem); i++) {
        int bits = qiss_word_code_bits(problem, (int)(i % qiss_word_codes_per_shift(problem)));
        word[i] = longest ? (1 << bits) - 1 : 0;
    }
}

static guint64 next_bits(gpointer random)
{
    return g_rand_int(random);
}

/* Tries to write a code @word for @goal. @schedule is room to work in. */
static gboolean make_word(Sampler *sampler, const Goal *goal, guint8 *schedule, guint8 *word)
{
    const QissProblem *problem = sampler->problem;
    switch (goal->method) {
    case UNIFORM:
        qiss_word_draw(problem, next_bits, sampler->random, word);
        return TRUE;
    case SHORTEST:
    case LONGEST:
        if (qiss_problem_encoding_kind(problem) == QISS_GUIDED) {
            make_extreme_guided_word(problem, goal->method == LONGEST, word);
            return TRUE;
        }
        make_extreme_schedule(sampler, goal->method == LONGEST, schedule);
        break;
    case DIRECTED:
    case UNUSED_CODE:
        if (!qiss_generate_schedule(problem, &goal->target, sampler->random, schedule))
            return FALSE;
        if (goal->method == UNUSED_CODE)
            insert_unused_code(sampler, schedule);
        break;
    case BY_COST:
        if (!make_by_cost(sampler, &goal->target, schedule))
            return FALSE;
        break;
    case OPTIMUM:
        if (!sampler->optimum)
            return FALSE;
        memcpy(schedule, sampler->optimum, sampler->schedule_size);
        break;
    }
    return qiss_word_encode(problem, schedule, sampler->random, word);
}

/* Takes the goals in turn until there are @count distinct code words. The uniform goal is never
 * given up, so it fills what the others leave. */
static void collect(Sampler *sampler, gint64 count, const QissProgress *progress)
{
    QissSamples *samples = sampler->samples;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    g_autofree guint8 *schedule = g_malloc0(sampler->schedule_size);
    g_autofree guint8 *word = g_malloc0(sampler->schedule_size);
    for (guint turn = 0; samples->words->len < count; turn = (turn + 1) % sampler->goals->len) {
        Goal *goal = &g_array_index(sampler->goals, Goal, turn);
        if (goal->misses >= MAX_MISSES && goal->method != UNIFORM)
            continue;
        goal->misses++;
        if (!make_word(sampler, goal, schedule, word))
            continue;
        g_autoptr(GBytes) found = g_bytes_new(word, qiss_word_size(sampler->problem));
        if (g_hash_table_contains(seen, found))
            continue;
        goal->misses = 0;
        g_hash_table_add(seen, found);
        g_ptr_array_add(samples->words, g_steal_pointer(&found));
        g_array_index(samples->coverage, QissCoverage, goal->row).count++;
        qiss_progress_report(progress, "choosing schedules", samples->words->len, (double)count);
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
    Sampler sampler = {.problem = problem,
                       .samples = samples,
                       .random = random,
                       .goals = goals,
                       .schedule_size = qiss_schedule_size(problem),
                       .optimum = solution ? solution->schedule : NULL,
                       .starts = starts};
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
