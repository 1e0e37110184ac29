#include "grover/verify/counterexample-candidates.h"
#include "base/random.h"
#include "grover/verify/directed-generation.h"
#include "plant/encoding/code-word.h"

#define N_TARGETS 256

/* At the gap's own volume; or in turn inside the corridor and at each of its edges. A gap in a
 * shift also gets an overflow there. */
static QissScheduleTarget choose_target(const QissProblem *problem, const QissProofGap *gap,
                                        int turn, GRand *random)
{
    const QissModel *model = problem->model;
    QissScheduleTarget target = {.product = g_rand_int_range(random, 0, model->n_products),
                                 .buffer = -1};
    QissRange corridor = target.volume = problem->corridors[target.product];
    const gint64 edges[] = {corridor.min - 1, corridor.min, corridor.max, corridor.max + 1};
    if (gap->total >= 0 && gap->total < model->n_products) {
        target.product = gap->total;
        target.volume = (QissRange){gap->value, gap->value + turn};
    } else if (gap->shift >= 0 && turn % 3 == 1) {
        target.volume = (QissRange){edges[turn % 4], edges[turn % 4]};
    } else if (gap->shift >= 0 && turn % 3 == 2 && model->n_buffers > 0) {
        target.buffer = g_rand_int_range(random, 0, model->n_buffers);
        gint64 over = model->buffers[target.buffer].capacity + 1;
        target.pressure =
            (QissRange){over + turn % 4, over + model->stage_output[target.buffer].max};
        target.shift = gap->shift;
    }
    target.cost = gap->total == model->n_products ? gap->value : problem->threshold - turn / 3 % 2;
    return target;
}

GPtrArray *qiss_counterexample_candidates(const QissProblem *problem, const QissProofGap *gap,
                                          guint64 seed)
{
    GPtrArray *words = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GRand) random = qiss_random_new(seed, 2);
    g_autofree guint8 *schedule = g_malloc0(qiss_schedule_size(problem));
    g_autofree guint8 *word = g_malloc0(qiss_schedule_size(problem));
    for (int turn = 0; turn < N_TARGETS && (gap->shift >= 0 || gap->total >= 0); turn++) {
        QissScheduleTarget target = choose_target(problem, gap, turn, random);
        if (!qiss_generate_schedule(problem, &target, random, schedule))
            continue;
        target.has_cost = problem->tests_cost && target.cost <= problem->cost.max && turn % 3 == 0;
        if (target.has_cost)
            qiss_adjust_schedule_cost(problem, &target, random, schedule);
        if (!qiss_word_encode(problem, schedule, random, word))
            continue;
        g_ptr_array_add(words, g_bytes_new(word, qiss_word_size(problem)));
        if (gap->shift < 0)
            continue;
        qiss_word_set_shift(problem, gap->step,
                            word + gap->shift * qiss_word_codes_per_shift(problem));
        g_ptr_array_add(words, g_bytes_new(word, qiss_word_size(problem)));
    }
    return words;
}
