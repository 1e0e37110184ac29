/* Which states a beam keeps.
 *
 * The obvious rank is the cost so far plus the lower bound on the rest. But that bound ignores the
 * buffers, so a beam ranked by it alone fills with states that all put their work off, or that all
 * rush it. To keep it varied, states are sorted into buckets by how far the stage at work is ahead
 * of or behind an even pace, and each state is scored against the best of its own bucket. The
 * buckets cover a band around the even pace, and states outside that band come last. */
#include "plant/solve/beam.h"
#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

/* These three are tuning choices. They change which schedule a beam finds, but never whether that
 * is valid. A beam has a bucket for every STATES_PER_BUCKET of its width, from 2 to MAX_BUCKETS.
 * The band reaches BAND_SHIFTS shifts of the stage's full output to each side of the even pace. */
#define MAX_BUCKETS 16
#define STATES_PER_BUCKET 8
#define BAND_SHIFTS 1.5

/* A state outside the band scores this times its distance, which is worse than any inside. */
#define OUTSIDE_BAND_PENALTY 1e30

/* The bucket of a state outside the band. */
#define NO_BUCKET MAX_BUCKETS

typedef struct {
    double score;      /* Lower is better. */
    guint32 tie_break; /* A random number. */
    guint32 index;     /* The state's index in its layer. */
} Rank;

/* The band of outputs around the even pace of the stage that has just worked. */
typedef struct {
    int stage;
    int n_buckets;
    double half_width; /* In units of output. It is at least 1, since offsets are divided by it. */
    /* For each product, the units that start in later buffers, and so are not the stage's work. */
    gint64 initial[QISS_MAX_PRODUCTS];
    /* For each product, the stage's output at the even pace. */
    double centre[QISS_MAX_PRODUCTS];
} Band;

static gboolean is_before(const Rank *a, const Rank *b)
{
    if (a->score != b->score)
        return a->score < b->score;
    return a->tie_break < b->tie_break;
}

/* Puts the @wanted best ranks first, in no order. This is Hoare's quickselect, which takes linear
 * time on average. */
static void select_best(Rank *ranks, gint64 count, gint64 wanted)
{
    g_assert(wanted < count);
    gint64 low = 0;
    gint64 high = count - 1;
    while (low < high) {
        Rank pivot = ranks[wanted];
        gint64 up = low;
        gint64 down = high;
        while (up <= down) {
            while (is_before(&ranks[up], &pivot))
                up++;
            while (is_before(&pivot, &ranks[down]))
                down--;
            if (up > down)
                break;
            Rank swapped = ranks[up];
            ranks[up++] = ranks[down];
            ranks[down--] = swapped;
        }
        if (down < wanted)
            low = up;
        if (wanted < up)
            high = down;
    }
}

/* What the band's stage has made of @product in all steps up to @state. */
static gint64 output_so_far(const QissModel *model, const Band *band,
                            const QissFrontierState *state, int product)
{
    return qiss_line_state_units_past(model, state->words, band->stage, product) -
           band->initial[product];
}

/* What the band's stage would have made of @product by now, if it spread its required output evenly
 * over all its steps. If all states are to one side of that, it is the nearest state's output. */
static double even_pace(const QissFrontier *frontier, const Band *band, int product)
{
    const QissProblem *problem = frontier->problem;
    const QissModel *model = problem->model;
    const int *starts = model->stage_starts;
    gint64 shift = (frontier->step - 1) / model->n_shops;
    gint64 shops_done = frontier->step - shift * model->n_shops - starts[band->stage];
    int n_shops = starts[band->stage + 1] - starts[band->stage];
    double shifts_done = (double)shift + (double)shops_done / n_shops;
    double even = (double)qiss_stage_required_output(problem, band->stage, product) * shifts_done /
                  (double)problem->shifts;

    QissRange outputs = {G_MAXINT64, 0};
    for (gint64 i = 0; i < frontier->current.count; i++) {
        gint64 output =
            output_so_far(model, band, qiss_frontier_layer_state(&frontier->current, i), product);
        outputs.min = MIN(outputs.min, output);
        outputs.max = MAX(outputs.max, output);
    }
    return CLAMP(even, (double)outputs.min, (double)outputs.max);
}

static Band find_band(const QissFrontier *frontier, gint64 width)
{
    const QissModel *model = frontier->problem->model;
    int stage = model->shops[model->shops_by_stage[(frontier->step - 1) % model->n_shops]].stage;
    Band band = {.stage = stage,
                 .n_buckets = (int)CLAMP(width / STATES_PER_BUCKET, 2, MAX_BUCKETS),
                 .half_width = BAND_SHIFTS * (double)model->stage_output[stage].max + 1};
    for (int p = 0; p < model->n_products; p++) {
        for (int b = stage; b < model->n_buffers; b++)
            band.initial[p] += model->buffers[b].initial_of[p];
        band.centre[p] = even_pace(frontier, &band, p);
    }
    return band;
}

/* Returns the bucket of @state, and sets its @score before any comparison with the
 * bucket's best. */
static int place_in_band(const QissModel *model, const Band *band, const QissFrontierState *state,
                         double *score)
{
    /* The lead is how far the state is ahead of the even pace, and picks its bucket. The distance
     * adds up the products' offsets without their signs, and decides whether it is in the band.
     * Both are in half widths, so inside the band the lead is between -1 and 1. */
    double lead = 0;
    double distance = 0;
    for (int p = 0; p < model->n_products; p++) {
        double offset =
            ((double)output_so_far(model, band, state, p) - band->centre[p]) / band->half_width;
        lead += offset;
        distance += fabs(offset);
    }
    if (distance >= 1) {
        *score = OUTSIDE_BAND_PENALTY * distance;
        return NO_BUCKET;
    }
    *score = (double)state->cost + state->remaining_estimate;
    return (int)CLAMP((lead + 1) / 2 * band->n_buckets, 0, band->n_buckets - 1);
}

/* Returns a Rank for each current state. The best state of each bucket scores zero. */
static Rank *rank_states(const QissFrontier *frontier, gint64 width, guint64 *random)
{
    const QissFrontierLayer *layer = &frontier->current;
    Band band = find_band(frontier, width);
    double best[MAX_BUCKETS];
    for (int bucket = 0; bucket < MAX_BUCKETS; bucket++)
        best[bucket] = INFINITY;

    Rank *ranks = g_new0(Rank, layer->count);
    g_autofree guint8 *buckets = g_malloc(layer->count);
    for (guint32 i = 0; i < layer->count; i++) {
        double score = 0;
        int bucket = place_in_band(frontier->problem->model, &band,
                                   qiss_frontier_layer_state(layer, i), &score);
        ranks[i] = (Rank){.score = score, .tie_break = qiss_random_next(random), .index = i};
        buckets[i] = bucket;
        if (bucket != NO_BUCKET)
            best[bucket] = MIN(best[bucket], score);
    }
    for (guint32 i = 0; i < layer->count; i++)
        if (buckets[i] != NO_BUCKET)
            ranks[i].score -= best[buckets[i]];
    return ranks;
}

/* Drops all but the @width best current states. Those keep their order. */
static void prune(QissFrontier *frontier, gint64 width, guint64 *random)
{
    QissFrontierLayer *layer = &frontier->current;
    g_autofree Rank *ranks = rank_states(frontier, width, random);
    select_best(ranks, layer->count, width);
    g_autofree guint8 *stays = g_malloc0(layer->count);
    for (gint64 i = 0; i < width; i++)
        stays[ranks[i].index] = TRUE;
    gint64 kept = 0;
    for (gint64 i = 0; kept < width; i++) {
        if (!stays[i])
            continue;
        memmove(qiss_frontier_layer_state(layer, kept), qiss_frontier_layer_state(layer, i),
                layer->state_size);
        kept++;
    }
    layer->count = width;
}

static gint64 cheapest_state(const QissFrontierLayer *layer)
{
    gint64 best = 0;
    for (gint64 i = 1; i < layer->count; i++)
        if (qiss_frontier_layer_state(layer, i)->cost <
            qiss_frontier_layer_state(layer, best)->cost)
            best = i;
    return best;
}

/* Appends the origins of the states of @layer, and then their number, so that the record can be
 * read backwards. Returns the record's new end. */
static guint32 *record_origins(const QissFrontierLayer *layer, guint32 *end)
{
    for (gint64 i = 0; i < layer->count; i++)
        *end++ = qiss_frontier_layer_state(layer, i)->origin;
    *end++ = layer->count;
    return end;
}

/* Returns the schedule of the cheapest final state, by following its origins back to the start. */
static guint8 *trace_back(const QissFrontier *frontier, const guint32 *origins_end)
{
    const QissModel *model = frontier->problem->model;
    guint8 *schedule = g_malloc(frontier->step);
    gint64 index = cheapest_state(&frontier->current);
    const guint32 *origins = origins_end;
    for (gint64 step = frontier->step - 1; step >= 0; step--) {
        guint32 n_states = origins[-1];
        origins -= n_states + 1;
        /* Steps go by stage, while a schedule's row has the shops in file order. */
        gint64 place = step % model->n_shops;
        guint8 *row = schedule + step - place;
        row[model->shops_by_stage[place]] = origins[index] % QISS_MAX_OPTIONS;
        index = origins[index] / QISS_MAX_OPTIONS;
    }
    return schedule;
}

QissBeamResult qiss_beam_search(const QissProblem *problem, const QissBeamOptions *options)
{
    g_assert(options->width >= 1);
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, QISS_KEEP_ONE, options->ceiling);
    gint64 steps = qiss_frontier_steps(problem);
    g_autofree guint32 *origins = g_new0(guint32, steps * (options->width + 1));
    guint32 *origins_end = origins;
    guint64 random = options->seed;
    QissBeamResult result = {.is_exhaustive = TRUE};
    while (frontier.step < steps && frontier.current.count > 0) {
        if (options->deadline && g_get_monotonic_time() > options->deadline)
            return (QissBeamResult){.gave_up = TRUE, .timed_out = TRUE};
        if (!qiss_frontier_advance(&frontier))
            return (QissBeamResult){.gave_up = TRUE};
        if (frontier.current.count > options->width) {
            prune(&frontier, options->width, &random);
            result.is_exhaustive = FALSE;
        }
        origins_end = record_origins(&frontier.current, origins_end);
        qiss_progress_report(options->progress, "looking for a cheaper schedule",
                             (double)frontier.step, (double)steps);
    }
    result.work = frontier.work;
    if (frontier.current.count > 0)
        result.schedule = trace_back(&frontier, origins_end);
    return result;
}

/* The work of a whole beam, for each state of its width. */
static double work_per_width(const QissProblem *problem)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, QISS_KEEP_ONE, 0);
    return (double)qiss_frontier_steps(problem) * qiss_frontier_step_work(&frontier);
}

/* For each step, a beam records an origin for each state, and the number of states. Two more bytes
 * hold the step's option in the beam's schedule and in the best schedule so far. */
static double beam_bytes(double steps, double width)
{
    return steps * (sizeof(guint32) * (width + 1) + 2);
}

gboolean qiss_beam_solve(const QissProblem *problem, const QissBeamLimits *limits,
                         const QissProgress *progress, QissSolution *solution, GError **error)
{
    double steps = (double)qiss_frontier_steps(problem);
    double narrowest_work = work_per_width(problem);
    if (narrowest_work > limits->max_narrowest_work)
        return QISS_FAIL(error, LIMIT,
                         "too large to solve: %" G_GINT64_FORMAT
                         " shifts of %d shops are past the limit even for "
                         "the narrowest search",
                         problem->shifts, problem->model->n_shops);

    double max_width = limits->max_origin_bytes / sizeof(guint32) / steps;
    double work_left = limits->max_work;
    double last_width = 0;
    while (solution->cost > solution->lower_bound) {
        gboolean is_first = last_width == 0;
        double wanted = fmax(limits->widening * last_width, limits->first_width);
        double width = floor(fmin(wanted, fmin(work_left / narrowest_work, max_width)));
        if (!is_first && width < limits->min_widening * last_width)
            return TRUE;
        width = fmax(1, width);
        if (!qiss_memory_check(beam_bytes(steps, width), "solving", is_first ? error : NULL))
            return !is_first;

        QissBeamOptions options = {.width = (gint64)width,
                                   .ceiling = solution->cost - 1,
                                   .seed = limits->seed,
                                   .deadline = limits->deadline,
                                   .progress = progress};
        QissBeamResult result = qiss_beam_search(problem, &options);
        if (result.gave_up) {
            solution->timed_out = result.timed_out;
            return TRUE;
        }
        if (result.schedule)
            qiss_solution_take_schedule(solution, problem, result.schedule);
        if (result.is_exhaustive)
            break;
        work_left -= result.work;
        last_width = width;
    }
    /* The cost has met the lower bound, or an exhaustive beam has left nothing cheaper. */
    solution->is_proved = TRUE;
    return TRUE;
}
