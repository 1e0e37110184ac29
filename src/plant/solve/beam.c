/* Ranked by the floor alone, all states would put their work off, or all would rush it. So they are
 * sorted into lanes by how far they are from an even pace, and compete within their lane. */
#include "plant/solve/beam.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

#define MAX_BUCKETS 16
#define MIN_STATES_PER_BUCKET 8
#define BAND_SHIFTS 1.5
#define OUTSIDE_BAND_PENALTY 1e30

typedef struct {
    double score;
    guint32 tie_break, index;
} Rank;

static gboolean is_before(const Rank *a, const Rank *b)
{
    return a->score != b->score ? a->score < b->score : a->tie_break < b->tie_break;
}

/* Hoare's selection: puts the @wanted best first, in no order. */
static void select_best(Rank *ranks, gint64 count, gint64 wanted)
{
    for (gint64 low = 0, high = count - 1; low < high;) {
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
        low = down < wanted ? up : low;
        high = wanted < up ? down : high;
    }
}

/* What the stage that has just worked would have made at an even pace, or the nearest to that. */
static double even_pace(const QissFrontier *frontier, int stage, int product)
{
    const QissProblem *problem = frontier->problem;
    const int *starts = problem->model->stage_starts;
    gint64 shift = (frontier->step - 1) / problem->model->n_shops;
    gint64 shops = frontier->step - shift * problem->model->n_shops - starts[stage];
    double done = (double)shift + (double)shops / (starts[stage + 1] - starts[stage]);
    QissRange made = {G_MAXINT64, 0};
    for (gint64 i = 0; i < frontier->current.count; i++) {
        gint64 own = qiss_frontier_layer_state(&frontier->current, i)
                         ->made[stage * problem->model->n_products + product];
        made = (QissRange){MIN(made.min, own), MAX(made.max, own)};
    }
    double even = (double)qiss_stage_required_output(problem, stage, product) * done /
                  (double)problem->shifts;
    return CLAMP(even, (double)made.min, (double)made.max);
}

static void prune(QissFrontier *frontier, gint64 width, guint64 *tie_break)
{
    const QissModel *model = frontier->problem->model;
    QissFrontierLayer *layer = &frontier->current;
    int stage = model->shops[model->shops_by_stage[(frontier->step - 1) % model->n_shops]].stage;
    int n_buckets = (int)CLAMP(width / MIN_STATES_PER_BUCKET, 2, MAX_BUCKETS);
    double centres[QISS_MAX_PRODUCTS] = {0};
    for (int p = 0; p < model->n_products; p++)
        centres[p] = even_pace(frontier, stage, p);
    double band = BAND_SHIFTS * (double)model->stage_output[stage].max + 1;
    double best[MAX_BUCKETS];
    for (int bucket = 0; bucket < n_buckets; bucket++)
        best[bucket] = INFINITY;
    g_autofree Rank *ranks = g_new0(Rank, layer->count);
    for (int pass = 0; pass < 2; pass++) {
        for (guint32 i = 0; i < layer->count; i++) {
            const QissFrontierState *state = qiss_frontier_layer_state(layer, i);
            double lead = 0;
            double distance = 0;
            for (int p = 0; p < model->n_products; p++) {
                double own =
                    ((double)state->made[stage * model->n_products + p] - centres[p]) / band;
                lead += own;
                distance += fabs(own);
            }
            int bucket = (int)CLAMP((lead + 1) / 2 * n_buckets, 0, n_buckets - 1);
            double estimate = (double)state->cost + state->remaining_estimate;
            if (pass == 1)
                ranks[i] =
                    (Rank){distance < 1 ? estimate - best[bucket] : OUTSIDE_BAND_PENALTY * distance,
                           qiss_random_next(tie_break), i};
            else if (distance < 1)
                best[bucket] = fmin(best[bucket], estimate);
        }
    }
    select_best(ranks, layer->count, width);
    g_autofree guint8 *stays = g_malloc0(layer->count);
    for (gint64 i = 0; i < width; i++)
        stays[ranks[i].index] = TRUE;
    for (gint64 from = 0, to = 0; to < width; from++)
        if (stays[from])
            memmove(qiss_frontier_layer_state(layer, to++), qiss_frontier_layer_state(layer, from),
                    layer->state_size);
    layer->count = width;
}

/* @trail has, for each step, the origins of its states and then their number. */
static guint8 *trace_back(const QissFrontier *frontier, const guint32 *origins_end)
{
    const QissModel *model = frontier->problem->model;
    gint64 index = 0;
    for (gint64 i = 1; i < frontier->current.count; i++)
        if (qiss_frontier_layer_state(&frontier->current, i)->cost <
            qiss_frontier_layer_state(&frontier->current, index)->cost)
            index = i;
    guint8 *schedule = g_malloc(frontier->step);
    for (gint64 step = frontier->step - 1; step >= 0; step--) {
        origins_end -= origins_end[-1] + 1;
        gint64 place = step % model->n_shops;
        schedule[step - place + model->shops_by_stage[place]] =
            origins_end[index] % QISS_MAX_OPTIONS;
        index = origins_end[index] / QISS_MAX_OPTIONS;
    }
    return schedule;
}

QissBeamResult qiss_beam_search(const QissProblem *problem, const QissBeamOptions *beam)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, QISS_KEEP_ONE, beam->ceiling);
    gint64 steps = qiss_frontier_steps(problem);
    g_autofree guint32 *origins = g_new0(guint32, steps * (beam->width + 1));
    guint32 *end = origins;
    guint64 tie_break = beam->seed;
    QissBeamResult result = {.is_exhaustive = TRUE};
    while (frontier.step < steps && frontier.current.count > 0) {
        if ((beam->deadline && g_get_monotonic_time() > beam->deadline) ||
            !qiss_frontier_advance(&frontier))
            return (QissBeamResult){.gave_up = TRUE};
        if (frontier.current.count > beam->width) {
            prune(&frontier, beam->width, &tie_break);
            result.is_exhaustive = FALSE;
        }
        for (gint64 i = 0; i < frontier.current.count; i++)
            *end++ = qiss_frontier_layer_state(&frontier.current, i)->origin;
        *end++ = frontier.current.count;
        qiss_progress_report(beam->progress, "looking for a cheaper schedule",
                             (double)frontier.step, (double)steps);
    }
    result.work = frontier.work;
    result.schedule = frontier.current.count > 0 ? trace_back(&frontier, end) : NULL;
    return result;
}
