/* Tests options as people type them: lists against the single runs that they stand for, numbers in
 * the forms that reports print, the options that set a report's look, and that each tool's list of
 * options is consistent. tests/cli/usage.sh has the messages for bad options. */
#include "support.h"

#include <string.h>

/* Beside the @fixed options, @option with the value @list must give one run for each of @items. */
static const struct {
    QissTask task;
    const char *fixed;
    const char *option;
    const char *list;
    const char *items[4];
} sweeps[] = {
    {QISS_TASK_ESTIMATE, "", "error-budget", "1%,1e-6", {"0.01", "0.000001"}},
    {QISS_TASK_ESTIMATE,
     "",
     "physical",
     "gate=1us,measure=2us,error=1e-4,gate=5ns,error=0.1%,measure=9ns,Gate_US_e3",
     {"gate=1us,measure=2us,error=1e-4", "gate=5ns,measure=9ns,error=1e-3", "gate_us_e3"}},
    {QISS_TASK_ESTIMATE, "--clifford-t", "rotations", "0,1e1..2e1:10", {"0", "10", "20"}},
    {QISS_TASK_ESTIMATE, "--search --days 3", "max-cost", "41.5..50:8.5,30", {"41.5", "50", "30"}},
    {QISS_TASK_ESTIMATE, "--search --days 2", "model", "three-shop,paper", {"three-shop", "paper"}},
    {QISS_TASK_ESTIMATE, "", "rotations", "10,100", {"10", "100"}},
    {QISS_TASK_SOLVE, "", "days", "2..4", {"2", "3", "4"}},
    {QISS_TASK_SIMULATE, "--shots 9", "rotations", "0..1", {"0", "1"}},
    {QISS_TASK_VERIFY, "", "max-cost", "12,13", {"12", "13"}},
};

START_TEST(a_list_gives_the_single_runs)
{
    const char *pattern = "%s --%s %s";
    json_auto_t *all =
        run_json(sweeps[_i].task, pattern, sweeps[_i].fixed, sweeps[_i].option, sweeps[_i].list);
    gsize count = 0;
    for (; sweeps[_i].items[count]; count++) {
        json_auto_t *one = run_json(sweeps[_i].task, pattern, sweeps[_i].fixed, sweeps[_i].option,
                                    sweeps[_i].items[count]);
        ck_assert_msg(json_equal(one, json_array_get(all, count)), "%s", sweeps[_i].items[count]);
    }
    ck_assert_uint_eq(json_array_size(all), count);
    g_autofree char *csv = run_text(sweeps[_i].task, "%s --%s %s --format csv", sweeps[_i].fixed,
                                    sweeps[_i].option, sweeps[_i].list);
    g_auto(GStrv) lines = g_strsplit(csv, "\n", -1);
    ck_assert_uint_eq(g_strv_length(lines), count + 2);
    ck_assert_str_ne(lines[1], lines[2]);
}
END_TEST

START_TEST(printed_numbers_are_read_back)
{
    /* Each pair is a text, and the number of Grover rotations that it must give. */
    static const char *const numbers[][2] = {
        {"1e3", "1000"},    {"1,000", "1000"}, {"4,251", "4251"}, {"1.169e+4", "11690"},
        {"2^10.5", "1449"}, {"37.42", "38"},   {"3^4", "81"},     {"25e-1", "3"}};
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--rotations %s", numbers[i][0]);
        ck_assert_int_eq(integer_at(json, "rotations"), to_integer(numbers[i][1]));
    }
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--days 1e2 --max-cost 1,234.5 --circuit NARROW");
    ck_assert_int_eq(integer_at(json, "days"), 100);
    ck_assert_double_eq(number_at(json, "max_cost"), 1234.5);
}
END_TEST

START_TEST(the_best_rotations_beat_their_neighbours)
{
    json_auto_t *runs = run_json(QISS_TASK_SIMULATE, "--days 2 --max-cost 27 --rotations best,5,7");
    ck_assert_int_eq(integer_at(runs, "0.rotations"), 6);
    ck_assert_double_gt(number_at(runs, "0.valid_probability"),
                        number_at(runs, "1.valid_probability"));
    ck_assert_double_gt(number_at(runs, "0.valid_probability"),
                        number_at(runs, "2.valid_probability"));
}
END_TEST

START_TEST(different_tables_have_different_labels)
{
    static const char *const options[] = {"",           "--model figure1", "--model three-shop",
                                          "--no-cost",  "--max-cost 9",    "--rotations 2",
                                          "--days 1,2", "--days 1,3"};
    g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(options); i++) {
        g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "%s --format tex", options[i]);
        const char *label = strstr(text, "\\label{");
        ck_assert(g_hash_table_add(labels, g_strndup(label, strcspn(label, "\n"))));
    }
    ck_assert(g_hash_table_contains(labels, "\\label{tab:qiss-components-1-fourier}"));
}
END_TEST

START_TEST(a_table_takes_its_look_from_the_options)
{
    const char *year = "--days 280 --model three-shop --format latex";
    g_autofree char *own =
        run_text(QISS_TASK_ESTIMATE, "%s --caption 5%%_off --label t:a --no-notes", year);
    ASSERT_HAS(own, "\\caption{5\\%\\_off}\n\\label{t:a}");
    ASSERT_HAS(own, "${-}S_{3}$ (assembly)");
    ck_assert(!strstr(own, "parbox"));
    g_autofree char *bare = run_text(QISS_TASK_ESTIMATE, "%s --tabular", year);
    ASSERT_HAS(bare, "\\bottomrule");
    ck_assert(!strstr(bare, "begin{table") && !strstr(bare, "\\caption"));
}
END_TEST

START_TEST(a_note_stands_under_its_figures)
{
    g_autofree char *paper = run_text(QISS_TASK_ESTIMATE, "--days 280 --format latex");
    ck_assert(!strstr(paper, "published"));
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "--search --physical gate_ns_e3");
    ck_assert(strstr(text, "The stop rule is") < strstr(text, "Logical resources"));
    g_autofree char *budgets = run_text(QISS_TASK_ESTIMATE, "--error-budget 0.1,0.2");
    ASSERT_HAS(budgets, "within the error budget");
}
END_TEST

START_TEST(a_flat_export_has_every_gate)
{
    g_autofree char *flat = run_text(QISS_TASK_EXPORT, "--days 9 --flat");
    json_auto_t *counts = run_json(QISS_TASK_ESTIMATE, "--days 9 --decompose");
    g_auto(GStrv) parts = g_strsplit(flat, "\ncu1(", -1);
    ck_assert_int_eq(g_strv_length(parts) - 1, integer_at(counts, "executed.cphase"));
    ck_assert(!strstr(flat, "\ngate "));
}
END_TEST

/* A tool lists its options by hand, and --help prints a heading whenever the group changes. */
START_TEST(a_tool_lists_each_option_and_each_group_once)
{
    g_autoptr(QissJob) job = qiss_job_new(_i);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) groups = g_hash_table_new(g_str_hash, g_str_equal);
    const char *name = NULL;
    const char *argument = NULL;
    const char *help = NULL;
    const char *last_group = "";
    for (guint i = 0; qiss_job_describe_option(job, i, &name, &argument, &help); i++) {
        const char *group = qiss_job_get_option_group(job, i);
        ck_assert_msg(help && group, "--%s lacks its help or its group", name);
        ck_assert_msg(g_hash_table_add(names, (gpointer)name), "--%s is listed twice", name);
        if (!g_str_equal(group, last_group))
            ck_assert_msg(g_hash_table_add(groups, (gpointer)group), "--%s is apart from its group",
                          name);
        last_group = group;
    }
    ck_assert(g_hash_table_contains(names, "days"));
}
END_TEST

/* Each tool also lists the conflicts among common options by hand, and so could forget one. */
START_TEST(every_tool_refuses_common_options_that_conflict)
{
    static const char *const conflicts[] = {
        "--no-cost --max-cost 9", "--tabular --label a --format latex", "--clifford-t --decompose"};
    for (gsize i = 0; i < G_N_ELEMENTS(conflicts); i++) {
        /* In qiss-estimate, --clifford-t is an option of its own. */
        if (_i == QISS_TASK_ESTIMATE && strstr(conflicts[i], "--clifford-t"))
            continue;
        g_autoptr(GError) error = NULL;
        ck_assert_ptr_null(try_job(_i, conflicts[i], &error));
        ck_assert_msg(strstr(error->message, "does not go with") ||
                          strstr(error->message, "has no option"),
                      "%s", error->message);
    }
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, a_list_gives_the_single_runs, 0, G_N_ELEMENTS(sweeps));
    tcase_add_test(tests, printed_numbers_are_read_back);
    tcase_add_test(tests, the_best_rotations_beat_their_neighbours);
    tcase_add_test(tests, different_tables_have_different_labels);
    tcase_add_test(tests, a_table_takes_its_look_from_the_options);
    tcase_add_test(tests, a_note_stands_under_its_figures);
    tcase_add_test(tests, a_flat_export_has_every_gate);
    tcase_add_loop_test(tests, a_tool_lists_each_option_and_each_group_once, 0,
                        QISS_TASK_EXPORT + 1);
    tcase_add_loop_test(tests, every_tool_refuses_common_options_that_conflict, 0,
                        QISS_TASK_EXPORT + 1);
}
