/* Usage: library count|rotate DAYS
 *
 * Prints the median seconds of the library's own work, without the start of a process. "count"
 * counts the gates of the decomposed published circuit, and "rotate" runs the job of qiss-simulate.
 * Both are for the paper's line, and each run builds its circuit anew. */
#include "median.h"

#include <qiss/qiss.h>
#include <stdio.h>

/* A simulation takes longer than a count, so it is timed fewer times. */
#define ROTATE_RUNS 51

typedef struct {
    const QissModel *model;
    const char *days;
} Work;

/* These two return 0 for success. */
static int count(void *data)
{
    const Work *work = data;
    g_autoptr(QissCircuit) circuit = qiss_circuit_new(
        work->model, "published", strtol(work->days, NULL, 10), QISS_CIRCUIT_DECOMPOSE, NULL);
    return !circuit || qiss_circuit_get_total(circuit, QISS_COLUMN_CNOT) == 0;
}

static int rotate(void *data)
{
    g_autoptr(QissJob) job = qiss_job_new(QISS_TASK_SIMULATE);
    if (!qiss_job_set(job, "days", ((const Work *)data)->days, NULL))
        return 1;
    g_autoptr(QissResult) result = qiss_job_run(job, NULL);
    return !result;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    g_autoptr(QissModel) model = qiss_model_load(NULL, NULL);
    Work work = {model, argv[2]};
    double seconds = g_str_equal(argv[1], "count") ? median_seconds(count, &work, MAX_RUNS)
                                                   : median_seconds(rotate, &work, ROTATE_RUNS);
    return seconds < 0 || printf("%.9f\n", seconds) < 0;
}
