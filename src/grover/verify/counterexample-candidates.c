#include "grover/verify/counterexample-candidates.h"
#include "base/random.h"
#include "grover/verify/directed-generation.h"
#include "plant/encoding/code-word.h"

/* How many schedules are attempted. Each gives up to two candidates. */
#define N_TARGETS 256

/* A fault in one shift shows only if it changes whether the schedule is marked. So the attempts
 * take turns at putting the schedule at the edge of each kind of rule. */
typedef enum {
    AT_COST_EDGE,
    AT_VOLUME_EDGE,
    AT_OVERFLOW,
    N_EDGES,
} Edge;

/* The target of attempt number @attempt. A gap in a volume or in the cost gives the value to aim
 * at, and a volume gets more leeway with each attempt, in case the line cannot make it exactly. */
static QissScheduleTarget choose_target(const QissProblem *problem, const QissProofGap *gap,
                                        int attempt, GRand *random)
{
    const QissModel *model = problem->model;
    Edge edge = attempt % N_EDGES;
    int product = g_rand_int_range(random, 0, model->n_products);
    QissRange corridor = problem->corridors[product];
    QissScheduleTarget target = {.product = product, .volume = corridor, .buffer = -1};
    if (gap->total >= 0 && gap->total < model->n_products) {
        target.product = gap->total;
        target.volume = (QissRange){gap->value, gap->value + attempt};
    } else if (gap->shift >= 0 && edge == AT_VOLUME_EDGE) {
        const gint64 volumes[] = {corridor.min - 1, corridor.min, corridor.max, corridor.max + 1};
        gint64 volume = volumes[attempt % G_N_ELEMENTS(volumes)];
        target.volume = (QissRange){volume, volume};
    } else if (gap->shift >= 0 && edge == AT_OVERFLOW && model->n_buffers > 0) {
        target.buffer = g_rand_int_range(random, 0, model->n_buffers);
        target.shift = gap->shift;
        gint64 one_over = model->buffers[target.buffer].capacity + 1;
        target.pressure =
            (QissRange){one_over + attempt % 4, one_over + model->stage_output[target.buffer].max};
    }
    /* Without a gap in the cost, the rounds alternate between the threshold and one step below. */
    gboolean is_gap_in_cost = gap->total == model->n_products;
    target.cost = is_gap_in_cost ? gap->value : problem->threshold - (attempt / N_EDGES) % 2;
    return target;
}

GPtrArray *qiss_counterexample_candidates(const QissProblem *problem, const QissProofGap *gap,
                                          guint64 seed)
{
    GPtrArray *words = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    if (gap->shift < 0 && gap->total < 0)
        return words;
    g_autoptr(GRand) random = qiss_random_new(seed, 2);
    g_autofree guint8 *schedule = g_malloc0(qiss_schedule_size(problem));
    g_autofree guint8 *word = g_malloc0(qiss_schedule_size(problem));
    for (int attempt = 0; attempt < N_TARGETS; attempt++) {
        QissScheduleTarget target = choose_target(problem, gap, attempt, random);
        if (!qiss_generate_schedule(problem, &target, random, schedule))
            continue;
        target.has_cost = problem->tests_cost && target.cost <= problem->cost.max &&
                          attempt % N_EDGES == AT_COST_EDGE;
        if (target.has_cost)
            qiss_adjust_schedule_cost(problem, &target, random, schedule);
        if (!qiss_word_encode(problem, schedule, random, word))
            continue;
        g_ptr_array_add(words, g_bytes_new(word, qiss_word_size(problem)));
        /* A gap in a shift gives a second candidate: the same word with the gap's code there. */
        if (gap->shift >= 0) {
            qiss_word_set_shift(problem, gap->step,
                                word + gap->shift * qiss_word_codes_per_shift(problem));
            g_ptr_array_add(words, g_bytes_new(word, qiss_word_size(problem)));
        }
    }
    return words;
}
