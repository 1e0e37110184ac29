#include "plant/solve/random-search.h"
#include "base/parallel.h"
#include "plant/encoding/code-word.h"

#define MOST_DRAWS 65536
#define MOST_STEPS 60000000
#define TOGETHER 256

typedef struct {
    QissProblem problem;
    gint64 first;
    QissVerdict verdicts[TOGETHER];
} Batch;

static void judge(gint64 first, gint64 end, gpointer data)
{
    Batch *batch = data;
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(&batch->problem));
    for (gint64 i = first; i < end; i++) {
        qiss_schedule_from_index(&batch->problem, batch->first + i, schedule);
        batch->verdicts[i] = qiss_schedule_evaluate(&batch->problem, schedule);
    }
}

QissRandomSearch qiss_random_search(const QissProblem *problem, guint64 seed,
                                    const QissProgress *progress)
{
    gint64 size = (gint64)qiss_schedule_size(problem);
    QissRandomSearch draws = {MIN(MOST_STEPS / size, MOST_DRAWS),
                              g_array_new(FALSE, FALSE, sizeof(QissHistogramBin)), NULL};
    Batch batch = {.problem = *problem};
    qiss_problem_sample_words(&batch.problem, seed);
    batch.problem.tests_cost = FALSE;
    int threads = size > TOGETHER ? qiss_parallel_threads() : 1;
    gint64 least = G_MAXINT64;
    for (; batch.first < draws.n_drawn; batch.first += TOGETHER) {
        gint64 count = MIN(TOGETHER, draws.n_drawn - batch.first);
        qiss_parallel_for(count, threads, judge, &batch);
        for (gint64 i = 0; i < count; i++) {
            const QissVerdict *verdict = &batch.verdicts[i];
            if (verdict->broken_rule != QISS_RULE_NONE)
                continue;
            g_array_append_vals(
                draws.bins, &(QissHistogramBin){verdict->cost, verdict->volume, qiss_real(1)}, 1);
            if (verdict->cost < least)
                qiss_schedule_from_index(&batch.problem, batch.first + i,
                                         draws.best = g_realloc(draws.best, size));
            least = MIN(least, verdict->cost);
        }
        qiss_progress_report(progress, "drawing code words", (double)batch.first,
                             (double)draws.n_drawn);
    }
    return draws;
}

void qiss_random_search_clear(QissRandomSearch *draws)
{
    g_array_unref(draws->bins);
    g_free(draws->best);
}
