#include "grover/verify/counterexample-candidates.h"
#include "base/random.h"
#include "grover/verify/directed-generation.h"
#include "plant/encoding/code-word.h"

#define TRIES 256

/* At the gap's own volume; or in turn inside the corridor and at each of its edges. A gap in a
 * shift also gets an overflow there. */
static QissScheduleTarget choose_aim(const QissProblem *problem, const QissProofGap *gap, int turn,
                                     GRand *random)
{
    const QissModel *model = problem->model;
    QissScheduleTarget aim = {.product = g_rand_int_range(random, 0, model->n_products),
                              .buffer = -1};
    QissRange corridor = aim.volume = problem->corridors[aim.product];
    const gint64 edges[] = {corridor.min - 1, corridor.min, corridor.max, corridor.max + 1};
    if (gap->total >= 0 && gap->total < model->n_products) {
        aim.product = gap->total;
        aim.volume = (QissRange){gap->value, gap->value + turn};
    } else if (gap->shift >= 0 && turn % 3 == 1) {
        aim.volume = (QissRange){edges[turn % 4], edges[turn % 4]};
    } else if (gap->shift >= 0 && turn % 3 == 2 && model->n_buffers > 0) {
        aim.buffer = g_rand_int_range(random, 0, model->n_buffers);
        gint64 over = model->buffers[aim.buffer].capacity + 1;
        aim.pressure = (QissRange){over + turn % 4, over + model->stage_output[aim.buffer].max};
        aim.shift = gap->shift;
    }
    aim.cost = gap->total == model->n_products ? gap->value : problem->threshold - turn / 3 % 2;
    return aim;
}

GPtrArray *qiss_counterexample_candidates(const QissProblem *problem, const QissProofGap *gap,
                                          guint64 seed)
{
    GPtrArray *words = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GRand) random = qiss_random_new(seed, 2);
    g_autofree guint8 *schedule = g_malloc0(qiss_schedule_size(problem));
    g_autofree guint8 *word = g_malloc0(qiss_schedule_size(problem));
    for (int turn = 0; turn < TRIES && (gap->shift >= 0 || gap->total >= 0); turn++) {
        QissScheduleTarget aim = choose_aim(problem, gap, turn, random);
        if (!qiss_generate_schedule(problem, &aim, random, schedule))
            continue;
        aim.has_cost = problem->tests_cost && aim.cost <= problem->cost.max && turn % 3 == 0;
        if (aim.has_cost)
            qiss_adjust_schedule_cost(problem, &aim, random, schedule);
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
