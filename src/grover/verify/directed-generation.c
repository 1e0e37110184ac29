/* The numbers in this file tune a heuristic. They change which schedules a seed gives, and how
 * often a target is met, but not whether a circuit is right on a schedule. */
#include "grover/verify/directed-generation.h"
#include "base/random.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

/* The greedy pass tries up to so many proposals for a shift, times the square of the products. */
#define PROPOSALS_PER_SHIFT 12
/* Hill climbing changes so many shifts before the point at which a target is to be met. */
#define REPAIR_WINDOW 8
/* It gives up after so many moves in a row without an improvement. */
#define MAX_STALLED_MOVES 1500
/* A move draws up to so many codes anew, within two neighbouring shifts. */
#define MAX_CHANGES_PER_MOVE 4

/* The penalty for each unit by which a buffer overflows where it should not. */
#define OVERFLOW_PENALTY 4
/* While the cost is adjusted, a broken rule has this penalty instead. It outweighs any difference
 * in cost, so no move that breaks a rule is kept. */
#define BROKEN_RULE_PENALTY 1e19

/* Where the line stands after the first shifts of the schedule. */
typedef struct {
    gint64 shift; /* How many shifts have run. */
    gint64 cost;
    gint64 volumes[QISS_MAX_PRODUCTS];
    double penalty; /* By how much those shifts overflow, or miss the target's buffer level. */
    gint64 levels[QISS_MAX_SHOPS]; /* It is last, so that only the part in use need be copied. */
} Prefix;

typedef struct {
    const QissProblem *problem;
    const QissModel *model;
    const QissScheduleTarget *target;
    GRand *random;
    /* A guided encoding has no code word for most schedules. So there the search is among code
     * words, and in all other cases it is among schedules. */
    gboolean is_guided;
    guint8 *codes; /* The code word or the schedule that is being written. */
    int codes_per_shift;
} Generator;

static guint8 *codes_of_shift(const Generator *generator, gint64 shift)
{
    return generator->codes + shift * generator->codes_per_shift;
}

/* How far @value is outside @range. */
static double distance(QissRange range, gint64 value)
{
    return (double)MAX(0, MAX(range.min - value, value - range.max));
}

static QissRange wanted_volumes(const QissProblem *problem, const QissScheduleTarget *target,
                                int product)
{
    return product == target->product ? target->volume : problem->corridors[product];
}

static Prefix empty_prefix(const Generator *generator)
{
    Prefix prefix = {0};
    qiss_initial_levels(generator->model, prefix.levels);
    return prefix;
}

static void copy_prefix(const Generator *generator, Prefix *to, const Prefix *from)
{
    memcpy(to, from, offsetof(Prefix, levels) + generator->model->n_levels * sizeof(gint64));
}

/* Extends @prefix by the next shift, as it is written now. */
static void run_next_shift(const Generator *generator, Prefix *prefix)
{
    const QissModel *model = generator->model;
    const QissScheduleTarget *target = generator->target;
    const guint8 *options = codes_of_shift(generator, prefix->shift);
    guint8 decoded[QISS_MAX_SHOPS];
    if (generator->is_guided) {
        qiss_encoding_decode_shift(generator->problem->encoding, options, prefix->levels, decoded);
        options = decoded;
    }
    gint64 pressure[QISS_MAX_SHOPS];
    QissShiftResult result = qiss_run_shift(model, options, prefix->levels, pressure);

    double overflow_penalty = target->has_cost ? BROKEN_RULE_PENALTY : OVERFLOW_PENALTY;
    for (int b = 0; b < model->n_buffers; b++) {
        if (b == target->buffer && prefix->shift == target->shift) {
            prefix->penalty += distance(target->pressure, pressure[b]);
        } else {
            gint64 excess =
                qiss_buffer_stock(model, prefix->levels, b) - model->buffers[b].capacity;
            prefix->penalty += overflow_penalty * (double)MAX(0, excess);
        }
    }
    for (int p = 0; p < model->n_products; p++)
        prefix->volumes[p] += result.made_of[p];
    prefix->cost += result.cost;
    prefix->shift++;
}

/* A random value for code number @index of a shift. It is never an unused code. */
static guint8 draw_code(const Generator *generator, int index)
{
    int values = generator->is_guided ? 1 << qiss_word_code_bits(generator->problem, index)
                                      : generator->model->shops[index].n_options;
    return g_rand_int_range(generator->random, 0, values);
}

/* Chooses the @options of the shops of @stage so that it can make about @wanted units, and returns
 * how many it can make. They start at random. Then one shop after another takes the option that
 * brings the stage nearest. */
static gint64 choose_stage_options(const Generator *generator, int stage, double wanted,
                                   guint8 *options)
{
    const QissModel *model = generator->model;
    const int *shops = model->shops_by_stage + model->stage_starts[stage];
    int count = model->stage_starts[stage + 1] - model->stage_starts[stage];
    gint64 output = 0;
    for (int k = 0; k < count; k++) {
        int i = shops[k];
        options[i] = draw_code(generator, i);
        output += model->shops[i].units[options[i]];
    }
    int first = count > 1 ? g_rand_int_range(generator->random, 0, count) : 0;
    /* With several products, only some of the shops may adjust, which varies the mix. */
    int adjusting = count;
    if (model->n_products > 1)
        adjusting = g_rand_int_range(generator->random, count > 1 ? 0 : 1, count + 1);
    for (int k = 0; k < adjusting; k++) {
        int i = shops[(first + k) % count];
        const QissShop *shop = &model->shops[i];
        for (int option = 0; option < shop->n_options; option++) {
            gint64 other = output - shop->units[options[i]] + shop->units[option];
            if (fabs((double)other - wanted) < fabs((double)output - wanted)) {
                output = other;
                options[i] = option;
            }
        }
    }
    return output;
}

/* Writes a proposal for the shift after @prefix, in which the line should make @wanted units. From
 * the last stage back, each stage is to make what the next one takes, and to leave the buffer
 * between them at a random level. @spread, from 0 to 1, says how far that level may be from the
 * middle.
 *
 * A guided encoding's proposal is just random codes. */
static void propose_shift(const Generator *generator, const Prefix *prefix, double wanted,
                          double spread)
{
    const QissModel *model = generator->model;
    guint8 *codes = codes_of_shift(generator, prefix->shift);
    if (generator->is_guided) {
        for (int i = 0; i < generator->codes_per_shift; i++)
            codes[i] = draw_code(generator, i);
        return;
    }
    for (int stage = model->n_buffers; stage > 0; stage--) {
        double output = (double)choose_stage_options(generator, stage, wanted, codes);
        int buffer = stage - 1;
        double stock = (double)qiss_buffer_stock(model, prefix->levels, buffer);
        double capacity = (double)qiss_problem_buffer_range(generator->problem, buffer).capacity;
        double leeway = (double)(model->stage_output[stage].max - model->stage_output[stage].min);
        double share = 0.5 + spread * g_rand_double_range(generator->random, -0.5, 0.5);
        double level = fmin(capacity, stock + leeway) * share;
        wanted = output + level - stock;
    }
    choose_stage_options(generator, 0, wanted, codes);
}

/* By how much @product in @prefix is short of what it should be after so many @shifts, on the
 * straight line to the final @volumes. */
static double shortfall(const Generator *generator, const Prefix *prefix, const gint64 *volumes,
                        int product, gint64 shifts)
{
    return (double)volumes[product] * (double)shifts / (double)generator->problem->shifts -
           (double)prefix->volumes[product];
}

/* How many units the shift after @prefix must make to be on the line to @volumes. */
static double units_due(const Generator *generator, const Prefix *prefix, const gint64 *volumes)
{
    double due = 0;
    for (int p = 0; p < generator->model->n_products; p++)
        due += shortfall(generator, prefix, volumes, p, prefix->shift + 1);
    return due;
}

/* How far the products in @prefix are from their lines to @volumes. With several products, each
 * buffer should also hold them in the proportion in which they are needed. */
static double deviation(const Generator *generator, const Prefix *prefix, const gint64 *volumes)
{
    const QissModel *model = generator->model;
    if (model->n_products == 1)
        return fabs(shortfall(generator, prefix, volumes, 0, prefix->shift));
    gint64 all_volumes = 0;
    for (int p = 0; p < model->n_products; p++)
        all_volumes += volumes[p];
    double sum = 0;
    for (int p = 0; p < model->n_products; p++) {
        sum += fabs(shortfall(generator, prefix, volumes, p, prefix->shift));
        for (int b = 0; b < model->n_buffers; b++) {
            double stock = (double)qiss_buffer_stock(model, prefix->levels, b);
            double fair_share = stock * (double)volumes[p] / (double)MAX(1, all_volumes);
            sum += fabs((double)prefix->levels[b * model->n_products + p] - fair_share) / 4;
        }
    }
    return sum;
}

/* Writes the shift after @prefix, on the way to the final @volumes, and extends the prefix by it.
 * It takes the first proposal that is close enough, or else the best. A penalty counts far more
 * than a deviation, which later shifts can make up for. */
static void add_greedy_shift(const Generator *generator, Prefix *prefix, const gint64 *volumes)
{
    const QissModel *model = generator->model;
    guint8 *codes = codes_of_shift(generator, prefix->shift);
    double due = units_due(generator, prefix, volumes);
    double close_enough = (double)model->stage_output[model->n_buffers].max / 3;
    int proposals = PROPOSALS_PER_SHIFT * model->n_products * model->n_products;
    guint8 best_codes[QISS_MAX_SHOPS];
    double best_score = INFINITY;
    for (int i = 0; i < proposals && best_score > close_enough; i++) {
        /* Proposals differ in how far they stray from what is due, and from half-full buffers. */
        double noise = close_enough * g_rand_double_range(generator->random, -1, 1) *
                       (1 + (i % PROPOSALS_PER_SHIFT) / 4.0);
        double spread = 1 - (double)(i % 4) / 4;
        propose_shift(generator, prefix, due + noise, spread);

        Prefix next;
        copy_prefix(generator, &next, prefix);
        next.penalty = 0;
        run_next_shift(generator, &next);
        double score = 1e3 * close_enough * next.penalty + deviation(generator, &next, volumes);
        if (score < best_score) {
            best_score = score;
            memcpy(best_codes, codes, generator->codes_per_shift);
        }
    }
    memcpy(codes, best_codes, generator->codes_per_shift);
    run_next_shift(generator, prefix);
}

/* Runs the shifts after @from up to @end into @to, and returns the penalty, which is zero if the
 * target is met so far. The volumes and the cost count only at the end of the whole schedule. */
static double penalty_up_to(const Generator *generator, const Prefix *from, gint64 end, Prefix *to)
{
    const QissScheduleTarget *target = generator->target;
    copy_prefix(generator, to, from);
    while (to->shift < end && to->penalty < BROKEN_RULE_PENALTY)
        run_next_shift(generator, to);
    if (end < generator->problem->shifts)
        return to->penalty;
    double volume_error = 0;
    for (int p = 0; p < generator->model->n_products; p++)
        volume_error += distance(wanted_volumes(generator->problem, target, p), to->volumes[p]);
    if (!target->has_cost)
        return to->penalty + volume_error;
    double cost_error = fabs((double)(to->cost - target->cost));
    return to->penalty + (BROKEN_RULE_PENALTY * volume_error + cost_error);
}

/* Draws a few of the @count @codes anew. They start at the beginning of a shift. */
static void change_some_codes(const Generator *generator, guint8 *codes, gint64 count)
{
    int changes = g_rand_int_range(generator->random, 1, MAX_CHANGES_PER_MOVE + 1);
    for (int k = 0; k < changes; k++) {
        gint64 i = qiss_random_below(generator->random, count);
        codes[i] = draw_code(generator, (int)(i % generator->codes_per_shift));
    }
}

/* Makes random moves in the shifts after @prefix up to @end, and keeps each that is no worse. Then
 * extends the prefix to @end, and returns whether the penalty is zero. */
static gboolean hill_climb(const Generator *generator, Prefix *prefix, gint64 end)
{
    Prefix reached;
    double penalty = penalty_up_to(generator, prefix, end, &reached);
    int stalled = 0;
    while (penalty > 0 && prefix->shift < end && stalled < MAX_STALLED_MOVES) {
        gint64 shift = prefix->shift + qiss_random_below(generator->random, end - prefix->shift);
        gint64 count = MIN(2, end - shift) * generator->codes_per_shift;
        guint8 *codes = codes_of_shift(generator, shift);
        guint8 before[2 * QISS_MAX_SHOPS];
        memcpy(before, codes, count);
        change_some_codes(generator, codes, count);
        double new_penalty = penalty_up_to(generator, prefix, end, &reached);
        if (new_penalty > penalty) {
            memcpy(codes, before, count);
        } else if (new_penalty < penalty) {
            penalty = new_penalty;
            stalled = 0;
        }
        stalled++;
    }
    penalty_up_to(generator, prefix, end, &reached);
    copy_prefix(generator, prefix, &reached);
    return penalty == 0;
}

/* Writes the shifts up to @end greedily, and repairs the last of them by hill climbing. Returns
 * whether the target is met so far. */
static gboolean generate_up_to(const Generator *generator, Prefix *prefix, gint64 end,
                               const gint64 *volumes)
{
    while (prefix->shift < end - REPAIR_WINDOW)
        add_greedy_shift(generator, prefix, volumes);
    /* What went wrong before the window cannot be repaired. */
    if (prefix->penalty > 0)
        return FALSE;
    Prefix ahead;
    copy_prefix(generator, &ahead, prefix);
    while (ahead.shift < end)
        add_greedy_shift(generator, &ahead, volumes);
    return hill_climb(generator, prefix, end);
}

/* The generator writes to @word for a guided encoding, and otherwise to @schedule itself. */
static Generator generator_for(const QissProblem *problem, const QissScheduleTarget *target,
                               GRand *random, guint8 *schedule, guint8 *word)
{
    gboolean is_guided = qiss_problem_encoding_kind(problem) == QISS_GUIDED;
    return (Generator){
        .problem = problem,
        .model = problem->model,
        .target = target,
        .random = random,
        .is_guided = is_guided,
        .codes = is_guided ? word : schedule,
        .codes_per_shift = is_guided ? qiss_word_codes_per_shift(problem) : problem->model->n_shops,
    };
}

static void write_schedule(const Generator *generator, guint8 *schedule)
{
    if (generator->is_guided)
        qiss_word_decode(generator->problem, generator->codes, schedule);
}

/* Draws the final @volumes that the greedy pass heads for. Returns FALSE if the target is outside
 * what the line can make. */
static gboolean draw_volumes(const Generator *generator, gint64 *volumes)
{
    const QissProblem *problem = generator->problem;
    for (int p = 0; p < problem->model->n_products; p++) {
        QissRange wanted = wanted_volumes(problem, generator->target, p);
        gint64 min = MAX(wanted.min, problem->volumes[p].min);
        gint64 max = MIN(wanted.max, problem->volumes[p].max);
        if (min > max)
            return FALSE;
        volumes[p] = min + qiss_random_below(generator->random, max - min + 1);
    }
    return TRUE;
}

gboolean qiss_generate_schedule(const QissProblem *problem, const QissScheduleTarget *target,
                                GRand *random, guint8 *schedule)
{
    g_assert(!target->has_cost);
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Generator generator = generator_for(problem, target, random, schedule, word);
    gint64 volumes[QISS_MAX_PRODUCTS] = {0};
    if (!draw_volumes(&generator, volumes))
        return FALSE;
    /* A buffer's level is met first, in a pass of its own. Near the end that would leave too few
     * shifts to repair the volume, so there the two are met together. */
    Prefix prefix = empty_prefix(&generator);
    gboolean buffer_comes_first =
        target->buffer >= 0 && target->shift + REPAIR_WINDOW / 2 < problem->shifts;
    if (buffer_comes_first && !generate_up_to(&generator, &prefix, target->shift + 1, volumes))
        return FALSE;
    gboolean is_met = generate_up_to(&generator, &prefix, problem->shifts, volumes);
    write_schedule(&generator, schedule);
    return is_met;
}

gboolean qiss_adjust_schedule_cost(const QissProblem *problem, const QissScheduleTarget *target,
                                   GRand *random, guint8 *schedule)
{
    g_assert(target->has_cost);
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    const Generator generator = generator_for(problem, target, random, schedule, word);
    if (generator.is_guided && !qiss_word_encode(problem, schedule, random, word))
        return FALSE;
    /* Each move is run to the end of the schedule, so only a window of the last shifts is changed.
     * A short window is tried first. A long one can move the cost further, and the fine tuning is
     * then left to the last shifts again, which may also change the buffers' final levels. */
    static const gint64 windows[] = {REPAIR_WINDOW, 32L * REPAIR_WINDOW, 4L * REPAIR_WINDOW,
                                     REPAIR_WINDOW};
    gboolean is_met = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(windows) && !is_met; i++) {
        Prefix prefix = empty_prefix(&generator);
        while (prefix.shift < problem->shifts - windows[i])
            run_next_shift(&generator, &prefix);
        is_met = hill_climb(&generator, &prefix, problem->shifts);
    }
    write_schedule(&generator, schedule);
    return is_met;
}
