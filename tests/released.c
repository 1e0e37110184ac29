/* Tests that what the releases promised still holds: their options, JSON keys, CSV columns and
 * model files, as the files in tests/released record them. tests/cli/layout.sh does the same for
 * the exported functions, with tests/released/symbols.txt. */
#include "support.h"

#define N_TASKS (QISS_TASK_EXPORT + 1)

static const struct {
    /* A row has a tool, its options, the CSV header, and JSON keys with commas between them. */
    const char *formats;
    /* A row for each tool has its name and then its options. One that takes a value ends in =. */
    const char *options;
} releases[] = {
    {"tests/released/formats.tsv", "tests/released/options.tsv"},
    {"tests/released/formats-1.1.tsv", "tests/released/options-1.1.tsv"},
};

static QissTask task_named(const char *name)
{
    static const char *const names[] = {"estimate", "simulate", "verify", "solve", "export"};
    QissTask task = QISS_TASK_ESTIMATE;
    while (task < QISS_TASK_EXPORT && !g_str_equal(names[task], name))
        task++;
    return task;
}

START_TEST(keys_stay_and_columns_keep_their_places)
{
    g_autoptr(GPtrArray) rows = table_rows(releases[_i].formats);
    for (guint i = 0; i < rows->len; i++) {
        char **row = rows->pdata[i];
        QissTask task = task_named(row[0]);
        const char *options = row[1];
        const char *header = row[2];
        /* New columns may only follow the released ones. */
        g_autofree char *csv = run_text(task, "%s --format csv", options);
        ck_assert_msg(g_str_has_prefix(csv, header) && strchr(",\n", csv[strlen(header)]),
                      "%s: %.500s", options, csv);
        json_auto_t *json = run_json(task, "%s", options);
        g_auto(GStrv) keys = g_strsplit(row[3], ",", -1);
        for (char **key = keys; *key; key++)
            ck_assert_ptr_nonnull(member(json, *key));
    }
}
END_TEST

static void assert_options_are_offered(char **row)
{
    g_autoptr(QissJob) job = qiss_job_new(task_named(row[0]));
    g_autoptr(GHashTable) offered = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *name = NULL;
    const char *argument = NULL;
    const char *help = NULL;
    for (guint i = 0; qiss_job_describe_option(job, i, &name, &argument, &help); i++)
        g_hash_table_add(offered, g_strconcat(name, argument ? "=" : "", NULL));
    for (char **option = row + 1; *option; option++)
        ck_assert_msg(g_hash_table_contains(offered, *option), "%s lost --%s", row[0], *option);
}

START_TEST(options_stay)
{
    g_autoptr(GPtrArray) rows = table_rows(releases[_i].options);
    ck_assert_uint_eq(rows->len, N_TASKS);
    for (guint i = 0; i < rows->len; i++)
        assert_options_are_offered(rows->pdata[i]);
}
END_TEST

/* The released model files, with the counts of their fourier circuits at 280 days. */
static const struct {
    const char *file;
    gint64 qubits, ccphase;
} models[] = {
    {"paper.ini", 3108, 112000},
    {"three-shop.ini", 5920, 156800},
    {"figure1.ini", 30312, 1295840},
};

START_TEST(model_files_mean_what_they_meant)
{
    g_autofree char *path =
        g_strdup_printf("%s/tests/released/%s", source_folder(), models[_i].file);
    g_autoptr(QissModel) model = load_model(path);
    g_autoptr(QissCircuit) circuit = qiss_circuit_new(model, "fourier", 280, 0, NULL);
    ck_assert_int_eq(qiss_circuit_get_qubits(circuit), models[_i].qubits);
    ck_assert_int_eq(qiss_circuit_get_total(circuit, QISS_COLUMN_CCPHASE), models[_i].ccphase);
    ck_assert_uint_eq(model->warnings->len, 0);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, keys_stay_and_columns_keep_their_places, 0, G_N_ELEMENTS(releases));
    tcase_add_loop_test(tests, options_stay, 0, G_N_ELEMENTS(releases));
    tcase_add_loop_test(tests, model_files_mean_what_they_meant, 0, G_N_ELEMENTS(models));
}
