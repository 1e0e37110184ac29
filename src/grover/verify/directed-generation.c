/* A greedy pass keeps the volume on a straight course, and a random local search mends the rest. */
#include "grover/verify/directed-generation.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

#define CANDIDATES 12
#define WINDOW 8
#define PATIENCE 1500

/* A broken rule weighs more than any distance from the aim. */
#define BREACH 1e19

typedef struct {
    gint64 shift, cost, volumes[QISS_MAX_PRODUCTS];
    double miss; /* by how much the shifts so far miss the aim */
    gint64 levels[QISS_MAX_SHOPS];
} Position;

typedef struct {
    const QissProblem *problem;
    const QissModel *model;
    const QissScheduleTarget *aim;
    GRand *random;
    guint8 *schedule; /* or, for a guided encoding, its code word */
    gboolean is_guided;
    int codes; /* in a shift */
} Pilot;

static double distance(QissRange range, gint64 value)
{
    return (double)MAX(0, MAX(range.min - value, value - range.max));
}

static QissRange wanted_volumes(const QissProblem *problem, const QissScheduleTarget *aim,
                                int product)
{
    return product == aim->product ? aim->volume : problem->corridors[product];
}

static void copy_position(const Pilot *pilot, Position *to, const Position *from)
{
    memcpy(to, from, offsetof(Position, levels) + pilot->model->n_levels * sizeof(gint64));
}

static void step(const Pilot *pilot, Position *at)
{
    const QissModel *model = pilot->model;
    gint64 pressure[QISS_MAX_SHOPS];
    const guint8 *codes = pilot->schedule + at->shift * pilot->codes;
    guint8 row[QISS_MAX_SHOPS];
    if (pilot->is_guided)
        qiss_encoding_decode_shift(pilot->problem->encoding, codes, at->levels, row);
    QissShiftResult result =
        qiss_run_shift(model, pilot->is_guided ? row : codes, at->levels, pressure);
    for (int b = 0; b < model->n_buffers; b++) {
        if (b == pilot->aim->buffer && at->shift == pilot->aim->shift)
            at->miss += distance(pilot->aim->pressure, pressure[b]);
        else
            at->miss += (pilot->aim->has_cost ? BREACH : 4) *
                        (double)MAX(0, qiss_buffer_stock(model, at->levels, b) -
                                           model->buffers[b].capacity);
    }
    for (int p = 0; p < model->n_products; p++)
        at->volumes[p] += result.made_of[p];
    at->cost += result.cost;
    at->shift++;
}

static Position start_of(const Pilot *pilot)
{
    Position at = {0};
    qiss_initial_levels(pilot->model, at.levels);
    return at;
}

static guint8 draw_code(const Pilot *pilot, int code)
{
    return g_rand_int_range(pilot->random, 0,
                            pilot->is_guided ? 1 << qiss_word_code_bits(pilot->problem, code)
                                             : pilot->model->shops[code].n_options);
}

/* Picks the options of @stage so that it is able to make about @wanted, and returns how much. */
static gint64 pick_options(const Pilot *pilot, int stage, double wanted, guint8 *codes)
{
    const QissModel *model = pilot->model;
    const int *shops = model->shops_by_stage + model->stage_starts[stage];
    int count = model->stage_starts[stage + 1] - model->stage_starts[stage];
    gint64 able = 0;
    for (const int *i = shops; i < shops + count; i++) {
        codes[*i] = draw_code(pilot, *i);
        able += model->shops[*i].units[codes[*i]];
    }
    int first = count > 1 ? g_rand_int_range(pilot->random, 0, count) : 0;
    /* Now and then only some shops adjust, which varies the mix of products. */
    int turns = model->n_products > 1
                    ? g_rand_int_range(pilot->random, count > 1 ? 0 : 1, count + 1)
                    : count;
    for (int turn = 0; turn < turns; turn++) {
        int i = shops[(first + turn) % count];
        const QissShop *shop = &model->shops[i];
        for (int option = 0; option < shop->n_options; option++) {
            gint64 other = able - shop->units[codes[i]] + shop->units[option];
            if (fabs((double)other - wanted) < fabs((double)able - wanted)) {
                able = other;
                codes[i] = option;
            }
        }
    }
    return able;
}

/* From the last stage back, each stage aims to leave the buffer after it at a random level. */
static void propose(const Pilot *pilot, const Position *at, double wanted, double daring)
{
    const QissModel *model = pilot->model;
    guint8 *codes = pilot->schedule + at->shift * pilot->codes;
    for (int i = 0; pilot->is_guided && i < pilot->codes; i++)
        codes[i] = draw_code(pilot, i);
    for (int stage = model->n_buffers; !pilot->is_guided && stage >= 0; stage--) {
        double spread = (double)(model->stage_output[stage].max - model->stage_output[stage].min);
        double able = (double)pick_options(pilot, stage, wanted, codes);
        if (stage == 0)
            break;
        double capacity = (double)qiss_problem_buffer_range(pilot->problem, stage - 1).capacity;
        double level =
            fmin(capacity, (double)qiss_buffer_stock(model, at->levels, stage - 1) + spread) *
            (0.5 + daring * g_rand_double_range(pilot->random, -0.5, 0.5));
        wanted = able + level - (double)qiss_buffer_stock(model, at->levels, stage - 1);
    }
}

/* How far the products are from their courses to @volumes at the end; or, as a sum, how far behind
 * they will be after one more shift. With several, a buffer should also hold them as they are
 * needed. */
static double off_course(const Pilot *pilot, const Position *at, const gint64 *volumes,
                         gboolean as_sum)
{
    const QissModel *model = pilot->model;
    double off = 0;
    double all = (double)MAX(1, qiss_buffer_stock(model, volumes, 0));
    for (int p = 0; p < model->n_products; p++) {
        double behind =
            (double)volumes[p] * (double)(at->shift + as_sum) / (double)pilot->problem->shifts -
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
static void drive(const Pilot *pilot, Position *at, const gint64 *volumes)
{
    const QissModel *model = pilot->model;
    guint8 *codes = pilot->schedule + at->shift * pilot->codes;
    double behind = off_course(pilot, at, volumes, TRUE);
    double slack = (double)model->stage_output[model->n_buffers].max / 3;
    guint8 best_codes[QISS_MAX_SHOPS];
    double best_score = INFINITY;
    Position next;
    for (int i = 0; i < CANDIDATES * model->n_products * model->n_products && best_score > slack;
         i++) {
        double noise =
            slack * g_rand_double_range(pilot->random, -1, 1) * (1 + i % CANDIDATES / 4.0);
        propose(pilot, at, behind + noise, 1 - (double)(i % 4) / 4);
        copy_position(pilot, &next, at);
        next.miss = 0;
        step(pilot, &next);
        double score = 1e3 * slack * next.miss + off_course(pilot, &next, volumes, FALSE);
        if (score < best_score) {
            best_score = score;
            memcpy(best_codes, codes, pilot->codes);
        }
    }
    memcpy(codes, best_codes, pilot->codes);
    step(pilot, at);
}

static double miss_at(const Pilot *pilot, const Position *from, gint64 end, Position *to)
{
    copy_position(pilot, to, from);
    while (to->shift < end && to->miss < BREACH)
        step(pilot, to);
    if (end < pilot->problem->shifts)
        return to->miss;
    double off = 0;
    for (int p = 0; p < pilot->model->n_products; p++)
        off += distance(wanted_volumes(pilot->problem, pilot->aim, p), to->volumes[p]);
    return to->miss + (pilot->aim->has_cost
                           ? BREACH * off + fabs((double)(to->cost - pilot->aim->cost))
                           : off);
}

/* Changes a few codes at a time in the shifts from @at to @end, and keeps what is no worse. Moves
 * @at to @end. */
static gboolean climb(const Pilot *pilot, Position *at, gint64 end)
{
    int shops = pilot->codes;
    Position reached;
    double miss = miss_at(pilot, at, end, &reached);
    for (int stalled = 0; miss > 0 && at->shift < end && stalled < PATIENCE; stalled++) {
        gint64 shift = at->shift + qiss_random_below(pilot->random, end - at->shift);
        gint64 span = MIN(2, end - shift) * shops;
        guint8 *codes = pilot->schedule + shift * shops;
        guint8 before[2 * QISS_MAX_SHOPS];
        memcpy(before, codes, span);
        for (int changes = g_rand_int_range(pilot->random, 1, 5); changes > 0; changes--) {
            gint64 i = qiss_random_below(pilot->random, span);
            codes[i] = draw_code(pilot, (int)(i % shops));
        }
        double now = miss_at(pilot, at, end, &reached);
        if (now > miss)
            memcpy(codes, before, span);
        stalled = now < miss ? 0 : stalled;
        miss = fmin(miss, now);
    }
    miss_at(pilot, at, end, &reached);
    copy_position(pilot, at, &reached);
    return miss == 0;
}

/* Drives to @end, and then mends the last shifts before it. */
static gboolean travel(const Pilot *pilot, Position *at, gint64 end, const gint64 *volumes)
{
    while (at->shift < end - WINDOW)
        drive(pilot, at, volumes);
    if (at->miss > 0)
        return FALSE;
    Position ahead;
    copy_position(pilot, &ahead, at);
    while (ahead.shift < end)
        drive(pilot, &ahead, volumes);
    return climb(pilot, at, end);
}

/* Unless it is guided, it steers the @schedule itself; else it steers @word. */
static Pilot pilot_of(const QissProblem *problem, const QissScheduleTarget *aim, GRand *random,
                      guint8 *schedule, guint8 *word)
{
    gboolean guided = qiss_problem_encoding_kind(problem) == QISS_GUIDED;
    return (Pilot){problem,
                   problem->model,
                   aim,
                   random,
                   guided ? word : schedule,
                   guided,
                   guided ? qiss_word_codes_per_shift(problem) : problem->model->n_shops};
}

static gboolean land(const Pilot *pilot, gboolean hit, guint8 *schedule)
{
    if (pilot->is_guided)
        qiss_word_decode(pilot->problem, pilot->schedule, schedule);
    return hit;
}

gboolean qiss_generate_schedule(const QissProblem *problem, const QissScheduleTarget *aim,
                                GRand *random, guint8 *schedule)
{
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Pilot pilot = pilot_of(problem, aim, random, schedule, word);
    gint64 volumes[QISS_MAX_PRODUCTS] = {0};
    for (int p = 0; p < problem->model->n_products; p++) {
        QissRange range = wanted_volumes(problem, aim, p);
        range = (QissRange){MAX(range.min, problem->volumes[p].min),
                            MIN(range.max, problem->volumes[p].max)};
        if (range.min > range.max)
            return FALSE;
        volumes[p] = range.min + qiss_random_below(random, range.max - range.min + 1);
    }
    Position at = start_of(&pilot);
    /* Near the end, the buffer and the volume have to be met together. */
    if (aim->buffer >= 0 && aim->shift + WINDOW / 2 < problem->shifts &&
        !travel(&pilot, &at, aim->shift + 1, volumes))
        return FALSE;
    return land(&pilot, travel(&pilot, &at, problem->shifts, volumes), schedule);
}

gboolean qiss_adjust_schedule_cost(const QissProblem *problem, const QissScheduleTarget *aim,
                                   GRand *random, guint8 *schedule)
{
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Pilot pilot = pilot_of(problem, aim, random, schedule, word);
    if (pilot.is_guided && !qiss_word_encode(problem, schedule, random, word))
        return FALSE;
    /* Each try runs to the end. So only a late part of a long schedule is changed, and the fine
     * tuning is left to the last shifts, which may also change the final levels. */
    static const gint64 windows[] = {WINDOW, 32L * WINDOW, 4L * WINDOW, WINDOW};
    gboolean hit = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(windows) && !hit; i++) {
        Position at = start_of(&pilot);
        while (at.shift < problem->shifts - windows[i])
            step(&pilot, &at);
        hit = climb(&pilot, &at, problem->shifts);
    }
    return land(&pilot, hit, schedule);
}
