/* A greedy pass keeps the volume on a straight course, and a random local search mends the rest. */
#include "grover/verify/directed-generation.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

#define PROPOSALS_PER_SHIFT 12
#define REPAIR_WINDOW 8
#define MAX_STALLED_MOVES 1500

/* A broken rule weighs more than any distance from the aim. */
#define BROKEN_RULE_PENALTY 1e19

typedef struct {
    gint64 shift, cost, volumes[QISS_MAX_PRODUCTS];
    double penalty; /* by how much the shifts so far miss the aim */
    gint64 levels[QISS_MAX_SHOPS];
} Prefix;

typedef struct {
    const QissProblem *problem;
    const QissModel *model;
    const QissScheduleTarget *target;
    GRand *random;
    guint8 *schedule; /* or, for a guided encoding, its code word */
    gboolean is_guided;
    int codes; /* in a shift */
} Generator;

static double distance(QissRange range, gint64 value)
{
    return (double)MAX(0, MAX(range.min - value, value - range.max));
}

static QissRange wanted_volumes(const QissProblem *problem, const QissScheduleTarget *target,
                                int product)
{
    return product == target->product ? target->volume : problem->corridors[product];
}

static void copy_prefix(const Generator *generator, Prefix *to, const Prefix *from)
{
    memcpy(to, from, offsetof(Prefix, levels) + generator->model->n_levels * sizeof(gint64));
}

static void run_next_shift(const Generator *generator, Prefix *at)
{
    const QissModel *model = generator->model;
    gint64 pressure[QISS_MAX_SHOPS];
    const guint8 *codes = generator->schedule + at->shift * generator->codes;
    guint8 row[QISS_MAX_SHOPS];
    if (generator->is_guided)
        qiss_encoding_decode_shift(generator->problem->encoding, codes, at->levels, row);
    QissShiftResult result =
        qiss_run_shift(model, generator->is_guided ? row : codes, at->levels, pressure);
    for (int b = 0; b < model->n_buffers; b++) {
        if (b == generator->target->buffer && at->shift == generator->target->shift)
            at->penalty += distance(generator->target->pressure, pressure[b]);
        else
            at->penalty += (generator->target->has_cost ? BROKEN_RULE_PENALTY : 4) *
                           (double)MAX(0, qiss_buffer_stock(model, at->levels, b) -
                                              model->buffers[b].capacity);
    }
    for (int p = 0; p < model->n_products; p++)
        at->volumes[p] += result.made_of[p];
    at->cost += result.cost;
    at->shift++;
}

static Prefix empty_prefix(const Generator *generator)
{
    Prefix at = {0};
    qiss_initial_levels(generator->model, at.levels);
    return at;
}

static guint8 draw_code(const Generator *generator, int code)
{
    return g_rand_int_range(generator->random, 0,
                            generator->is_guided
                                ? 1 << qiss_word_code_bits(generator->problem, code)
                                : generator->model->shops[code].n_options);
}

/* Picks the options of @stage so that it is able to make about @wanted, and returns how much. */
static gint64 choose_stage_options(const Generator *generator, int stage, double wanted,
                                   guint8 *codes)
{
    const QissModel *model = generator->model;
    const int *shops = model->shops_by_stage + model->stage_starts[stage];
    int count = model->stage_starts[stage + 1] - model->stage_starts[stage];
    gint64 output = 0;
    for (const int *i = shops; i < shops + count; i++) {
        codes[*i] = draw_code(generator, *i);
        output += model->shops[*i].units[codes[*i]];
    }
    int first = count > 1 ? g_rand_int_range(generator->random, 0, count) : 0;
    /* Now and then only some shops adjust, which varies the mix of products. */
    int turns = model->n_products > 1
                    ? g_rand_int_range(generator->random, count > 1 ? 0 : 1, count + 1)
                    : count;
    for (int turn = 0; turn < turns; turn++) {
        int i = shops[(first + turn) % count];
        const QissShop *shop = &model->shops[i];
        for (int option = 0; option < shop->n_options; option++) {
            gint64 other = output - shop->units[codes[i]] + shop->units[option];
            if (fabs((double)other - wanted) < fabs((double)output - wanted)) {
                output = other;
                codes[i] = option;
            }
        }
    }
    return output;
}

/* From the last stage back, each stage aims to leave the buffer after it at a random level. */
static void propose_shift(const Generator *generator, const Prefix *at, double wanted,
                          double daring)
{
    const QissModel *model = generator->model;
    guint8 *codes = generator->schedule + at->shift * generator->codes;
    for (int i = 0; generator->is_guided && i < generator->codes; i++)
        codes[i] = draw_code(generator, i);
    for (int stage = model->n_buffers; !generator->is_guided && stage >= 0; stage--) {
        double spread = (double)(model->stage_output[stage].max - model->stage_output[stage].min);
        double output = (double)choose_stage_options(generator, stage, wanted, codes);
        if (stage == 0)
            break;
        double capacity = (double)qiss_problem_buffer_range(generator->problem, stage - 1).capacity;
        double level =
            fmin(capacity, (double)qiss_buffer_stock(model, at->levels, stage - 1) + spread) *
            (0.5 + daring * g_rand_double_range(generator->random, -0.5, 0.5));
        wanted = output + level - (double)qiss_buffer_stock(model, at->levels, stage - 1);
    }
}

/* How far the products are from their courses to @volumes at the end; or, as a sum, how far behind
 * they will be after one more shift. With several, a buffer should also hold them as they are
 * needed. */
static double off_course(const Generator *generator, const Prefix *at, const gint64 *volumes,
                         gboolean as_sum)
{
    const QissModel *model = generator->model;
    double off = 0;
    double all = (double)MAX(1, qiss_buffer_stock(model, volumes, 0));
    for (int p = 0; p < model->n_products; p++) {
        double behind =
            (double)volumes[p] * (double)(at->shift + as_sum) / (double)generator->problem->shifts -
            (double)at->volumes[p];
        off += as_sum ? behind : fabs(behind);
        for (int b = 0; !as_sum && model->n_products > 1 && b < model->n_buffers; b++)
            off +=
                fabs((double)at->levels[b * model->n_products + p] -
                     (double)qiss_buffer_stock(model, at->levels, b) * (double)volumes[p] / all) /
                4;
    }
    return off;
}

/* Writes the shift at @at, so as to come near @volumes by the end, and moves past it. */
static void add_greedy_shift(const Generator *generator, Prefix *at, const gint64 *volumes)
{
    const QissModel *model = generator->model;
    guint8 *codes = generator->schedule + at->shift * generator->codes;
    double behind = off_course(generator, at, volumes, TRUE);
    double slack = (double)model->stage_output[model->n_buffers].max / 3;
    guint8 best_codes[QISS_MAX_SHOPS];
    double best_score = INFINITY;
    Prefix next;
    for (int i = 0;
         i < PROPOSALS_PER_SHIFT * model->n_products * model->n_products && best_score > slack;
         i++) {
        double noise = slack * g_rand_double_range(generator->random, -1, 1) *
                       (1 + i % PROPOSALS_PER_SHIFT / 4.0);
        propose_shift(generator, at, behind + noise, 1 - (double)(i % 4) / 4);
        copy_prefix(generator, &next, at);
        next.penalty = 0;
        run_next_shift(generator, &next);
        double score = 1e3 * slack * next.penalty + off_course(generator, &next, volumes, FALSE);
        if (score < best_score) {
            best_score = score;
            memcpy(best_codes, codes, generator->codes);
        }
    }
    memcpy(codes, best_codes, generator->codes);
    run_next_shift(generator, at);
}

static double penalty_up_to(const Generator *generator, const Prefix *from, gint64 end, Prefix *to)
{
    copy_prefix(generator, to, from);
    while (to->shift < end && to->penalty < BROKEN_RULE_PENALTY)
        run_next_shift(generator, to);
    if (end < generator->problem->shifts)
        return to->penalty;
    double off = 0;
    for (int p = 0; p < generator->model->n_products; p++)
        off += distance(wanted_volumes(generator->problem, generator->target, p), to->volumes[p]);
    return to->penalty +
           (generator->target->has_cost
                ? BROKEN_RULE_PENALTY * off + fabs((double)(to->cost - generator->target->cost))
                : off);
}

/* Changes a few codes at a time in the shifts from @at to @end, and keeps what is no worse. Moves
 * @at to @end. */
static gboolean hill_climb(const Generator *generator, Prefix *at, gint64 end)
{
    int shops = generator->codes;
    Prefix reached;
    double penalty = penalty_up_to(generator, at, end, &reached);
    for (int stalled = 0; penalty > 0 && at->shift < end && stalled < MAX_STALLED_MOVES;
         stalled++) {
        gint64 shift = at->shift + qiss_random_below(generator->random, end - at->shift);
        gint64 span = MIN(2, end - shift) * shops;
        guint8 *codes = generator->schedule + shift * shops;
        guint8 before[2 * QISS_MAX_SHOPS];
        memcpy(before, codes, span);
        for (int changes = g_rand_int_range(generator->random, 1, 5); changes > 0; changes--) {
            gint64 i = qiss_random_below(generator->random, span);
            codes[i] = draw_code(generator, (int)(i % shops));
        }
        double now = penalty_up_to(generator, at, end, &reached);
        if (now > penalty)
            memcpy(codes, before, span);
        stalled = now < penalty ? 0 : stalled;
        penalty = fmin(penalty, now);
    }
    penalty_up_to(generator, at, end, &reached);
    copy_prefix(generator, at, &reached);
    return penalty == 0;
}

/* Drives to @end, and then mends the last shifts before it. */
static gboolean generate_up_to(const Generator *generator, Prefix *at, gint64 end,
                               const gint64 *volumes)
{
    while (at->shift < end - REPAIR_WINDOW)
        add_greedy_shift(generator, at, volumes);
    if (at->penalty > 0)
        return FALSE;
    Prefix ahead;
    copy_prefix(generator, &ahead, at);
    while (ahead.shift < end)
        add_greedy_shift(generator, &ahead, volumes);
    return hill_climb(generator, at, end);
}

/* Unless it is guided, it steers the @schedule itself; else it steers @word. */
static Generator generator_for(const QissProblem *problem, const QissScheduleTarget *target,
                               GRand *random, guint8 *schedule, guint8 *word)
{
    gboolean guided = qiss_problem_encoding_kind(problem) == QISS_GUIDED;
    return (Generator){problem,
                       problem->model,
                       target,
                       random,
                       guided ? word : schedule,
                       guided,
                       guided ? qiss_word_codes_per_shift(problem) : problem->model->n_shops};
}

static gboolean finish(const Generator *generator, gboolean hit, guint8 *schedule)
{
    if (generator->is_guided)
        qiss_word_decode(generator->problem, generator->schedule, schedule);
    return hit;
}

gboolean qiss_generate_schedule(const QissProblem *problem, const QissScheduleTarget *target,
                                GRand *random, guint8 *schedule)
{
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Generator generator = generator_for(problem, target, random, schedule, word);
    gint64 volumes[QISS_MAX_PRODUCTS] = {0};
    for (int p = 0; p < problem->model->n_products; p++) {
        QissRange range = wanted_volumes(problem, target, p);
        range = (QissRange){MAX(range.min, problem->volumes[p].min),
                            MIN(range.max, problem->volumes[p].max)};
        if (range.min > range.max)
            return FALSE;
        volumes[p] = range.min + qiss_random_below(random, range.max - range.min + 1);
    }
    Prefix at = empty_prefix(&generator);
    /* Near the end, the buffer and the volume have to be met together. */
    if (target->buffer >= 0 && target->shift + REPAIR_WINDOW / 2 < problem->shifts &&
        !generate_up_to(&generator, &at, target->shift + 1, volumes))
        return FALSE;
    return finish(&generator, generate_up_to(&generator, &at, problem->shifts, volumes), schedule);
}

gboolean qiss_adjust_schedule_cost(const QissProblem *problem, const QissScheduleTarget *target,
                                   GRand *random, guint8 *schedule)
{
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Generator generator = generator_for(problem, target, random, schedule, word);
    if (generator.is_guided && !qiss_word_encode(problem, schedule, random, word))
        return FALSE;
    /* Each try runs to the end. So only a late part of a long schedule is changed, and the fine
     * tuning is left to the last shifts, which may also change the final levels. */
    static const gint64 windows[] = {REPAIR_WINDOW, 32L * REPAIR_WINDOW, 4L * REPAIR_WINDOW,
                                     REPAIR_WINDOW};
    gboolean hit = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(windows) && !hit; i++) {
        Prefix at = empty_prefix(&generator);
        while (at.shift < problem->shifts - windows[i])
            run_next_shift(&generator, &at);
        hit = hill_climb(&generator, &at, problem->shifts);
    }
    return finish(&generator, hit, schedule);
}
