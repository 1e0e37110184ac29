/* A libFuzzer target for the model reader and for all that is built from a model. Besides crashes,
 * it finds lines on which a circuit and the rules disagree. */
#include "plant/model/problem.h"

#include <glib/gstdio.h>
#include <qiss/qiss.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

typedef struct {
    const char *path; /* A file that holds the input. */
    guint choices;    /* A hash of the input. It picks the options, so a crash can be repeated. */
} Input;

/* Chooses one of the @words by the hash, and stirs the hash for the next choice. */
static const char *choose_word(Input *input, const char *const *words, guint count)
{
    const char *word = words[input->choices % count];
    input->choices = input->choices / count + input->choices * 2654435761U;
    return word;
}

#define CHOOSE(input, ...)                                                                         \
    choose_word(input, (const char *const[]){__VA_ARGS__},                                         \
                sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

/* Runs @task on the input with one more option. It aborts if a check fails, if the report is not
 * UTF-8, or on an internal error. A refusal of the input or of its size is fine. */
static void run(Input *input, QissTask task, const char *days, const char *flag, const char *value)
{
    g_autoptr(QissJob) job = qiss_job_new(task);
    qiss_job_set(job, "model", input->path, NULL);
    qiss_job_set(job, "days", days, NULL);
    qiss_job_set(job, flag, value, NULL);
    /* A task ignores the options that it does not have. */
    qiss_job_set(job, "circuit", CHOOSE(input, "fourier", "toffoli", "narrow"), NULL);
    qiss_job_set(job, "format", CHOOSE(input, "text", "markdown", "latex", "csv", "json", "dot"),
                 NULL);
    qiss_job_set(job, CHOOSE(input, "decompose", "no-cost", "none"), NULL, NULL);
    qiss_job_set(job, "max-cost", CHOOSE(input, "none", "none", "none", "0", "30", "1000.5"), NULL);
    qiss_job_set(job, "plot", "plot.gp", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissResult) result = qiss_job_run(job, &error);
    if (!result) {
        if (error->code == QISS_ERROR_FAILED)
            abort();
        return;
    }
    if (!qiss_result_get_passed(result) || !g_utf8_validate(qiss_result_get_text(result), -1, NULL))
        abort();
}

/* Solving is left to lines on which it is quick, or the fuzzer would do little else. */
static gboolean has_small_numbers(const QissModel *model)
{
    for (int stage = 0; stage < model->n_stages; stage++)
        if (model->stage_output[stage].max > 200)
            return FALSE;
    return model->shift_cost.max < 5000;
}

/* Every line is estimated. The other tools run only on a line that is small enough to be quick. */
static void exercise(Input *input, const QissModel *model)
{
    gint64 day_bits = (gint64)model->shift_bits * model->shifts_per_day;
    gboolean short_day = model->shifts_per_day * model->n_shops <= 24;
    run(input, QISS_TASK_ESTIMATE, CHOOSE(input, "1", "2", "280", "1..3"), "table",
        CHOOSE(input, "components", "operators", "qubits"));
    G_GNUC_UNUSED g_autoptr(QissCircuit) largest = qiss_circuit_new(
        model, CHOOSE(input, "fourier", "published", "toffoli"), QISS_MAX_DAYS, 0, NULL);
    if (!short_day || day_bits > 12)
        return;
    /* All the days together take at most 12 qubits. */
    const char *days = "1";
    if (day_bits <= 3)
        days = "4";
    else if (day_bits <= 6)
        days = "2";
    run(input, QISS_TASK_VERIFY, days, "none", NULL);
    run(input, QISS_TASK_EXPORT, "1", "none", NULL);
    run(input, QISS_TASK_ESTIMATE, days, "physical", "gate_ns_e3");
    run(input, QISS_TASK_SIMULATE, "1", CHOOSE(input, "gas", "none"), NULL);
    if (!has_small_numbers(model))
        return;
    run(input, QISS_TASK_SOLVE, days, "spectrum", NULL);
    if (input->choices % 16 == 0)
        run(input, QISS_TASK_VERIFY, "5", "samples", "30");
    if (input->choices % 16 == 1)
        run(input, QISS_TASK_ESTIMATE, days, "search", NULL);
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QissModel) model = qiss_model_parse((const char *)data, size, "fuzz", &error);
    if (!model) {
        /* A refusal must be one line of UTF-8, whatever the input. */
        if (!g_utf8_validate(error->message, -1, NULL) || strchr(error->message, '\n'))
            abort();
        return 0;
    }
    g_autofree char *path = g_strdup_printf("%s/qiss-fuzz-%d.ini", g_get_tmp_dir(), getpid());
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    if (!g_file_set_contents_full(path, (const char *)data, (gssize)size, G_FILE_SET_CONTENTS_NONE,
                                  0600, NULL))
        abort();
    exercise(&(Input){path, g_bytes_hash(bytes)}, model);
    (void)g_remove(path);
    return 0;
}
