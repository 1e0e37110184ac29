#include "plant/solve/random-search.h"
#include "base/parallel.h"
#include "plant/encoding/code-word.h"

/* The sample has at most so many words, and so many options in all their schedules together. */
#define MAX_DRAWS 65536
#define MAX_OPTIONS_DRAWN 60000000

/* So many words are evaluated in parallel, and then read in order. */
#define BATCH_SIZE 256

/* Schedules of up to this many options are evaluated on one thread. */
#define MAX_SIZE_WITHOUT_THREADS 256

typedef struct {
    QissProblem problem; /* Its indices number the words of the random sample. */
    gint64 first;        /* The index of the batch's first word. */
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
    gint64 size = (gint64)qiss_schedule_size(problem); /* The options in one schedule. */
    QissRandomSearch search = {.n_drawn = MIN(MAX_OPTIONS_DRAWN / size, MAX_DRAWS),
                               .bins = g_array_new(FALSE, FALSE, sizeof(QissHistogramBin))};
    Batch batch = {.problem = *problem};
    qiss_problem_sample_words(&batch.problem, seed);
    batch.problem.tests_cost = FALSE;
    int threads = size > MAX_SIZE_WITHOUT_THREADS ? qiss_parallel_threads() : 1;
    gint64 best_cost = G_MAXINT64;
    gint64 best_index = -1;
    for (batch.first = 0; batch.first < search.n_drawn; batch.first += BATCH_SIZE) {
        gint64 count = MIN(BATCH_SIZE, search.n_drawn - batch.first);
        qiss_parallel_for(count, threads, evaluate_words, &batch);
        for (gint64 i = 0; i < count; i++) {
            const QissVerdict *verdict = &batch.verdicts[i];
            if (verdict->broken_rule != QISS_RULE_NONE)
                continue;
            QissHistogramBin bin = {
                .cost = verdict->cost, .volume = verdict->volume, .schedules = qiss_real(1)};
            g_array_append_val(search.bins, bin);
            if (verdict->cost < best_cost) {
                best_cost = verdict->cost;
                best_index = batch.first + i;
            }
        }
        qiss_progress_report(progress, "drawing code words", (double)batch.first,
                             (double)search.n_drawn);
    }
    /* A word follows from its index, so the best one can be drawn again. */
    if (best_index >= 0) {
        search.best = g_malloc(size);
        qiss_schedule_from_index(&batch.problem, best_index, search.best);
    }
    return search;
}

void qiss_random_search_clear(QissRandomSearch *search)
{
    g_array_unref(search->bins);
    g_free(search->best);
}
