#include "plant/solve/random-search.h"
#include "base/parallel.h"
#include "plant/encoding/code-word.h"

#define MAX_DRAWS 65536
#define MAX_OPTIONS_DRAWN 60000000
#define BATCH_SIZE 256

typedef struct {
    QissProblem problem;
    gint64 first;
    QissVerdict verdicts[BATCH_SIZE];
} Batch;

static void evaluate_words(gint64 first, gint64 end, gpointer data)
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
    QissRandomSearch search = {MIN(MAX_OPTIONS_DRAWN / size, MAX_DRAWS),
                               g_array_new(FALSE, FALSE, sizeof(QissHistogramBin)), NULL};
    Batch batch = {.problem = *problem};
    qiss_problem_sample_words(&batch.problem, seed);
    batch.problem.tests_cost = FALSE;
    int threads = size > BATCH_SIZE ? qiss_parallel_threads() : 1;
    gint64 best_cost = G_MAXINT64;
    for (; batch.first < search.n_drawn; batch.first += BATCH_SIZE) {
        gint64 count = MIN(BATCH_SIZE, search.n_drawn - batch.first);
        qiss_parallel_for(count, threads, evaluate_words, &batch);
        for (gint64 i = 0; i < count; i++) {
            const QissVerdict *verdict = &batch.verdicts[i];
            if (verdict->broken_rule != QISS_RULE_NONE)
                continue;
            g_array_append_vals(
                search.bins, &(QissHistogramBin){verdict->cost, verdict->volume, qiss_real(1)}, 1);
            if (verdict->cost < best_cost)
                qiss_schedule_from_index(&batch.problem, batch.first + i,
                                         search.best = g_realloc(search.best, size));
            best_cost = MIN(best_cost, verdict->cost);
        }
        qiss_progress_report(progress, "drawing code words", (double)batch.first,
                             (double)search.n_drawn);
    }
    return search;
}

void qiss_random_search_clear(QissRandomSearch *search)
{
    g_array_unref(search->bins);
    g_free(search->best);
}
